import { toJson } from "tagwire/json";
import * as wkt from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { fromHex, toHex } from "../support/hex.js";
import { protoc } from "../support/protoc.js";
import { thrownBy } from "../support/thrown.js";
import { samples } from "./samples.js";
import { All, BareOld, extension, folder, Known, Old, roots, typeIn } from "./schemas.js";

describe("times", () => {
  test.each([
    [-250, -1n, 750000000],
    [0, 0n, 0],
    [-1000, -1n, 0],
    [253402300799999, 253402300799n, 999000000],
  ])("the date %d is a timestamp", (millis, seconds, nanos) => {
    expect(wkt.timestampFromDate(new Date(millis))).toEqual({ seconds, nanos });
    for (const form of [seconds, Number(seconds), `${seconds}`])
      expect(wkt.timestampToDate({ seconds: form, nanos })).toEqual(new Date(millis));
  });

  test.each([
    [1500, 1n, 500000000],
    [-1500.25, -1n, -500250000],
    [-2000, -2n, 0],
    [999.9999999, 1n, 0],
  ])("%d milliseconds are a duration", (millis, seconds, nanos) => {
    expect(wkt.durationFromMillis(millis)).toEqual({ seconds, nanos });
    expect(wkt.durationToMillis({ seconds, nanos })).toBeCloseTo(millis, 6);
  });

  test.each([
    [() => wkt.timestampFromDate(new Date(NaN)), "invalid-value"],
    [() => wkt.timestampFromDate(new Date(253402300800000)), "out-of-range"],
    [() => wkt.timestampToDate({ nanos: -1 }), "out-of-range"],
    [() => wkt.timestampToDate({ seconds: 1.5 }), "invalid-value"],
    [() => wkt.durationFromMillis(Infinity), "invalid-value"],
    [() => wkt.durationToMillis({ seconds: 1, nanos: -1 }), "invalid-value"],
  ])("invalid time %# is refused", (action, code) => {
    expect(thrownBy(action).code).toBe(code);
  });
});

test.each(roots)("what the helpers make fits %s types, and what those decode fits the helpers", (_, root) => {
  const type = typeIn(root, "t.Known");
  const json = JSON.parse('{"a":[null,0,"",false,{}],"__proto__":{"b":[]}}');
  const init = {
    any: wkt.anyPack(All, { oneInt32: 1 }),
    duration: wkt.durationFromMillis(-500),
    struct: wkt.structFromJson(json),
    value: wkt.valueFromJson(null),
    time: wkt.timestampFromDate(new Date(-250)),
    count: wkt.wrap(0n),
  };
  const message = type.fromBinary(type.toBinary(init));
  expect(toJson(type, message)).toEqual({
    any: { "@type": "type.googleapis.com/t.All", oneInt32: 1 },
    duration: "-0.500s",
    struct: json,
    value: null,
    time: "1969-12-31T23:59:59.750Z",
    count: "0",
  });
  expect(wkt.anyUnpack<any, any>(All, message.any).oneInt32).toBe(1);
  expect([wkt.anyIs(All, message.any), wkt.anyIs(Old, message.any), wkt.anyUnpack(Old, message.any)]).toEqual([
    true,
    false,
    undefined,
  ]);
  expect(JSON.stringify(wkt.structToJson(message.struct))).toBe(JSON.stringify(json));
  expect([
    wkt.valueToJson(message.value),
    wkt.durationToMillis(message.duration),
    +wkt.timestampToDate(message.time),
  ]).toEqual([null, -500, -250]);
  expect([`${wkt.unwrap(message.count)}`, wkt.unwrap(type.create().count), wkt.wrap(null)]).toEqual([
    "0",
    undefined,
    undefined,
  ]);
});

test("a Value refuses what JSON cannot hold, and cycles", () => {
  const cycle: any = [];
  cycle.push(cycle);
  expect(thrownBy(() => wkt.valueFromJson(cycle)).code).toBe("too-deep");
  for (const json of [NaN, 1n, new Set(), [undefined]])
    expect(() => wkt.valueFromJson(json)).toThrow("not a JSON value");
  expect(() => wkt.structFromJson([])).toThrow("object");
  expect(() => wkt.valueToJson({})).toThrow("kind");
});

describe("equals", () => {
  test.each([
    [{ oneInt64: 5n, oneFloat: 0.1 }, { oneInt64: "5", oneFloat: Math.fround(0.1) }, true],
    [{ oneInt32: 0, manyBool: [], child: null }, {}, true],
    [{ oneDouble: NaN }, { oneDouble: NaN }, true],
    [{ byString: { a: "", b: "" } }, { byString: { b: "", a: "" } }, true],
    [{ byString: { a: "" } }, { byString: { b: "" } }, false],
    [{ oneDouble: -0 }, { oneDouble: 0 }, false],
    [{ maybe: 0 }, {}, false],
    [{ child: {} }, {}, false],
    [{ manyBytes: [Uint8Array.of(1)] }, { manyBytes: [Uint8Array.of(2)] }, false],
    [{ manyInt32: [1] }, { manyInt32: [1, 2] }, false],
    [{ children: [{ oneBool: true }] }, { children: [{}] }, false],
    [null, undefined, true],
    [null, {}, false],
  ])("case %#", (a, b, same) => {
    expect([wkt.equals(All, a, b), wkt.equals(All, b, a)]).toEqual([same, same]);
  });

  test("unknown fields count, in order only within one number", () => {
    const [a, b, c] = ["f8 07 01 f8 07 02 f0 07 03", "f0 07 03 f8 07 01 f8 07 02", "f8 07 02 f8 07 01 f0 07 03"].map(
      (hex) => All.fromBinary(fromHex(hex)),
    );
    expect([wkt.equals(All, a, b), wkt.equals(All, a, c), wkt.equals(All, a, {})]).toEqual([true, false, false]);
  });
});

