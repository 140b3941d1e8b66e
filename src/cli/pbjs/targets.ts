import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import type { Root } from "../../reflect/root.js";
import { usageError } from "../errors.js";
import type { Callback, Finish, Result, Tool } from "./command.js";
import { printDeclarations } from "./declarations/print.js";
import { type Flags, pbjsCommand } from "./flags.js";
import { jsonModule, printJson } from "./json.js";
import { loadUnits } from "./load.js";
import { printProto } from "./proto.js";
import { staticModule } from "./static/module.js";
import type { Unit } from "./units.js";
import { dependencyOf, isBuiltInWrapper, isEsm, print, REFLECTED_ROOT, wrap } from "./wrappers.js";

type Target = (unit: Unit, flags: Flags) => string;
type CustomTarget = (root: Root, flags: Flags, callback: Callback) => void;

const TARGETS = new Map<string, Target>([
  ["json", printJson],
  ["json-module", (unit, flags) => wrap(jsonModule(unit, flags), flags)],
  ["static", (unit, flags) => print(staticModule(unit, flags).code, flags)],
  ["static-module", (unit, flags) => wrap(staticModule(unit, flags), flags)],
  ["proto", ({ root }) => printProto(root, "proto3")],
  ["proto2", ({ root }) => printProto(root, "proto2")],
  ["proto3", ({ root }) => printProto(root, "proto3")],
]);

export const pbjsTool = (): Tool<Flags> => ({ command: pbjsCommand(), run });

function run(files: string[], flags: Flags, input: Uint8Array | string | undefined, finish: Finish): void {
  checkFlags(flags);
  const target = TARGETS.get(flags.target);
  if (target) {
    finish(null, () => generate(loadUnits(files, input, flags), target, flags));
    return;
  }
  const custom = requireTarget(flags.target);
  const units = loadUnits(files, input, flags);
  custom(units[0].root, flags, (error, output = "") =>
    finish(error, error ? undefined : () => generate(units, () => output, flags)),
  );
}

function checkFlags({ target, dts, out, bundle, wrap }: Flags): void {
  const isModule = target === "static-module" || target === "json-module";
  if (dts && !out) throw usageError("--dts requires --out");
  if (dts && !isModule) throw usageError("--dts requires --target static-module or json-module");
  if (bundle) return;
  if (!out) throw usageError("--no-bundle requires --out, which names a folder");
  if (!isModule && target !== "json")
    throw usageError("--no-bundle requires --target static-module, json-module or json");
  if (!isBuiltInWrapper(wrap)) throw usageError("--no-bundle cannot put imports into a custom wrapper");
}

function requireTarget(path: string): CustomTarget {
  const require = createRequire(resolve("pbjs"));
  try {
    require.resolve(resolve(path));
  } catch {
    throw usageError(`no such target or file: ${path}`);
  }
  return require(resolve(path));
}

function generate(units: Unit[], target: Target, flags: Flags): Result {
  const result: Result = { output: "", files: [] };
  for (const unit of units) {
    const text = target(unit, flags);
    if (unit.isBundle) result.output = text;
    if (!flags.out) continue;
    const path = unit.isBundle ? flags.out : join(flags.out, `${unit.name}.${flags.target === "json" ? "json" : "js"}`);
    result.files.push([path, text]);
    if (flags.dts) result.files.push([path.replace(/(?:\.([cm]?)js)?$/, ".d.$1ts"), declarationsOf(unit, flags)]);
  }
  return result;
}

/** Both kinds of module get their declarations from the annotations of static code. */
function declarationsOf(unit: Unit, flags: Flags): string {
  const isReflected = flags.target === "json-module";
  const annotated = staticModule(unit, { ...flags, comments: true }).code.text;
  const root = isReflected && isEsm(flags) ? `\n${REFLECTED_ROOT?.text}\n$root as default` : "";
  return printDeclarations(annotated + root, {
    library: dependencyOf(flags, isReflected ? "light" : "minimal"),
    comments: flags.comments,
    constructors: !isReflected,
    namespaceAsDefault: isEsm(flags) && !isReflected,
  });
}
