// The google/**.json and .proto files that other packages require from protobuf.js, made from development dependencies.
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { write, writeJson } from "./shared.mjs";

/**
 * Each file, with the imported types that its JSON descriptor also holds. They follow protobuf.js's, because a program
 * that loads two descriptors with the same type in them fails.
 */
const FILES = {
  "google/api/annotations": ["google.api.HttpRule", "google.api.CustomHttpPattern"],
  "google/api/http": [],
  "google/protobuf/api": ["google.protobuf.SourceContext", "google.protobuf.Option", "google.protobuf.Syntax"],
  "google/protobuf/compiler/plugin": [],
  "google/protobuf/descriptor": [],
  "google/protobuf/json_enumvalue_options": [],
  "google/protobuf/source_context": [],
  "google/protobuf/type": ["google.protobuf.Any", "google.protobuf.SourceContext"],
};

const sourceOf = (file) =>
  `node_modules/${file.startsWith("google/api/") ? "google-proto-files" : "protoc/include"}/${file}`;

export function buildGoogle() {
  const { Root, parse } = createRequire(import.meta.url)(resolve("dist/node/index.js"));
  rmSync("google", { recursive: true, force: true });
  for (const [name, borrowed] of Object.entries(FILES)) {
    const source = readFileSync(sourceOf(`${name}.proto`), "utf8");
    const withImports = Object.assign(new Root(), { resolvePath: (_, file) => sourceOf(file) }).loadSync(
      `${name}.proto`,
    );
    const { root } = parse(source, new Root());
    const borrow = ({ parent, name }, json) => root.define(parent.fullName.slice(1), { [name]: json });
    for (const type of borrowed.map((typeName) => withImports.lookup(typeName))) borrow(type, type.toJSON());
    // An extension needs no more of its message than the name and the range.
    for (const type of root.deferred.map(({ extend }) => withImports.lookup(extend))) {
      borrow(type, { edition: "proto2", fields: {}, extensions: type.extensions });
    }
    write(`${name}.proto`, source);
    writeJson(`${name}.json`, root);
  }
}
