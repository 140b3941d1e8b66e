// The google/**.json and .proto files that other packages require from protobuf.js, made from development dependencies.
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { write, writeJson } from "./shared.mjs";

const PROTOC = "node_modules/protoc/include";
const GOOGLE_APIS = "node_modules/google-proto-files";

const SOURCES = {
  "google/api/annotations": GOOGLE_APIS,
  "google/api/http": GOOGLE_APIS,
  "google/protobuf/api": PROTOC,
  "google/protobuf/compiler/plugin": PROTOC,
  "google/protobuf/descriptor": PROTOC,
  "google/protobuf/json_enumvalue_options": PROTOC,
  "google/protobuf/source_context": PROTOC,
  "google/protobuf/type": PROTOC,
};

export function buildGoogle() {
  const { Root, parse } = createRequire(import.meta.url)(resolve("dist/node/index.js"));
  if (!parse) return;
  rmSync("google", { recursive: true, force: true });
  for (const [name, folder] of Object.entries(SOURCES)) {
    write(`${name}.proto`, readFileSync(`${folder}/${name}.proto`));
  }
}
