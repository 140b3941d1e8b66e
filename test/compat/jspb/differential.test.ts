// The classes that google-protobuf ships, beside ours for the same schemas.
import { createRequire } from "node:module";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { adderName, isList } from "../../../src/generate/jspb/table.js";
import { project } from "../../generate/project.js";
import { toHex } from "../../support/hex.js";

const FILES =
  "any api compiler/plugin descriptor duration empty field_mask source_context struct timestamp type wrappers".split(
    " ",
  );

function library(require, name: string) {
  const files = FILES.map((file) => require(`${name}/google/protobuf/${file}_pb.js`));
  const jspb = require(name);
  // A file also exports what the other library has put in its package.
  const own = files.flatMap(Object.entries).filter(([, it]: any) => it.prototype instanceof jspb.Message);
  return { jspb, types: Object.fromEntries<any>(own) };
}
// In this order, ours meet a global that is taken.
const real = library(createRequire(import.meta.url), "google-protobuf");
const ours = library(createRequire(`${project()}/`), "tagwire/jspb");

const pairs = new Map<any, any>();
function pairUp(mine, theirs) {
  for (const [name, Class] of Object.entries<any>(mine)) {
    if (!Class?.$schema || !theirs[name] || pairs.has(Class)) continue;
    pairs.set(Class, theirs[name]);
    pairUp(Class, theirs[name]);
  }
}
pairUp(ours.types, real.types);

const long = (min: bigint, max: bigint) =>
  fc.oneof(
    fc
      .bigInt(min, max)
      .map(String)
      .filter((it) => it !== "0"),
    fc.nat(),
  );
const SCALARS = {
  string: fc.string({ unit: "grapheme", maxLength: 4 }),
  bytes: fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.base64String({ maxLength: 8 })),
  bool: fc.oneof(fc.boolean(), fc.nat(1)),
  enum: fc.integer({ min: -1, max: 5 }),
  int32: fc.integer(),
  uint32: fc.nat(2 ** 32 - 1),
  int64: long(-(2n ** 63n), 2n ** 63n - 1n),
  uint64: long(0n, 2n ** 64n - 1n),
  float: fc.float(),
  double: fc.double(),
};

/** Makes the same random calls on a new message of ours and one of theirs. */
function exercise(Class, draw, depth: number) {
  const twins = [new Class(), new (pairs.get(Class))()];
  const fields = Class.$schema.fields.filter(({ getter }) => twins[1][getter]);
  for (let count = fields.length && draw(fc.nat, 6 - 2 * depth); count > 0; count--) {
    const field = fields[draw(fc.nat, fields.length - 1)];
    const name = field.getter.slice(3);
    const action = draw(fc.nat, 9);
    const scalar = SCALARS[field.type] && draw(() => SCALARS[field.type]);
    const values = typeof field.type === "function" ? exercise(field.type(), draw, depth + 1) : [scalar, scalar];
    const key = String(draw(fc.nat, 12));
    for (const [side, message] of twins.entries()) {
      if (action === 0) message[`clear${name}`]?.();
      else if (field.key) message[field.getter]().set(key, values[side]);
      else if (action === 1) message[`set${name}`](key < "4" ? null : undefined);
      else if (!isList(field)) message[`set${name}`](values[side]);
      else if (action === 2) message[`set${name}`]([values[side]]);
      else message[adderName(field)](values[side], action === 3 ? 0 : undefined);
    }
  }
  return twins;
}

/** What the getters and testers of `model` give on `message`, at every depth. */
function readings(message, model) {
  const plain = (mine, theirs) =>
    mine?.getLength
      ? [...mine.entries()].map(([key, value]) => [key, plain(value, theirs.get(key))])
      : mine?.toArray
        ? readings(mine, theirs)
        : Array.isArray(mine)
          ? mine.map((item, index) => plain(item, theirs[index]))
          : mine;
  const names = Object.keys(Object.getPrototypeOf(model)).filter((name) => /^(get|has)/.test(name));
  return Object.fromEntries(names.map((name) => [name, plain(message[name](), model[name]())]));
}

test("both have the same classes, methods and enums", () => {
  expect(pairs.size).toBeGreaterThan(55);
  for (const [mine, theirs] of pairs) {
    expect(mine).not.toBe(theirs);
    expect(Object.keys(theirs.prototype).filter((name) => !(name in mine.prototype))).toEqual([]);
    for (const name of Object.keys(theirs).filter((name) => /^[A-Z]/.test(name) && typeof theirs[name] === "object")) {
      expect(mine[name]).toMatchObject(theirs[name]);
    }
  }
});

