import { describe, expect, test } from "vitest";
import { askProtoc, askTagwire, disagreement, roundTrip } from "./judge.js";
import { Mutator } from "./mutate.js";
import { type Files, readTable } from "./table.js";

const cases = readTable();

describe.each([...new Set(cases.map(({ section }) => section))])("%s", (name) => {
  for (const [index, { text, outcome, files }] of cases.filter(({ section }) => section === name).entries()) {
    test(text, () => {
      const [theirs, ours] = [askProtoc(files), askTagwire(files)];
      expect(disagreement(theirs, ours)).toBeUndefined();
      expect(ours.outcome).toBe(outcome);
      if (!ours.bytes) return;
      expect(theirs.report.includes("warning")).toBe(outcome !== "ok");
      if (/option \(|features\.\(|declaration/.test(text)) {
        expect(disagreement(askProtoc(files, true), askTagwire(files, true))).toBeUndefined();
      }
      // Each step compiles descriptor.proto again, so only some of the cases that import it go on.
      if (index % 4 > 0 && /google\/protobuf/.test(Object.values(files).join())) return;
      const { fromSource, fromSet, written, rewritten } = roundTrip(files);
      expect(JSON.stringify(fromSet)).toBe(JSON.stringify(fromSource));
      expect(Buffer.compare(rewritten, written)).toBe(0);
    });
  }
});

const numbered = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => item(index + 1)).join("");
const proto2 = (schema: string): Files => ({ "a.proto": `syntax = "proto2"; ${schema}` });
const edition2026 = (schema: string): Files => ({ "a.proto": `edition = "2026"; ${schema}` });
const nested = (depth: number, inside = "") => "message M {".repeat(depth) + inside + "}".repeat(depth);
const field = (number: number) => `int32 f${number} = ${number};`;
const withOption = (option: string) =>
  proto2(`import "google/protobuf/descriptor.proto"; message R { optional R r = 1; optional int32 a = 2; }
    extend google.protobuf.FileOptions { optional R r = 1000; } option ${option};`);

test.each<[string, number, (size: number) => Files]>([
  ["nested messages", 31, (size) => proto2(nested(size))],
  ["nested messages around a map", 30, (size) => proto2(nested(size, "map<int32, int32> m = 1;"))],
  ["nested messages around a group", 30, (size) => proto2(nested(size, "optional group G = 1 {}"))],
  ["parts of a package name", 101, (size) => proto2(`package a${".a".repeat(size - 1)};`)],
  ["characters of a package name", 511, (size) => proto2(`package ${"a".repeat(size)};`)],
  ["characters of a message name", 65_535, (size) => proto2(`message ${"a".repeat(size)} {}`)],
  ["levels inside an aggregate", 99, (size) => withOption(`(r) = {${"r {".repeat(size)}${"}".repeat(size)}}`)],
  ["levels inside an option's name", 99, (size) => withOption(`(r)${".r".repeat(size)}.a = 1`)],
  ["fields in edition 2026", 1500, (size) => edition2026(`message M {${numbered(size, field)}}`)],
  ["fields of a oneof", 1200, (size) => edition2026(`message M { oneof o {${numbered(size, field)}} }`)],
  ["oneofs", 1000, (size) => edition2026(`message M {${numbered(size, (n) => `oneof o${n} {${field(n)}}`)}}`)],
  ["enum values", 1700, (size) => edition2026(`enum E {${numbered(size, (n) => `V${n} = ${n - 1};`)}}`)],
])("%s: up to %d, as in protoc", (_, most, make) => {
  for (const ask of [askProtoc, askTagwire]) {
    expect([most, most + 1].map((size) => ask(make(size)).bytes !== undefined)).toEqual([true, false]);
  }
});

test("mutated schemas get protoc's verdict and its bytes", () => {
  const mutator = new Mutator(cases, 2026);
  let valid = 0;
  for (let count = 0; count < 200; count++) {
    const files = mutator.next();
    const ours = askTagwire(files);
    expect(disagreement(askProtoc(files), ours), JSON.stringify(files)).toBeUndefined();
    if (ours.bytes) valid++;
  }
  expect(valid).toBeGreaterThan(25);
  expect(valid).toBeLessThan(175);
});
