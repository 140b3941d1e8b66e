// One message class with protobuf.js's API: reflected by `library`, or from a file of static `code` that runs on it.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

function classOf({ library, code, evaluate = true, workload }) {
  const protobuf = createRequire(import.meta.url)(library);
  if (code) {
    const module = {};
    new Function("require", "module", readFileSync(code, "utf8"))(() => protobuf, module);
    return workload.type.split(".").reduce((scope, name) => scope[name], module.exports);
  }
  if (!evaluate) protobuf.configure({ eval: false });
  const root = new protobuf.Root();
  root.resolvePath = (_, target) => join(workload.folder, target);
  return root.loadSync(workload.proto).resolveAll().lookupType(workload.type);
}

export function prepare(contender) {
  const type = classOf(contender);
  const bytes = readFileSync(contender.workload.payload);
  const message = type.decode(bytes);
  const plain = type.toObject(message);
  const asText = { longs: String, enums: String, bytes: String, json: true };
  const json = type.toObject(message, asText);
  const jobs = {
    decode: () => type.decode(bytes),
    encode: () => type.encode(message).finish(),
    verify: () => type.verify(plain),
    fromObject: () => type.fromObject(plain),
    fromJSON: () => type.fromObject(json),
    toObject: () => type.toObject(message),
    toJSON: () => type.toObject(message, asText),
  };
  if (jobs.verify()) throw new Error(jobs.verify());
  const results = [jobs.fromObject(), jobs.fromJSON(), type.decode(jobs.encode())];
  return { jobs, output: results.map((result) => Buffer.from(type.encode(result).finish()).toString("base64")) };
}
