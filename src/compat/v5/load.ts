import { TagwireError } from "../../errors.js";
import { parseJsonFile } from "../../syntax/decode-source.js";
import { Builder, type FileName, pathOf } from "./builder.js";
import { type BuilderOptions, moduleSettings } from "./constants.js";
import type { FileJson } from "./json.js";
import { parseProto } from "./parser.js";
import { type Contents, Util } from "./util.js";

export type LoadCallback = (error: Error | null, builder: Builder) => void;

/** Adds a schema to `builder`, or to a new one, and returns that. Imports are found from `file`. */
export interface SourceLoader<Source> {
  (source: Source, builder?: Builder | null, file?: FileName): Builder;
  (source: Source, file: FileName): Builder;
}

/** Adds a file to `builder`, or to a new one. Without a callback it returns that, or null if there is no such file. */
export interface FileLoader {
  (file: FileName, builder?: Builder): Builder | null;
  (file: FileName, callback: null | undefined, builder?: Builder): Builder | null;
  (file: FileName, callback: LoadCallback, builder?: Builder): void;
}

/** Options that are not given come from the module's settings. */
export function newBuilder(options?: BuilderOptions): Builder {
  return new Builder({
    convertFieldsToCamelCase: options?.convertFieldsToCamelCase ?? moduleSettings.convertFieldsToCamelCase,
    populateAccessors: options?.populateAccessors ?? moduleSettings.populateAccessors,
  });
}

function sourceLoader<Source>(parse: (source: Source, path?: string) => FileJson): SourceLoader<Source> {
  return (source: Source, second?: Builder | FileName | null, third?: FileName) => {
    const file = second instanceof Builder ? third : (second ?? third);
    const builder = second instanceof Builder ? second : newBuilder();
    return builder.import(parse(source, file && pathOf(file)), file).resolveAll();
  };
}

function fileLoader(load: SourceLoader<Contents>): FileLoader {
  return ((file: FileName, second?: Builder | LoadCallback | null, third?: Builder) => {
    const path = pathOf(file);
    const builder = second instanceof Builder ? second : third;
    if (typeof second !== "function") {
      const contents = Util.fetch(path);
      return contents == null ? null : load(contents, builder, file);
    }
    const callback = second as (error: unknown, builder?: Builder) => void;
    Util.fetch(path, (text) => {
      let loaded: Builder;
      try {
        if (text == null) throw new TagwireError("file-not-found", "Failed to fetch file");
        loaded = load(text, builder, file);
      } catch (error) {
        return callback(error);
      }
      callback(null, loaded);
    });
    return undefined;
  }) as FileLoader;
}

export const loadProto: SourceLoader<Contents> = sourceLoader(parseProto);

export const loadJson: SourceLoader<FileJson | Contents> = sourceLoader(
  (json, path) =>
    (typeof json === "string" || ArrayBuffer.isView(json) ? parseJsonFile(json as Contents, path) : json) as FileJson,
);

export const loadProtoFile: FileLoader = fileLoader(loadProto);
export const loadJsonFile: FileLoader = fileLoader(loadJson);
