import { existsSync } from "node:fs";
import type { SourceOptions } from "../compiler/driver.js";
import { decodeUnicodeSource } from "../syntax/decode-source.js";
import { printDiagnostics } from "./diagnostics.js";
import { usageError } from "./errors.js";
import { readWholeFile } from "./input.js";
import { printWarning } from "./main.js";
import type { IncludeFlags } from "./schema-flags.js";

/** The compiler's options for `-I` and `--descriptor_set_in`. Warnings are printed. */
export function compileOptions(flags: IncludeFlags): SourceOptions {
  for (const path of flags.proto_path ?? []) {
    const exists = [path, path.slice(path.indexOf("=") + 1)].some((folder) => existsSync(folder.replaceAll("\\", "/")));
    if (!exists) printWarning("tagwire", `the include path ${path} does not exist`);
  }
  return {
    includePaths: flags.proto_path,
    descriptorSets: flags.descriptor_set_in?.map(readWholeFile),
    onWarning: (warning) => printDiagnostics([warning]),
  };
}

/** Without files, the compiler takes all those of the descriptor sets. */
export function requireInput(files: string[], flags: IncludeFlags): void {
  if (files.length === 0 && !flags.descriptor_set_in) throw usageError("no input: name at least one .proto file");
}

/** Replaces each `@file` by that file's lines, one argument a line, as protoc does. */
export function expandArgumentFiles(args: string[]): string[] {
  return args.flatMap((arg, index) => {
    // A folder such as `@scope/protos` may be the value of a flag.
    if (arg[0] !== "@" || /^(?:-I|-o|--config|--proto_path|--descriptor_set_(?:in|out))$/.test(args[index - 1]))
      return arg;
    const path = arg.slice(1);
    return decodeUnicodeSource(readWholeFile(path), path).split(/\r?\n/).filter(Boolean);
  });
}
