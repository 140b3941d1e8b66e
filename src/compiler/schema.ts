import type { FileDescriptor } from "../descriptor/model.js";
import { type ReflectionOptions, toRoot } from "../descriptor/to-reflection.js";
import type { Root } from "../reflect/root.js";
import { addSourceInfo, compileFiles, type DriverOptions } from "./driver.js";

/** A compiled schema, as code generators need it. */
export interface Schema {
  root: Root;
  /** Imports first. With the `comments` option, they have source info. */
  files: FileDescriptor[];
}

export function compileSchema(inputs: string | readonly string[], options: DriverOptions & ReflectionOptions): Schema {
  const { files } = compileFiles(inputs, options);
  if (options.comments) addSourceInfo(files);
  return { root: toRoot(files, options), files };
}
