import type { ReflectionOptions } from "../descriptor/to-reflection.js";
import type { Root } from "../reflect/root.js";
import type { Diagnostic } from "./diagnostics.js";
import { analyze, type SourceOptions } from "./driver.js";
import { compileSchema } from "./schema.js";

export interface CompileOptions extends SourceOptions, ReflectionOptions {}

/** Compiles .proto files and their imports as protoc does. Throws a `CompileError` that lists every mistake. */
export function compile(files: string | readonly string[], options: CompileOptions = {}): Root {
  return compileSchema(files, options).root;
}

/**
 * Loads every file of an encoded `FileDescriptorSet`, with the checks of `compile`. An import that the set lacks is
 * looked for in `includePaths`, if there are any, and among the built-in files.
 */
export function loadDescriptorSet(bytes: Uint8Array, options: CompileOptions = {}): Root {
  const { includePaths = options.readFile ? undefined : [], descriptorSets = [] } = options;
  return compile([], { ...options, includePaths, descriptorSets: [bytes, ...descriptorSets] });
}

/** The errors and warnings that `compile` would find. */
export function check(files: string | readonly string[], options: SourceOptions = {}): Diagnostic[] {
  return analyze(files, options).reporter.diagnostics;
}
