import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const SCALARS = { int32: 300, uint32: 7, sint64: -5, fixed64: 9, double: 0.5, float: 2, bool: true, string: "text" };
const CROWD = 300;

/** Makes hundreds of other types hot, so that whatever the library shares between types has seen them all. */
function useManyTypes(protobuf) {
  for (let index = 0; index < CROWD; index++) {
    const kinds = Object.entries({ ...SCALARS, bytes: Buffer.of(1, 2), Other: {} });
    const fields = kinds.map(
      ([type], n) => `${type} a${index}x${n} = ${n + 1}; repeated ${type} b${index}x${n} = ${n + 21};`,
    );
    const { root } = protobuf.parse(`syntax = "proto3"; message Other { ${fields.join(" ")} }`);
    const type = root.lookupType("Other");
    const message = {};
    for (const [n, [, value]] of kinds.entries()) {
      Object.assign(message, { [`a${index}x${n}`]: value, [`b${index}x${n}`]: [value, value] });
    }
    for (let i = 0; i < 30; i++) type.encode(type.decode(type.encode(message).finish())).finish();
  }
}

let turn = 0;

/** A copy as plain objects, each with its keys in another order. */
function reshape(value) {
  if (Array.isArray(value)) return value.map(reshape);
  if (Object.getPrototypeOf(Object(value)) !== Object.prototype) return value;
  const entries = Object.entries(value).map(([key, member]) => [key, reshape(member)]);
  entries.push(...entries.splice(0, turn++ % (entries.length || 1)));
  return Object.fromEntries(entries);
}

/** Bytes of heap and of buffers that each result of `make` keeps alive. */
function heldBy(make, size) {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const used = () => {
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const results = Array.from({ length: Math.ceil(4e6 / size) }, make);
  const holding = used();
  const count = results.length;
  results.fill(undefined);
  return (holding - used()) / count;
}

export async function prepare({ library, scenario, workload: { folder, proto, type: name, payload } }) {
  const { default: protobuf } = await import(library);
  if (scenario === "crowded") useManyTypes(protobuf);
  const root = new protobuf.Root();
  root.resolvePath = (_, target) => join(folder, target);
  const type = root.loadSync(proto).lookupType(name);
  const once = readFileSync(payload);
  // Concatenated messages merge, and their lists add up.
  const bytes = scenario === "tenfold" ? Buffer.concat(Array(10).fill(once)) : once;
  const decode = () => type.decode(bytes);
  const message = decode();
  const inputs = scenario === "shapes" ? Array.from({ length: 8 }, () => reshape(type.toObject(message))) : [message];
  const encode = () => type.encode(inputs[turn++ % inputs.length]).finish();
  const held = scenario === "heap" ? heldBy(decode, bytes.length) : undefined;
  return { jobs: { decode, encode }, output: { size: encode().length, held } };
}
