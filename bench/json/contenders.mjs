// Each contender gives `read(text)` and `write(message)` for one workload, and imports only its own library.

import { readFileSync } from "node:fs";
import { join } from "node:path";

function loadType(protobuf, { folder, proto, type }) {
  const root = new protobuf.Root();
  root.resolvePath = (_, target) => join(folder, target);
  return root.loadSync(proto).resolveAll().lookupType(type);
}

function callsFor(type, { fromJsonString, toJsonString }) {
  return { read: (text) => fromJsonString(type, text), write: (message) => toJsonString(type, message) };
}

async function load(workload) {
  return callsFor(loadType(await import("tagwire"), workload), await import("tagwire/json"));
}

export async function protobufEs({ descriptorSet, type, payload }) {
  const es = await import("@bufbuild/protobuf");
  const { FileDescriptorSetSchema } = await import("@bufbuild/protobuf/wkt");
  const schema = es
    .createFileRegistry(es.fromBinary(FileDescriptorSetSchema, readFileSync(descriptorSet)))
    .getMessage(type);
  return {
    ...callsFor(schema, es),
    bytesOf: (text) => es.toBinary(schema, es.fromJsonString(schema, text)),
    payload: () => es.fromBinary(schema, readFileSync(payload), { readUnknownFields: false }),
  };
}

export const contenders = {
  load,
  async compile({ folder, proto, type }) {
    const { compile } = await import("tagwire/compiler");
    return callsFor(compile([proto], { includePaths: [folder] }).lookupType(type), await import("tagwire/json"));
  },
  async interpreter(workload) {
    (await import("tagwire")).configure({ eval: false });
    return load(workload);
  },
  "protobuf-es": protobufEs,
  async "protobuf.js-8"(workload) {
    const type = loadType((await import("protobufjs")).default, workload);
    return callsFor(type, (await import("protobufjs/ext/protojson.js")).default);
  },
  /** The same text with no schema: nothing is checked or converted. */
  JSON: () => ({ read: (text) => JSON.parse(text), write: (value) => JSON.stringify(value) }),
};

export async function prepare({ name, workload, input }) {
  const { read, write } = await contenders[name](workload);
  const text = readFileSync(input, "utf8");
  const message = read(text);
  // Reading a character makes the engine flatten a string that was built by joining, as any real use would.
  const writeFlat = () => {
    const output = write(message);
    return [output, output.charCodeAt(output.length >> 1)];
  };
  return { jobs: { read: () => read(text), write: writeFlat }, output: write(message) };
}
