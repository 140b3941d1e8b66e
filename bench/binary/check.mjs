import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { createFileRegistry, fromBinary, toJson } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

/** These round 64-bit values, or leave out fields that are set to their defaults. */
const LOSSY = ["pbf", "ts-proto"];

/** Every leaf of `actual` is in `expected`, up to rounding, and every list is as long. */
function isPartOf(actual, expected) {
  if (typeof actual !== "object") return actual === expected || Math.abs(actual / expected - 1) < 1e-12;
  if (Array.isArray(actual) && actual.length !== expected?.length) return false;
  const lostList = Object.keys(expected ?? {}).some((key) => Array.isArray(expected[key]) && !(key in actual));
  return (
    !lostList &&
    Object.keys(actual).every((key) => expected?.[key] === undefined || isPartOf(actual[key], expected[key]))
  );
}

/** Checks that what a contender decoded and encoded again has the payload's content, as protobuf-es reads both. */
export function outputCheck({ name: workload, descriptorSet, type, payload }) {
  const schema = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(descriptorSet))).getMessage(type);
  const content = (bytes) => toJson(schema, fromBinary(schema, bytes));
  const expected = content(readFileSync(payload));
  return (contender, output) => {
    const agrees = LOSSY.includes(contender) ? isPartOf : isDeepStrictEqual;
    const right = Array.isArray(output) ? agrees(content(Uint8Array.from(output)), expected) : output;
    if (!right) throw new Error(`${contender} gives a wrong result on ${workload}`);
  };
}
