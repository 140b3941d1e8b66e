import { FILE_LAYOUT, Layout } from "./layouts.js";
import type { FileDescriptor } from "./model.js";
import { readWhole } from "./read.js";

/** What protoc or buf sends to a plugin. */
export interface PluginRequest {
  filesToGenerate: string[];
  parameter: string;
  /** Those to generate and all that they import, for `compileSchema`'s `descriptors`. */
  descriptors: FileDescriptor[];
}

const REQUEST_LAYOUT = new Layout((): PluginRequest => ({ filesToGenerate: [], parameter: "", descriptors: [] }))
  .many(1, "filesToGenerate", "string")
  .one(2, "parameter", "string")
  .many(15, "descriptors", FILE_LAYOUT);

/** Reads a `CodeGeneratorRequest`. */
export function readPluginRequest(bytes: Uint8Array): PluginRequest {
  return readWhole(bytes, REQUEST_LAYOUT, "plugin request");
}
