import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Reader, Root } from "tagwire";

/** The suite's types with protobuf.js's defaults, but for keeping unknown fields. */
export default function loadedTypes(folder) {
  Reader.discardUnknown = false;
  const files = readdirSync(folder).map((file) => join(folder, file));
  const root = new Root().loadSync(files).resolveAll();
  return { typeNamed: (name) => root.lookupType(name) };
}