describe("clone and merge", () => {
  test("a clone shares nothing with the original", () => {
    const bytes = Buffer.concat([
      All.toBinary({ oneBytes: Uint8Array.of(1), children: [{}], named: { a: {} } }),
      fromHex("f8 07 01"),
    ]);
    const original = All.fromBinary(Buffer.from(bytes));
    const copy: any = wkt.clone(All, original);
    expect(copy).toBeInstanceOf(All.ctor);
    expect(toHex(All.toBinary(copy))).toBe(toHex(bytes));
    copy.oneBytes[0] = copy.children[0].oneInt32 = copy.named.a.oneInt32 = copy.$unknowns[0][2] = 2;
    expect(toHex(All.toBinary(original))).toBe(toHex(bytes));
  });

  test("merging gives what protoc reads from one message after the other", () => {
    const parts = [
      ...samples.slice(0, 8),
      { nested: { oneInt32: 1 } },
      { word: "a" },
      { nested: { maybe: 0 } },
      { nested: { oneBool: true } },
    ];
    const merged = parts.reduce((target, part) => wkt.merge(All, target, part), All.create());
    const ask = (flag: string, input: Uint8Array) => protoc([flag, "-I.", "all.proto"], { cwd: folder, input }).stdout;
    const expected = ask(
      "--encode=t.All",
      ask("--decode=t.All", Buffer.concat(parts.map((part) => All.toBinary(part)))),
    );
    expect(toJson(All, merged)).toEqual(toJson(All, All.fromBinary(expected)));
  });

  test("a message can be merged into itself, and a cycle changes nothing", () => {
    const message = All.create({ manyInt32: [1] });
    const cycle: any = { manyInt32: [2] };
    cycle.child = cycle;
    expect(thrownBy(() => wkt.merge(All, message, cycle)).code).toBe("too-deep");
    expect(wkt.merge<any, any>(All, message, message).manyInt32).toEqual([1, 1]);
  });
});

describe("field masks", () => {
  const target = () =>
    All.create({ oneInt32: 1, oneBool: true, manyInt32: [1], word: "a", child: All.create({ oneInt32: 1, maybe: 1 }) });

  test("replace or clear the fields that they name, and no others", () => {
    const source = { oneInt32: 2, oneString: "no", manyInt32: [2], number: 0, child: { oneInt32: 2 } };
    const paths = ["one_int32", "one_bool", "many_int32", "number", "child.one_int32", "child.child.maybe"];
    const expected = { oneInt32: 2, manyInt32: [2], number: 0, child: { oneInt32: 2, maybe: 1 } };
    expect(toJson(All, wkt.applyFieldMask(All, target(), source, { paths }))).toEqual(expected);
  });

  test.each(["nope", "children.maybe", "one_bool.x", "", "__proto__.x"])("the path %j changes nothing", (path) => {
    const message = target();
    expect(thrownBy(() => wkt.applyFieldMask(All, message, {}, { paths: ["one_bool", path] })).code).toBe(
      "invalid-field-mask",
    );
    expect(message).toEqual(target());
  });
});

describe.each([
  ["knows", Old],
  ["does not know", BareOld],
])("extensions of a type that %s them", (_, type) => {
  const [weight, tags, item] = ["weight", "tags", "item"].map(extension);

  test("read as their defaults when unset", () => {
    const message = type.create();
    expect([weight, tags, item].map((field) => wkt.getExtension(type, message, field))).toEqual([7n, [], null]);
    expect(wkt.hasExtension(type, message, weight)).toBe(false);
  });

  test("are set, read and cleared", () => {
    const message = type.fromBinary(fromHex("08 01 a0 06 01 a0 06 02"));
    expect(wkt.getExtension(type, message, weight)).toBe(2n);
    wkt.setExtension(type, message, weight, 0n);
    wkt.setExtension(type, message, tags, ["a", "b"]);
    expect([wkt.hasExtension(type, message, weight), wkt.getExtension(type, message, tags)]).toEqual([
      true,
      ["a", "b"],
    ]);
    expect(toHex(type.toBinary(message))).toBe("08 01 a0 06 00 aa 06 01 61 aa 06 01 62");
    wkt.clearExtension(type, message, tags);
    expect(toHex(type.toBinary(message))).toBe("08 01 a0 06 00");
  });

  test("belong to one type", () => {
    expect(thrownBy(() => wkt.getExtension(Known, {}, weight)).code).toBe("wrong-extendee");
  });
});
