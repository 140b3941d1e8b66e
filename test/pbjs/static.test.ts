import { join } from "node:path";
import fc from "fast-check";
import protobufjs from "protobufjs";
import theirPbjs from "protobufjs-cli/pbjs.js";
import { pbjs } from "tagwire/cli";
import minimal from "tagwire/minimal";
import { describe, expect, test } from "vitest";
import { outcome } from "../drop-in/compare.js";
import { OPTIONS, SCHEMAS } from "../drop-in/every-kind.js";
import { sampler } from "../drop-in/samples.js";
import { oddInputs } from "../minimal/odd-values.js";
import { scratch } from "../support/files.js";
import { fromHex, toHex } from "../support/hex.js";
import { expectSame, expectSameOnSamples, instantiate, outputOf } from "./static-code.js";

function codeOf(command, schema: string, flags: string[] = []): string {
  const file = join(scratch({ "a.proto": schema }), "a.proto");
  return outputOf(command, ["-t", "static-module", "-w", "commonjs", "--no-beautify", ...flags, file]);
}

const ours = (schema: string, flags?: string[]) => instantiate(codeOf(pbjs, schema, flags), minimal);
const both = (schema: string, flags?: string[]) => [
  instantiate(codeOf(theirPbjs, schema, flags), protobufjs),
  ours(schema, flags),
];

describe.each(Object.entries(SCHEMAS))("every kind of field in %s, beside protobufjs-cli's code", (_, schema) => {
  const roots = both(schema);
  const reflected = protobufjs.parse(schema).root.resolveAll();
  const classesOf = ({ name }) => roots.map((root) => root[name]);

  test("seeded values", () => expectSameOnSamples(schema, roots));

  test("on protobuf.js itself", () => {
    expectSameOnSamples(schema, [roots[0], instantiate(codeOf(pbjs, schema), protobufjs)], 2);
  });

  test("odd values", () => {
    for (const [type, input] of oddInputs(reflected)) {
      expectSame(classesOf(type), JSON.stringify(input), (Class) => Class.verify(input));
      expectSame(classesOf(type), JSON.stringify(input), (Class) => Class.fromObject(input));
    }
  });

  test("damaged bytes and unknown fields", () => {
    const { sample } = sampler(3);
    const edits = fc.sample(fc.tuple(fc.nat(), fc.nat(255)), { seed: 1, numRuns: 100 });
    for (const type of reflected.nestedArray.filter((member) => member.fields)) {
      for (const [place, byte] of edits) {
        const bytes = type.encode(sample(type)).finish();
        bytes[place % bytes.length] = byte;
        const [expected, actual] = [protobufjs, minimal].map(({ Reader }, i) => {
          const Class = classesOf(type)[i];
          const reader = Object.assign(Reader.create(bytes), { discardUnknown: false });
          const contents = (message) => [
            Class.toObject(message),
            message.$unknowns,
            Class.encode(message).finish().length,
          ];
          return outcome(() => contents(Class.decode(reader)), { sorted: true }).replace(/^throws.*/, "throws");
        });
        expect(actual, `${type.name} ${toHex(bytes)}`).toBe(expected);
      }
    }
  });
});

const SMALL = `syntax = "proto2"; package a.b;
  message M { optional int32 n = 1 [default = 4]; required int64 r = 2; optional bytes raw = 3; repeated M list = 4;
    oneof pick { string s = 5; M m = 6; } optional delete e = 7; optional int32 snake_case = 8; message default {} }
  enum delete { option allow_alias = true; A = 1; B = 1; }
  service S { rpc Delete(M) returns (stream M.default); }`;

/** The members of a root, with each default value. */
function surface(value, depth = 0) {
  if (depth > 4 || !(typeof value === "function" || value?.constructor === Object)) return value;
  const members = { ...value, ...(value.prototype && { prototype: { ...value.prototype } }) };
  return Object.fromEntries(
    Object.keys(members)
      .sort()
      .map((key) => [key, surface(members[key], depth + 1)]),
  );
}

test.each([
  "--no-comments",
  ...["create", "encode", "decode", "verify", "convert", "delimited", "typeurl", "service"].map(
    (part) => `--no-${part}`,
  ),
  "--keep-case",
  "--null-defaults",
  "--null-semantics",
])("%s gives the same members and defaults", (flag) => {
  for (const schema of [SMALL, 'syntax = "proto3"; package a.b; message M { int32 n = 1; optional bool o = 2; }']) {
    const roots = both(schema, [flag]);
    expectSame(roots, flag, (root) => surface(root));
    if (flag !== "--no-convert")
      expectSame(roots, flag, ({ a }) => OPTIONS.map((options) => a.b.M.toObject({}, options)));
  }
});

