import fc from "fast-check";
import Original from "protobufjs5";
import Ours from "tagwire/v5";
import { afterAll, expect, test } from "vitest";

const int64 = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String);
const uint64 = fc.bigInt(0n, 2n ** 64n - 1n).map(String);
const uint32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
// The original takes -0 for a zero that proto3 leaves out.
const notMinusZero = (value: number) => !Object.is(value, -0);

const VALUES: Record<string, fc.Arbitrary<unknown>> = {
  int32: fc.integer(),
  sint32: fc.integer(),
  sfixed32: fc.integer(),
  uint32,
  fixed32: uint32,
  int64,
  sint64: int64,
  sfixed64: int64,
  uint64,
  fixed64: uint64,
  bool: fc.boolean(),
  string: fc.string({ unit: "grapheme", maxLength: 5 }),
  float: fc.float({ noNaN: true, noDefaultInfinity: true }).filter(notMinusZero),
  double: fc.double({ noNaN: true, noDefaultInfinity: true }).filter(notMinusZero),
  bytes: fc.uint8Array({ maxLength: 5 }).map((bytes) => Buffer.from(bytes).toString("base64")),
  Kind: fc.constantFrom("NONE", "SOME", 0, 300),
  Leaf: fc.integer().map((size) => ({ leaf_size: size })),
};
const TYPES = Object.keys(VALUES);

const field = fc.record({
  type: fc.constantFrom(...TYPES),
  key: fc.constantFrom(...TYPES.slice(0, 12)),
  shape: fc.constantFrom("optional", "required", "repeated", "packed", "map", "oneof"),
  id: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 20_000, max: 2 ** 28 - 1 })),
});
type Field = typeof field extends fc.Arbitrary<infer Shape> ? Shape : never;

function declare({ type, key, shape, id }: Field, proto3: boolean): string {
  const tail = `field_x${id} = ${id}`;
  if (shape === "map") return `map<${key}, ${type}> ${tail};`;
  // The original's proto3 oneofs are among its known bugs.
  if (shape === "oneof" && !proto3) return `oneof choice${id} { ${type} ${tail}; bool other${id} = ${id + 2 ** 28}; }`;
  if (shape === "packed" && !/string|bytes|Leaf/.test(type)) return `repeated ${type} ${tail} [packed = true];`;
  if (shape === "packed" || shape === "repeated") return `repeated ${type} ${tail};`;
  return `${proto3 ? "" : shape} ${type} ${tail};`;
}

function valuesFor({ type, key, shape }: Field): fc.Arbitrary<unknown> {
  const value = VALUES[type];
  if (shape === "map") return fc.array(fc.tuple(VALUES[key], value), { maxLength: 3 }).map(Object.fromEntries);
  if (shape === "packed" || shape === "repeated") return fc.array(value, { maxLength: 3 });
  return shape === "required" ? value : fc.option(value, { nil: undefined });
}

const cases = fc
  .tuple(fc.boolean(), fc.uniqueArray(field, { selector: ({ id }) => id, minLength: 1, maxLength: 8 }))
  .chain(([proto3, fields]) =>
    fc.record({
      schema: fc.constant(`syntax = "proto${proto3 ? 3 : 2}"; package p; enum Kind { NONE = 0; SOME = 300; }
        message Leaf { ${proto3 ? "" : "optional"} sint32 leaf_size = 1; }
        message M { ${fields.map((field) => declare(field, proto3)).join(" ")} }`),
      values: fc.record(Object.fromEntries(fields.map((field) => [`field_x${field.id}`, valuesFor(field)]))),
    }),
  );

afterAll(() => Ours.configure({ eval: true }));

test.each([true, false])("agrees with protobuf.js 5 on random schemas and values (eval: %s)", (useEval) => {
  Ours.configure({ eval: useEval });
  const observe = (ProtoBuf: any, schema: string, values: object) => {
    const M = ProtoBuf.loadProto(schema).build("p.M");
    const message = new M({ ...values });
    const decoded = M.decode(message.toBuffer());
    return {
      parsed: ProtoBuf.DotProto.Parser.parse(schema),
      blank: new M().encodeJSON(),
      accessors: Object.keys(M.prototype)
        .filter((name) => /^[gs]et./.test(name))
        .sort(),
      bytes: message.toHex(),
      delimited: message.encodeDelimited().toBase64(),
      size: message.calculate(),
      json: message.encodeJSON(),
      decoded: JSON.stringify(decoded.toRaw()),
      again: M.decodeJSON(decoded.encodeJSON()).toHex(),
    };
  };
  fc.assert(
    fc.property(cases, ({ schema, values }) => {
      expect(observe(Ours, schema, values)).toEqual(observe(Original, schema, values));
    }),
    { seed: useEval ? 5 : 6, numRuns: 300 },
  );
});
