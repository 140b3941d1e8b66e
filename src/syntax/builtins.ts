import { schemas } from "./generated/schemas.js";

const FOLDER = "google/protobuf/";

/** The text, without comments, of a file that protoc ships, such as `google/protobuf/any.proto`. */
export function builtinSource(path: string): string | undefined {
  const name = path.slice(FOLDER.length);
  return path.startsWith(FOLDER) && Object.keys(schemas).includes(name) ? schemas[name] : undefined;
}
