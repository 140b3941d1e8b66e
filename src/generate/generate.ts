import type { SchemaFile } from "../compiler/schema.js";
import { TagwireError } from "../errors.js";
import { addDeclarations } from "./declarations.js";
import { jspbTarget } from "./jspb/target.js";
import { type Dialect, Module } from "./module.js";
import type { GenerateOptions, OutputFile } from "./options.js";
import { modulePath, WELL_KNOWN_FILES } from "./paths.js";
import { SchemaIndex } from "./schema-index.js";

type Target = (file: SchemaFile, index: SchemaIndex, options: GenerateOptions) => OutputFile[];

const modules =
  (...dialects: Dialect[]): Target =>
  (file, index, options) =>
    dialects.map((dialect) => {
      const module = new Module(file, dialect, index, options);
      const optimize = options.optimize ?? (file.options?.optimize_for === "CODE_SIZE" ? "size" : "speed");
      addDeclarations(module, index.outlineOf(file).declarations, optimize === "size");
      return [`${modulePath(file.name)}.${dialect === "cjs" ? "js" : dialect}`, module.print()];
    });

const TARGETS: Record<NonNullable<GenerateOptions["target"]>, Target> = {
  ts: modules("ts"),
  js: modules("js", "d.ts"),
  cjs: modules("cjs", "d.ts"),
  jspb: jspbTarget,
};

/** The files that were asked for and, with `imports`, all that they import but the well-known types. */
export function selectFiles(files: readonly SchemaFile[], imports: boolean): SchemaFile[] {
  return files.filter(({ name, requested }) => requested || (imports && !WELL_KNOWN_FILES.includes(name)));
}

/** Yields the output for each of `selected` in turn. `files` are all that were compiled with them. */
export function* generate(
  files: readonly SchemaFile[],
  selected: readonly SchemaFile[],
  options: GenerateOptions,
): Generator<OutputFile[]> {
  const index = new SchemaIndex(files);
  const sources = new Map<string, string>();
  for (const file of selected) {
    const path = modulePath(file.name);
    const other = sources.get(path);
    if (other) throw new TagwireError("invalid-path", `${other} and ${file.name} would both be written to ${path}`);
    sources.set(path, file.name);
    yield TARGETS[options.target ?? "ts"](file, index, options);
  }
}
