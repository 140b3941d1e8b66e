import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

const OURS = ["load", "compile", "generated", "interpreter"];

/** These round 64-bit values, or leave out fields that are set to their defaults. */
const LOSSY = ["pbf", "ts-proto"];

/** Compares what fields read as, whether set or not, and numbers up to rounding. */
function isClose(actual, expected) {
  if (Object(actual) !== actual || Object(expected) !== expected) {
    return actual === expected || Math.abs(Number(actual) / Number(expected) - 1) < 1e-12;
  }
  // A oneof whose member is zero is left out too.
  if ("case" in actual && actual.case === undefined) return !expected.value;
  return Object.keys({ ...actual, ...expected }).every((key) => isClose(actual[key], expected[key]));
}

/** Checks that what a contender decoded and encoded again has the payload's content, as protobuf-es reads both. */
export function outputCheck({ name: workload, descriptorSet, type, payload }) {
  const schema = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(descriptorSet))).getMessage(type);
  const content = (bytes) => fromBinary(schema, Uint8Array.from(bytes), { readUnknownFields: false });
  const expected = content(readFileSync(payload));
  return (contender, output) => {
    const agrees = LOSSY.includes(contender) ? isClose : isDeepStrictEqual;
    const right = Array.isArray(output) ? agrees(content(output), expected) : output;
    if (right) return;
    const finding = `${contender} does not reproduce the content of ${workload}`;
    if (OURS.includes(contender)) throw new Error(finding);
    // Leaving a peer out could only flatter us.
    console.log(`Note: ${finding}; it is timed all the same.`);
  };
}
