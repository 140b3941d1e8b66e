import { type Diagnostic, formatDiagnostic } from "../compiler/diagnostics.js";
import { colorsFor, count } from "./terminal.js";

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  const colors = colorsFor(process.stderr);
  process.stderr.write(diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic, colors)}\n\n`).join(""));
}

/** Such as "2 errors, 1 warning". */
export function summarize(diagnostics: Diagnostic[]): string {
  return ["error", "warning"]
    .map((noun) => [diagnostics.filter(({ severity }) => severity === noun).length, noun] as const)
    .filter(([amount]) => amount > 0)
    .map(([amount, noun]) => count(amount, noun))
    .join(", ");
}
