import { existsSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { type Command, Option } from "commander";
import { convertPathToPattern, globSync } from "tinyglobby";
import { compileSchema } from "../../compiler/schema.js";
import { generate, selectFiles } from "../../generate/generate.js";
import { CHOICES, type GenerateOptions, type OutputFile } from "../../generate/options.js";
import { usageError } from "../errors.js";
import { writeFiles } from "../files.js";
import { printError } from "../main.js";
import { Progress } from "../progress.js";
import { addConfigFlag } from "../protob/config-flag.js";
import { addIncludeFlags, type IncludeFlags } from "../schema-flags.js";
import { compileOptions, requireInput } from "../sources.js";
import { count } from "../terminal.js";
import { FileWatcher } from "../watch.js";

interface Flags extends IncludeFlags, GenerateOptions {
  out: string;
  imports: boolean;
  watch?: boolean;
}

export function define(command: Command): void {
  const choice = (flag: string, description: string, name: keyof typeof CHOICES): Option =>
    new Option(flag, `${description}; ${CHOICES[name][0]} by default`).choices(CHOICES[name]);
  addConfigFlag(addIncludeFlags(command))
    .argument("[files...]", ".proto files, folders of them, or patterns")
    .requiredOption("-o, --out <dir>", "write a/b_pb.ts for a/b.proto in this folder")
    .addOption(choice("--target <target>", "what to write", "target"))
    .addOption(choice("--optimize <goal>", "code for each message, or compact tables", "optimize"))
    .addOption(choice("--longs <form>", "what 64-bit integers decode to", "longs"))
    .addOption(choice("--import-extension <extension>", "how modules name each other", "importExtension"))
    .addOption(choice("--import-style <style>", "for jspb, whether to define the global `proto`", "importStyle"))
    .option("--no-imports", "write only the files that are named, not those that they import")
    .option("-w, --watch", "generate again whenever a schema changes")
    .action((files: string[], flags: Flags) => {
      requireInput(files, flags);
      if (flags.watch) watch(files, flags);
      else run(files, flags);
    });
}

function watch(inputs: string[], flags: Flags): void {
  const update = (): void => {
    let summary = "failed";
    try {
      for (const path of flags.descriptor_set_in ?? []) watcher.add(path);
      summary = run(inputs, flags, (path) => watcher.add(path));
    } catch (error) {
      printError("tagwire", error);
    }
    process.stderr.write(`${new Date().toLocaleTimeString()} ${summary}; watching for changes\n`);
  };
  const watcher = new FileWatcher(update);
  update();
}

/** Expands folders and patterns, which not every shell does. */
function expand(input: string): string[] {
  const isFolder = existsSync(input) && statSync(input).isDirectory();
  if (!isFolder && (existsSync(input) || !input.includes("*"))) return [input];
  const pattern = isFolder ? `${convertPathToPattern(input)}/**/*.proto` : input.replaceAll("\\", "/");
  const paths = globSync(pattern, { ignore: isFolder ? `${convertPathToPattern(input)}/**/node_modules` : [] });
  if (paths.length === 0) throw usageError(`no schema ${isFolder ? "is in" : "matches"} ${input}`);
  return paths.sort();
}

/** Returns a summary. */
function run(inputs: string[], flags: Flags, onRead?: (path: string) => void): string {
  const progress = new Progress();
  const read = (path: string): void => {
    progress.show(`reading ${basename(path)}`);
    onRead?.(path);
  };
  try {
    const options = { ...compileOptions(flags), longs: flags.longs, comments: true, onRead: read };
    const { files } = compileSchema(inputs.flatMap(expand), options);
    const selected = selectFiles(files, flags.imports);
    function* outputs(): Generator<OutputFile> {
      let done = 0;
      for (const output of generate(files, selected, flags)) {
        progress.show(`generating ${++done} of ${selected.length}`);
        for (const [path, text] of output) yield [join(flags.out, path), text];
      }
    }
    return `${count(selected.length, "schema")}, ${count(writeFiles(outputs()), "file")} changed`;
  } finally {
    progress.clear();
  }
}