test("enums, type URLs and services", async () => {
  const roots = both(SMALL);
  expectSame(roots, "enum", ({ a }) => [a.b.delete_, a.b.delete_[1], a.b.delete_.toString]);
  expectSame(roots, "URL", ({ a }) => [a.b.M.getTypeUrl(), a.b.M.default_.getTypeUrl("x")]);
  expectSame(roots, "required", ({ a }) => a.b.M.decode([]));
  const FACTS = ["name", "path", "requestType", "responseType", "requestStream", "responseStream"];
  expectSame(roots, "method", ({ a }) => FACTS.map((fact) => a.b.S.prototype.delete[fact]));
  const { S, M } = roots[1].a.b;
  const sent: unknown[] = [];
  const client = S.create(
    (method, bytes, respond) => sent.push(method.name, toHex(bytes)) && respond(null, [0]),
    true,
    true,
  );
  expect(await client.delete({ r: 1 })).toBeInstanceOf(M.default_);
  expect(sent).toEqual(["Delete", "02 10 01"]);
  expect([client instanceof minimal.rpc.Service, client.constructor]).toEqual([true, S]);
});

test("a replaced function also serves nested messages", () => {
  const { M } = ours(SMALL).a.b;
  const { toObject } = M;
  M.toObject = (message, ...rest) => (message.list.length ? toObject(message, ...rest) : "leaf");
  expect(M.toObject(M.fromObject({ list: [{}] }))).toEqual({ list: ["leaf"] });
});

test("64-bit values stay exact", () => {
  const { M } = ours('syntax = "proto3"; message M { uint64 n = 1; map<int64, bool> m = 2; }');
  expect(toHex(M.encode({ n: 7n }).finish())).toBe("08 07");
  expect(M.encode({ n: 0n }).finish()).toHaveLength(0);
  expect(M.toObject(M.fromObject({ n: 2n ** 64n - 1n }), { longs: BigInt })).toEqual({ n: 2n ** 64n - 1n });
  // This key's hash is "12345678".
  const bytes = M.encode({ m: { "4050765991979987505": true } }).finish();
  expect(M.encode(M.decode(bytes)).finish()).toEqual(bytes);
});

test("nesting is limited in every function", () => {
  const { M } = ours('syntax = "proto3"; message M { M m = 1; }');
  const loop = { m: {} };
  loop.m = loop;
  for (const name of ["encode", "fromObject", "toObject"]) expect(() => M[name](loop)).toThrow("max depth exceeded");
  expect(M.verify(loop)).toMatch(/max depth exceeded$/);
  const writer = minimal.Writer.create();
  for (let i = 0; i < 101; i++) writer.uint32(10).fork();
  for (let i = 0; i < 101; i++) writer.ldelim();
  expect(() => M.decode(writer.finish())).toThrow("max depth exceeded");
  expect(Array(200).fill({}).map(M.fromObject)).toHaveLength(200);
});

test("names of JavaScript's own are only names", () => {
  const root = ours(`syntax = "proto3";
    message Object { message name {} message prototype {} } message Error {} message Array {} message reader {} message value {}
    message M { Object object = 1; reader r = 2; value v = 3; repeated int32 to_string = 4; string has_own_property = 5; map<string, Array> m = 6; }`);
  const text = '{"object":{},"r":{},"v":{},"toString":[1],"hasOwnProperty":"a","m":{"__proto__":{}}}';
  expect(JSON.stringify(root.M.decode(root.M.encode(root.M.fromObject(JSON.parse(text))).finish()))).toBe(text);
  expect(root.M.encode({}).finish()).toHaveLength(0);
  expect(new root.Object.name()).toBeInstanceOf(root.Object.name);
  expect(() => root.M.decode(fromHex("0a 05"))).toThrow(RangeError);
});

test("a descriptor's text stays text", () => {
  const text = "*/ globalThis.ran = 1; /* \"'`\\\n</script>\u2028@class X";
  const fields = { [text]: { id: 1, type: "string", comment: text, options: { default: text } } };
  const methods = { [text]: { requestType: "M", responseType: "M", comment: text } };
  const nested = {
    M: { edition: "proto2", fields, comment: text },
    [`E${text}`]: { values: { [text]: 0 } },
    S: { methods },
  };
  const file = join(scratch({ "a.json": JSON.stringify({ nested }) }), "a.json");
  const code = outputOf(pbjs, [
    "-t",
    "static-module",
    "-w",
    "commonjs",
    "-r",
    text,
    "-l",
    "*/ globalThis.ran = 1; /*",
    file,
  ]);
  const { M } = instantiate(code, minimal);
  expect([new M()[text], M.decode(M.encode({ [text]: "a" }).finish())[text]]).toEqual([text, "a"]);
  expect(globalThis).not.toHaveProperty("ran");
  expect(code).not.toContain("</script");
});
