import { readdirSync } from "node:fs";
import { compile } from "tagwire/compiler";

/** The suite's types with protoc's defaults. */
export default function compiledTypes(folder) {
  const root = compile(readdirSync(folder), { includePaths: [folder] });
  return { typeNamed: (name) => root.lookupType(name) };
}
