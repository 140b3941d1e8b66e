import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as wellKnown from "tagwire/wkt";

/** The suite's types, from the modules generated in `folder`. */
export default async function generatedTypes(folder) {
  const files = readdirSync(folder).filter((name) => name.endsWith("_pb.js"));
  const modules = await Promise.all(files.map((name) => import(pathToFileURL(join(folder, name)))));
  const registry = [wellKnown, ...modules].flatMap(Object.values).filter((value) => value.$plan || value.$extension);
  const types = new Map(registry.map((type) => [type.$plan?.fullName, type]));
  return { typeNamed: (name) => types.get(name), registry };
}
