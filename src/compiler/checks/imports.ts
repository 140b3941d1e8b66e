import type { FileDescriptor } from "../../descriptor/model.js";
import { importSpan, type Reporter } from "../reporter.js";
import type { Resolver } from "../resolver.js";

export const isLite = (file: FileDescriptor): boolean => file.option("optimize_for") === "LITE_RUNTIME";

export function checkImports({ file, used }: Resolver, reporter: Reporter): void {
  const first = new Map<string, number>();
  const isPublic = new Set(file.publicDependency);
  const reportsUnused = file.requested && file.node && !reporter.hasErrors;
  for (const [index, name] of [...file.dependency, ...file.optionDependency].entries()) {
    const at = importSpan(file, index);
    const imported = file.imports[index];
    const earlier = first.get(name);
    if (earlier !== undefined) {
      const related = { element: file, at: importSpan(file, earlier), message: "first imported here" };
      reporter.error(file, "duplicate-import", `"${name}" is imported twice`, { at, related });
      continue;
    }
    first.set(name, index);
    if (!imported) continue;
    if (isLite(imported) && !isLite(file) && index < file.dependency.length) {
      reporter.error(file, "lite-import", `"${name}" is for the lite runtime, so only such files may import it`, {
        at,
      });
    }
    if (reportsUnused && !used.has(imported) && !isPublic.has(index) && imported.publicDependency.length === 0) {
      reporter.warning(file, "unused-import", `"${name}" is imported but not used`, { at });
    }
  }
}
