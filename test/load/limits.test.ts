import { truncateSync } from "node:fs";
import { join } from "node:path";
import { configure, Field, load, loadSync, parse, Type, util } from "tagwire";
import { afterEach, expect, test } from "vitest";
import { scratch } from "../support/files.js";

const { nestingLimit, recursionLimit, schemaSizeLimit, fs } = util;
afterEach(() => {
  Object.assign(util, { nestingLimit, recursionLimit, schemaSizeLimit, fs });
  configure({ readFile: null });
});

const coded = (code: string) => expect.objectContaining({ code });
const nested = (open: string, depth: number) => open.repeat(depth) + "}".repeat(depth);

test.each([
  ["messages", "nestingLimit", (depth) => nested("message M {", depth)],
  ["groups", "nestingLimit", (depth) => `message M { ${nested("optional group G = 1 {", depth - 1)} }`],
  ["services", "nestingLimit", (depth) => nested("service S {", depth)],
  ["option values", "recursionLimit", (depth) => `option (a) = { ${nested("a {", depth)} };`],
  ["option names", "recursionLimit", (depth) => `option a${".b".repeat(depth)} = 1;`],
  ["packages", "recursionLimit", (depth) => `package a${".b".repeat(depth - 1)};`],
])("%s nest as far as util.%s", (_, limit, schema) => {
  const depth = util[limit];
  parse(schema(depth));
  for (const deeper of [depth + 1, 100_000]) expect(() => parse(schema(deeper))).toThrow(coded("too-deep"));
  util[limit]++;
  parse(schema(depth + 1));
});

test("imports nest as far as util.recursionLimit, which the call stack does not bound", async () => {
  configure({ readFile: (file) => (file === "0" ? "" : `import "${Number(file) - 1}";`) });
  expect(loadSync("100").files).toHaveLength(101);
  expect(() => loadSync("101")).toThrow(coded("too-deep"));
  await expect(load("101")).rejects.toEqual(coded("too-deep"));
  util.recursionLimit = 20_000;
  expect(loadSync("20000").files).toHaveLength(20_001);
});

test("a schema may be as large as util.schemaSizeLimit", () => {
  util.schemaSizeLimit = 12;
  parse("message M {}");
  expect(() => parse("message M { }")).toThrow(/util\.schemaSizeLimit \(12 bytes\)/);
  configure({ readFile: () => "message M { }" });
  expect(() => loadSync("a.proto")).toThrow(coded("too-large"));
});

test("a file past the limit is not even read", async () => {
  const file = join(scratch({ "a.proto": "" }), "a.proto");
  truncateSync(file, schemaSizeLimit + 1);
  util.fs = { statSync: fs.statSync, readFile: expect.unreachable, readFileSync: expect.unreachable };
  expect(() => loadSync(file)).toThrow(coded("too-large"));
  await expect(load(file)).rejects.toEqual(coded("too-large"));
});

test("options whose copies would outgrow the file are refused", () => {
  expect(() => parse(`option (a) = { ${"b".repeat(5000)} { c: 1 } };`)).toThrow(coded("too-large"));
  const features = Array.from({ length: 101 }, (_, i) => `option features.f${i} = 1;`);
  expect(() => parse(features.join(""))).toThrow(coded("too-large"));
});

test("a long list of reserved ranges and names holds, in any order and while it grows", () => {
  const type = new Type("T");
  type.reserved = [[5000, 9000], "gone"];
  for (let step = 0; step < 300; step++) {
    const id = 4 * ((step * 7) % 300) + 1;
    type.reserved.push([id, id + 1], [6000 + step, 6000 + step]);
    type.add(new Field(`f${id}`, id + 2, "bool"));
  }
  for (let id = 1; id <= 1200; id += 4) {
    for (const taken of [id, id + 1]) expect(() => type.add(new Field("x", taken, "bool"))).toThrow(coded("reserved"));
    type.add(new Field(`g${id}`, id + 3, "bool"));
  }
  expect(() => type.add(new Field("x", 9000, "bool"))).toThrow(coded("reserved"));
  expect(() => type.add(new Field("gone", 9001, "bool"))).toThrow(coded("reserved"));
});
