import { fileURLToPath } from "node:url";
import protobuf from "tagwire";
import { compile } from "tagwire/compiler";
import { afterAll, beforeAll, describe } from "vitest";
import { loadGenerated } from "../generate/project.js";

export const schemaFolder = fileURLToPath(new URL("schemas", import.meta.url));
export const schemaFiles = ["three.proto", "two.proto", "edition.proto"];

const lookupIn = (root) => (name) => root.lookupType(name);
const loaded = (folder, files) => lookupIn(protobuf.loadSync(files.map((file) => `${folder}/${file}`)));
const compiled = (folder, files) => lookupIn(compile(files, { includePaths: [folder] }));

const generated = (optimize) => (folder, files) => {
  const modules = [...loadGenerated(folder, files, { optimize }).values()];
  const types = new Map(modules.flatMap(Object.values).map((type) => [type.$plan?.fullName, type]));
  return (name) => types.get(name);
};

/** `build(folder, files)` gives, perhaps as a promise, a function from a full name to its message type. */
const engines = [
  { name: "load, emitted", strict: false, eval: true, build: loaded },
  { name: "load, interpreted", strict: false, eval: false, build: loaded },
  { name: "compile, emitted", strict: true, eval: true, build: compiled },
  { name: "compile, interpreted", strict: true, eval: false, build: compiled },
  { name: "generated for speed", strict: true, eval: false, build: generated("speed") },
  { name: "generated for size", strict: true, eval: false, build: generated("size") },
];

/** Defines the same tests for each engine. `typeOf` finds a type of the shared schemas. */
export function describeEngines(define: (typeOf, engine) => void) {
  describe.each(engines)("$name", (engine) => {
    let lookup;
    beforeAll(async () => {
      protobuf.configure({ eval: engine.eval });
      lookup = await engine.build(schemaFolder, schemaFiles);
    });
    afterAll(() => protobuf.configure({ eval: true }));
    define((name) => lookup(name), engine);
  });
}

/** A decoded message in the form that the table of cases uses. Only own properties count. */
export function plainValue(plan, message) {
  const scalar = (field, value) => {
    if (field.message) return plainValue(field.message, value);
    if (field.type === "bytes") return Uint8Array.from(value);
    return field.type.endsWith("64") && !plan.strict ? BigInt(`${value}`) : value;
  };
  const mapKey = ({ keyType }, key) =>
    keyType.endsWith("64") && !plan.strict ? `${protobuf.util.longFromKey(key, /^(u|f)/.test(keyType))}` : key;
  const entries = Object.keys(message).flatMap((property) => {
    const field = plan.fields.find((candidate) => candidate.property === property);
    const value = message[property];
    if (field.shape === "singular") return [[property, scalar(field, value)]];
    if (Object.keys(value).length === 0) return [];
    if (field.shape === "list") return [[property, Array.from(value, (element) => scalar(field, element))]];
    const pairs = Object.entries(value).map(([key, element]) => [mapKey(field, key), scalar(field, element)]);
    return [[property, Object.fromEntries(pairs)]];
  });
  return Object.fromEntries(entries);
}