test("the same calls give the same values, objects and bytes", () => {
  const property = fc.property(fc.constantFrom(...pairs.keys()), fc.gen(), (Class, draw) => {
    const [mine, theirs] = exercise(Class, draw, 0);
    const bytes = theirs.serializeBinary();
    expect(toHex(mine.serializeBinary())).toBe(toHex(bytes));
    const Theirs = pairs.get(Class);
    const decoded = [Class.deserializeBinary(bytes), Theirs.deserializeBinary(bytes)];
    for (const [left, right] of [[mine, theirs], decoded]) {
      expect(readings(left, right)).toEqual(readings(right, right));
      expect(left.toObject()).toMatchObject(right.toObject());
    }
    expect(toHex(new Theirs(mine.clone().toArray()).serializeBinary())).toBe(toHex(theirs.clone().serializeBinary()));
    expect(toHex(new Class(theirs.clone().toArray()).serializeBinary())).toBe(toHex(bytes));
    expect(ours.jspb.Message.equals(mine, mine.clone())).toBe(true);
  });
  fc.assert(property, { seed: 8, numRuns: 800, endOnFailure: true });
});

describe.each([
  ["tagwire", ours],
  ["google-protobuf", real],
])("the well-known types of %s", (_, { types }) => {
  test("pack and unpack an Any", () => {
    const any = new types.Any();
    any.pack(new types.BoolValue([true]).serializeBinary(), "google.protobuf.BoolValue");
    expect([any.getTypeUrl(), any.getTypeName()]).toEqual([
      "type.googleapis.com/google.protobuf.BoolValue",
      "google.protobuf.BoolValue",
    ]);
    expect(any.unpack(types.BoolValue.deserializeBinary, any.getTypeName()).getValue()).toBe(true);
    expect(any.unpack(types.BoolValue.deserializeBinary, "Other")).toBeNull();
    any.pack(new Uint8Array(), "a.B", "example.com");
    expect(any.getTypeUrl()).toBe("example.com/a.B");
  });

  test("convert dates and JSON values", () => {
    const timestamp = types.Timestamp.fromDate(new Date(-250));
    expect([timestamp.toArray(), timestamp.toDate().getTime()]).toEqual([[-1, 750_000_000], -250]);
    timestamp.fromDate(new Date(1500));
    expect(timestamp.toObject()).toEqual({ seconds: 1, nanos: 500_000_000 });
    const json = { b: [1, null, { c: "" }], a: false };
    expect(types.Struct.deserializeBinary(types.Struct.fromJavaScript(json).serializeBinary()).toJavaScript()).toEqual(
      json,
    );
    expect([
      types.Value.fromJavaScript("x").toJavaScript(),
      types.ListValue.fromJavaScript([2]).toJavaScript(),
    ]).toEqual(["x", [2]]);
    expect(() => types.Value.fromJavaScript(undefined)).toThrow();
  });
});

describe.each([
  ["ours", ours, real],
  ["theirs", real, ours],
])("while a program has both, %s", (_, { jspb, types }, other) => {
  test("holds a message of the other's", () => {
    const type = new types.Type().setSourceContext(new other.types.SourceContext().setFileName("a"));
    expect(toHex(type.serializeBinary())).toBe("2a 03 0a 01 61");
  });

  test("writes and reads the other's messages with its own BinaryWriter and BinaryReader", () => {
    const { Duration } = ours.types;
    const writer = new jspb.BinaryWriter();
    writer.writeMessage(1, new Duration([5]), Duration.serializeBinaryToWriter);
    writer.writeGroup(2, new Duration([null, 6]), Duration.serializeBinaryToWriter);
    writer.writeString(3, "a");
    const bytes = writer.getResultBuffer();
    expect(toHex(bytes)).toBe("0a 02 08 05 13 10 06 14 1a 01 61");
    const reader = new jspb.BinaryReader(bytes);
    const duration = new Duration();
    reader.nextField();
    reader.readMessage(duration, Duration.deserializeBinaryFromReader);
    reader.nextField();
    reader.readGroup(2, duration, Duration.deserializeBinaryFromReader);
    reader.nextField();
    expect([duration.toObject(), reader.readString(), reader.nextField()]).toEqual([
      { seconds: 5, nanos: 6 },
      "a",
      false,
    ]);
  });
});

test.each(
  Object.entries({
    Int32: -1,
    Uint32: 2 ** 32 - 1,
    Sint32: -2,
    Fixed32: 7,
    Sfixed32: -7,
    Float: 0.5,
    Double: 0.1,
    Bool: true,
    Enum: -1,
    Int64: -(2 ** 40),
    Uint64: 2 ** 40,
    Sint64: -3,
    Fixed64: 2 ** 40,
    Sfixed64: -5,
    Int64String: "-9007199254740993",
    Uint64String: "18446744073709551615",
    Sint64String: "-9007199254740993",
    Fixed64String: "18446744073709551615",
  }),
)("BinaryWriter and BinaryReader agree with theirs on %s", (name, value) => {
  const [mine, theirs] = [ours, real].map(({ jspb }) => {
    const writer = new jspb.BinaryWriter();
    writer[`write${name}`](1, value);
    writer[`writeRepeated${name}`](2, [value]);
    writer[`writePacked${name}`](3, [value, value]);
    return writer.getResultBuffer();
  });
  expect(toHex(mine)).toBe(toHex(theirs));
  const reader = new ours.jspb.BinaryReader(theirs);
  const values = [reader.nextField() && reader[`read${name}`]()];
  while (reader.nextField()) reader[`readPackable${name}Into`](values);
  expect(values).toEqual(Array(4).fill(value));
});
