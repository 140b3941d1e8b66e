import { type Diagnostic, formatDiagnostic } from "../compiler/diagnostics.js";
import { colorsFor } from "./terminal.js";

export function printDiagnostics(diagnostics: Diagnostic[], stream: NodeJS.WriteStream = process.stderr): void {
  const colors = colorsFor(stream);
  stream.write(diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic, colors)}\n\n`).join(""));
}

/** Such as "2 errors, 1 warning". */
export function summarize(diagnostics: Diagnostic[]): string {
  return ["error", "warning"]
    .map((noun) => [diagnostics.filter(({ severity }) => severity === noun).length, noun] as const)
    .filter(([count]) => count > 0)
    .map(([count, noun]) => `${count} ${noun}${count === 1 ? "" : "s"}`)
    .join(", ");
}
