import { type Command, Option } from "commander";
import { compileDescriptorSet } from "../../compiler/descriptor-set.js";
import { CompileError, type Diagnostic } from "../../compiler/diagnostics.js";
import { TagwireError } from "../../errors.js";
import { printDiagnostics, summarize } from "../diagnostics.js";
import { refuseBinaryOnTerminal, writeOutput } from "../output.js";
import { addConfigFlag } from "../protob/config-flag.js";
import { addIncludeFlags, type IncludeFlags } from "../schema-flags.js";
import { compileOptions, requireInput } from "../sources.js";

export { expandArgumentFiles as prepare } from "../sources.js";

interface Flags extends IncludeFlags {
  descriptor_set_out: string;
  include_imports?: boolean;
  include_source_info?: boolean;
  retain_options?: boolean;
  fatal_warnings?: boolean;
}

export function define(command: Command): void {
  addConfigFlag(addIncludeFlags(command))
    .argument("[files...]", "the .proto files; @FILE reads more arguments from FILE, one a line")
    .requiredOption("-o, --descriptor_set_out <file>", "write the descriptor set here; - for standard output")
    .option("--include_imports", "also write every file that is imported")
    .option("--include_source_info", "keep comments and positions")
    .option("--retain_options", "keep options that are declared with RETENTION_SOURCE")
    .option("--fatal_warnings", "fail if there are warnings")
    // Many build scripts still pass it, and protoc ignores it too.
    .addOption(new Option("--experimental_allow_proto3_optional").hideHelp())
    .action((files: string[], flags: Flags) => {
      requireInput(files, flags);
      refuseBinaryOnTerminal(flags.descriptor_set_out, "redirect it or name a file");
      return writeOutput(flags.descriptor_set_out, [build(files, flags)]);
    });
}

function build(files: string[], flags: Flags): Uint8Array {
  let diagnostics: Diagnostic[] = [];
  let bytes: Uint8Array | undefined;
  try {
    bytes = compileDescriptorSet(files, {
      ...compileOptions(flags),
      includeImports: flags.include_imports,
      includeSourceInfo: flags.include_source_info,
      retainOptions: flags.retain_options,
      onWarning: (warning) => diagnostics.push(warning),
    });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    diagnostics = error.diagnostics;
  }
  if (diagnostics.length > 0) printDiagnostics(diagnostics);
  if (bytes && !(flags.fatal_warnings && diagnostics.length > 0)) return bytes;
  throw new TagwireError("invalid-schema", `${summarize(diagnostics)}; nothing was written`);
}
