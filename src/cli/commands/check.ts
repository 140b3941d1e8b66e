import { type Command, Option } from "commander";
import { analyze } from "../../compiler/driver.js";
import { printDiagnostics, summarize } from "../diagnostics.js";
import { addConfigFlag } from "../protob/config-flag.js";
import { addIncludeFlags, type IncludeFlags } from "../schema-flags.js";
import { compileOptions, requireInput } from "../sources.js";

export { expandArgumentFiles as prepare } from "../sources.js";

interface Flags extends IncludeFlags {
  format: "text" | "json";
  fatal_warnings?: boolean;
}

export function define(command: Command): void {
  addConfigFlag(addIncludeFlags(command))
    .argument("[files...]", "the .proto files; @FILE reads more arguments from FILE, one a line")
    .addOption(
      new Option("--format <format>", "text on standard error, or a JSON list on standard output")
        .choices(["text", "json"])
        .default("text"),
    )
    .option("--fatal_warnings", "fail if there are warnings")
    .action((files: string[], flags: Flags) => {
      requireInput(files, flags);
      const { diagnostics, hasErrors } = analyze(files, compileOptions(flags)).reporter;
      if (hasErrors || (flags.fatal_warnings && diagnostics.length > 0)) process.exitCode = 1;
      if (flags.format === "json") process.stdout.write(`${JSON.stringify(diagnostics, null, 2)}\n`);
      else if (diagnostics.length > 0) {
        printDiagnostics(diagnostics);
        process.stderr.write(`${summarize(diagnostics)}\n`);
      }
    });
}
