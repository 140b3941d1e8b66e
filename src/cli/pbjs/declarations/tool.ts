import { decodeUnicodeSource } from "../../../syntax/decode-source.js";
import { usageError } from "../../errors.js";
import { newCommand, type Result, type Tool } from "../command.js";
import { packageName } from "../installation.js";
import { readText } from "../load.js";
import { printDeclarations } from "./print.js";

interface Flags {
  out?: string;
  global?: string;
  import: string[];
  name?: string;
  main?: boolean;
  comments: boolean;
  /** Set by `--no-constructor`. */
  privateConstructors?: boolean;
}

export function pbtsTool(): Tool<Flags> {
  const command = newCommand(
    "pbts",
    "Writes TypeScript declarations from the doc comments of pbjs's static code.",
    "pbjs -t static-module pet.proto | pbts -o messages.d.ts -",
  )
    .option("-o, --out <file>", "write here, not to standard output")
    .option("-g, --global <name>", "also declare the module as this global")
    .option(
      "-i, --import <list>",
      "further imports, as path or name=path, separated by commas",
      (list, earlier: string[]) => [...earlier, ...list.split(",")],
      [],
    )
    .option("-n, --name <name>", "put everything into a namespace of this name")
    .option("-m, --main", "import neither the library nor Long")
    .option("--no-comments", "leave out doc comments");
  // commander would store this under the key `constructor`, which every object seems to have.
  const noConstructor = command.createOption("--no-constructor", "make constructors private, as for a JSON module");
  command.addOption(Object.assign(noConstructor, { negate: false, attributeName: () => "privateConstructors" }));
  return { command, run: (files, flags, input, finish) => finish(null, () => declare(files, flags, input)) };
}

function declare(files: string[], flags: Flags, input: Uint8Array | string | undefined): Result {
  const sources = [...files.map(readText), decodeUnicodeSource(input ?? "", "standard input")];
  const output = printDeclarations(sources.join("\n"), {
    library: flags.main ? undefined : packageName(),
    imports: flags.import.map(importOf),
    global: flags.global && checkName(flags.global),
    name: flags.name && checkName(flags.name),
    comments: flags.comments,
    constructors: !flags.privateConstructors,
  });
  return { output, files: flags.out ? [[flags.out, output]] : [] };
}

/** Without a name, `@scope/some-module` is imported as `someModule`. */
function importOf(item: string): [name: string, path: string] {
  const at = item.indexOf("=");
  if (at >= 0) return [checkName(item.slice(0, at)), item.slice(at + 1)];
  const last = item.slice(item.lastIndexOf("/") + 1);
  return [checkName(last.replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase())), item];
}

function checkName(name: string): string {
  if (!/^[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*)*$/.test(name)) throw usageError(`not an identifier: ${name}`);
  return name;
}
