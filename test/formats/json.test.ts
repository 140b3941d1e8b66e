import * as es from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { EncodeError } from "tagwire";
import { compile, compileDescriptorSet } from "tagwire/compiler";
import { fromJson, fromJsonString, ParseError, toJson, toJsonString } from "tagwire/json";
import { anyPack, equals } from "tagwire/wkt";
import { describe, expect, test, vi } from "vitest";
import { toHex } from "../support/hex.js";
import { thrownBy } from "../support/thrown.js";
import { samples } from "./samples.js";
import { All, BareOld, compiled, extension, folder, Known, loaded, Old, roots, typeIn } from "./schemas.js";

const descriptors = es.fromBinary(
  FileDescriptorSetSchema,
  compileDescriptorSet(["all.proto"], { includePaths: [folder], includeImports: true }),
);
const PeerAll = es.createFileRegistry(descriptors).getMessage("t.All") as es.DescMessage;

/** protobuf-es writes a float with a double's digits, and a zero without its sign. */
const normalised = (text: string) =>
  JSON.parse(text, (key, value) => {
    const round = (float) => (typeof float === "number" ? Math.fround(float) : float);
    return /^one_?float$/i.test(key)
      ? round(value)
      : /^many_?float$/i.test(key)
        ? value.map(round)
        : value === 0
          ? 0
          : value;
  });
const withoutNegativeZero = samples.filter((sample) => !/:-0[,}]/.test(toJsonString(All, sample)));

describe.each(roots)("%s types", (_, root) => {
  const type = typeIn(root, "t.All");

  test.each([
    [{}, {}],
    [{ printDefaults: true }, { alwaysEmitImplicit: true }],
    [
      { protoNames: true, enumsAsNumbers: true },
      { useProtoFieldName: true, enumAsInteger: true },
    ],
  ])("write what protobuf-es writes, with %j", (options, peerOptions) => {
    expect(withoutNegativeZero.length).toBeGreaterThan(40);
    for (const sample of withoutNegativeZero) {
      const bytes = All.toBinary(sample);
      // Of aliases, protobuf-es takes the last, and protoc the first.
      const expected = es
        .toJsonString(PeerAll, es.fromBinary(PeerAll, bytes), peerOptions)
        .replaceAll('"CRIMSON"', '"RED"');
      expect(normalised(toJsonString(type, type.fromBinary(bytes), options))).toEqual(normalised(expected));
    }
  });

  test("read what protobuf-es writes", () => {
    for (const sample of samples) {
      const bytes = All.toBinary(sample);
      const message = type.fromBinary(bytes);
      const peerMessage = es.fromBinary(PeerAll, bytes);
      expect(equals(type, fromJson(type, es.toJson(PeerAll, peerMessage)), message)).toBe(true);
      expect(equals(type, fromJsonString(type, toJsonString(type, message, { indent: 2 })), message)).toBe(true);
    }
  });

  test("use JSON names, and read either base64 alphabet", () => {
    const Named = typeIn(root, "t.Named");
    const message = fromJsonString(Named, '{"line2":"a","blob":"-_8"}');
    expect(toHex(Named.toBinary(message))).toBe("0a 01 61 12 02 fb ff");
    expect(toJsonString(Named, message)).toBe('{"line2":"a","blob":"+/8="}');
  });

  test("read a Struct", () => {
    const Holder = typeIn(root, "t.Holder");
    expect(toHex(Holder.toBinary(fromJsonString(Holder, '{"s":{"k":true}}')))).toBe("0a 09 0a 07 0a 01 6b 12 02 20 01");
  });

  test.each([
    ["9007199254740993", "9007199254740993"],
    ["-9223372036854775808", "-9223372036854775808"],
    ["9.007199254740993e15", "9007199254740993"],
    ['"9223372036854775807"', "9223372036854775807"],
    ["1000000000e-9", "1"],
  ])("read the 64-bit number %s exactly", (written, value) => {
    expect(`${fromJsonString<any, any>(type, `{"oneInt64":${written}}`).oneInt64}`).toBe(value);
  });

  test("keep keys and fields named like JavaScript's own members", () => {
    const text = '{"named":{"__proto__":{"oneInt32":1},"constructor":{},"toString":{}}}';
    const message: any = fromJsonString(type, text);
    expect(Object.getPrototypeOf(message.named)).toBe(Object.prototype);
    expect(toJsonString(type, message)).toBe(text);
    expect(JSON.stringify(toJson(type, fromJson(type, JSON.parse(text))))).toBe(text);
    expect(thrownBy(() => fromJsonString(type, '{"__proto__":{"x":1}}')).code).toBe("unknown-field");
    const Odd = typeIn(root, "t.Odd");
    const odd = '{"constructor":"a","toString":1,"a\\"é":"b"}';
    expect(toJsonString(Odd, fromJsonString(Odd, odd))).toBe(odd);
    expect(toJsonString(Odd, {})).toBe("{}");
  });
});

test("without Node's Buffer, as in a browser, the results are the same", async () => {
  const message = All.fromBinary(All.toBinary({ children: samples }));
  const text = toJsonString(All, message);
  vi.resetModules();
  vi.doMock("../../src/wire/buffers.js", async (original) => ({
    ...(await original<object>()),
    NodeBuffer: undefined,
    allocate: (size: number) => new Uint8Array(size),
  }));
  const json = await import("tagwire/json");
  const read: any = json.fromJsonString(All, text);
  expect(Buffer.isBuffer(read.children.find((child) => child.oneBytes.length > 0).oneBytes)).toBe(false);
  expect(json.toJsonString(All, read)).toBe(text);
  vi.doUnmock("../../src/wire/buffers.js");
});

describe("reading", () => {
  test.each([
    [
      '{\n "children": [{}, {"oneInt32": 1.5}]}',
      "invalid-value",
      "t.All.children[1].oneInt32",
      2,
      32,
      "not an integer",
    ],
    ['{"named":{"a b":{"nope":1}}}', "unknown-field", 't.All.named["a b"]', 1, 18, '"nope"'],
    ['{"oneUint32":4294967296}', "out-of-range", "t.All.oneUint32", 1, 14, "uint32"],
    ['{"oneInt32":-2147483649}', "out-of-range", "t.All.oneInt32", 1, 13, "int32"],
    ['{"oneUint64":"18446744073709551616"}', "out-of-range", "t.All.oneUint64", 1, 14, "uint64"],
    ['{"oneInt32":1,\r"one_int32":1}', "duplicate-field", "t.All", 2, 1, "one_int32"],
    ['{"byInt32":{"1":"a","1e0":"b"}}', "duplicate-key", "t.All.byInt32", 1, 21, "1e0"],
    ['{"number":0,\r\n"word":""}', "oneof-conflict", "t.All", 2, 1, '"number" and "word"'],
    ['{"color":"BLUE"}', "unknown-enum-value", "t.All.color", 1, 10, "BLUE"],
    ['{"oneString":"\\ud83d"}', "invalid-utf8", "t.All.oneString", 1, 14, "surrogate"],
    ['{"oneString":"😀\ude00"}', "invalid-utf8", "t.All.oneString", 1, 14, "surrogate"],
    ['{"oneString":"\ud83d😀"}', "invalid-utf8", "t.All.oneString", 1, 14, "surrogate"],
    ['{"oneString":"abc', "invalid-json", "t.All.oneString", 1, 14, "unterminated"],
    ["{\u201coneBool\u201d:true}", "invalid-json", "t.All", 1, 2, "a curly quote"],
    ['{"oneBool":\u00a0true}', "invalid-json", "t.All.oneBool", 1, 12, "a no-break space"],
    ['{"oneBool"\uff1atrue}', "invalid-json", "t.All", 1, 11, "a full-width character"],
    ['{"oneBool":\ufefftrue}', "invalid-json", "t.All.oneBool", 1, 12, "a byte-order mark"],
    ["{}\0", "invalid-json", "t.All", 1, 3, "U+0000"],
    ["", "invalid-json", "t.All", 1, 1, "the end of the input"],
  ])("%j is refused with its place", (text, code, path, line, column, words) => {
    const error = thrownBy(() => fromJsonString(All, text));
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ code, path, line, column, message: expect.stringContaining(words) });
  });

  test("skips a leading byte-order mark", () => {
    expect(toJson(All, fromJsonString(All, '\ufeff{"oneBool":true}\r\n'))).toEqual({ oneBool: true });
  });

  test("never takes a wide character for the one that its low byte is", () => {
    expect(toJson(All, fromJsonString(All, '{"oneString":"\u0122\u015c\u0100"}'))).toEqual({
      oneString: "\u0122\u015c\u0100",
    });
    for (const text of ['{"oneInt32":\u0131}', '{"\u016fneBool":true}', `{"oneBytes":"${"A".repeat(99)}\u0141"}`]) {
      expect(() => fromJsonString(All, text)).toThrow(ParseError);
    }
  });

  test.each([" ", "=", "!"])("refuses %j inside long base64", (character) => {
    expect(() => fromJson(All, { oneBytes: `${"A".repeat(50)}${character}${"A".repeat(49)}` })).toThrow(
      "invalid base64",
    );
  });

  test("agrees with JSON.parse on the syntax of damaged text, and throws only ParseError", () => {
    const texts = samples.slice(0, 20).map((sample) => toJsonString(All, sample));
    const edit = fc.tuple(
      fc.constantFrom(...texts),
      fc.nat(),
      fc.nat(2),
      fc.constantFrom(...'{}[]",:\\-.0e \n\0\u0122', "", "null"),
    );
    for (const [text, place, removed, added] of fc.sample(edit, { seed: 2, numRuns: 1500 })) {
      const damaged = text.slice(0, place % text.length) + added + text.slice((place % text.length) + removed);
      const failure = (action) => {
        try {
          action();
        } catch (error) {
          return error;
        }
      };
      const ours: any = failure(() => fromJsonString(All, damaged, { ignoreUnknownFields: true }));
      if (failure(() => JSON.parse(damaged)) || ours) expect(ours, damaged).toBeInstanceOf(ParseError);
      if (ours?.code === "invalid-json") expect(() => JSON.parse(damaged), damaged).toThrow();
    }
  });

  test("reads every double as JSON.parse does", () => {
    const numerals = fc.sample(fc.stringMatching(/^-?(0|[1-9]\d{0,18})(\.\d{1,20})?(e-?\d\d?)?$/), {
      seed: 3,
      numRuns: 3000,
    });
    expect(fromJsonString<any, any>(All, `{"manyDouble":[${numerals}]}`).manyDouble).toEqual(numerals.map(Number));
  });

  test("can ignore unknown keys and enum values", () => {
    const json = { x: [{ y: null }], color: "BLUE", colors: ["BLUE", "RED"] };
    expect(toJson(All, fromJson(All, json, { ignoreUnknownFields: true }))).toEqual({ colors: ["RED"] });
  });

  test("takes parsed values exactly, and refuses what is not JSON", () => {
    const message = fromJson(All, { oneInt64: 2 ** 60, oneUint64: 5n, oneDouble: -0, oneBool: undefined });
    expect(toJsonString(All, message)).toBe('{"oneInt64":"1152921504606846976","oneUint64":"5","oneDouble":-0}');
    expect(toJson(Known, fromJson(Known, { time: new Date(-250) }))).toEqual({ time: "1969-12-31T23:59:59.750Z" });
    for (const value of [NaN, new Map(), undefined, () => 1]) {
      expect(thrownBy(() => fromJson(Known, { value: [value] }))).toMatchObject({
        path: "t.Known.value[0]",
        line: undefined,
      });
    }
    expect(() => fromJsonString(All, Buffer.from("{}") as any)).toThrow("must be a string");
  });

  test("checks required fields unless told not to", () => {
    expect(thrownBy(() => fromJson(Old, { id: 1, next: {} }))).toMatchObject({
      code: "missing-required",
      path: "o.Old.next",
    });
    expect(toJson(Old, fromJson(Old, {}, { partial: true }), { partial: true })).toEqual({});
  });
});

describe("writing", () => {
  test.each([
    [All, { children: [{}, { oneInt32: 1.5 }] }, "invalid-value", "t.All.children[1].oneInt32"],
    [All, { oneUint64: -1n }, "invalid-value", "t.All.oneUint64"],
    [All, { oneString: 0 }, "invalid-value", "t.All.oneString"],
    [All, { oneFloat: 1e39 }, "invalid-value", "t.All.oneFloat"],
    [All, { named: new Map([["a", {}]]) }, "invalid-value", "t.All.named"],
    [All, { byInt32: { x: "" } }, "invalid-value", "t.All.byInt32"],
    [All, { manyString: ["a", null] }, "invalid-value", "t.All.manyString[1]"],
    [All, { child: { number: 1, word: "" } }, "oneof-conflict", "t.All.child"],
    [Old, { id: 1, closed: 2 }, "unknown-enum-value", "o.Old.closed"],
    [Old, {}, "missing-required", "o.Old"],
    [Known, { time: { seconds: 2n ** 40n } }, "out-of-range", "t.Known.time"],
    [Known, { any: { typeUrl: "x/t.Nope" } }, "unknown-type", "t.Known.any"],
    [Known, { any: { typeUrl: "x/t.All", value: Uint8Array.of(8) } }, "truncated", "t.Known.any"],
  ])("case %# is refused with its path, and harms no later call", (type, message, code, path) => {
    const error = thrownBy(() => toJsonString(type, message));
    expect(error).toBeInstanceOf(EncodeError);
    expect(error).toMatchObject({ code, path });
    expect(toJsonString(All, { oneBool: true })).toBe('{"oneBool":true}');
  });

  test("coerces as the binary format does under protobuf.js's defaults", () => {
    const message = { oneInt32: "3", oneUint32: -1, oneBytes: "AQ==", color: "RED", word: "a", number: 1 };
    expect(toJson(typeIn(loaded, "t.All"), message)).toEqual({
      oneInt32: 3,
      oneUint32: 4294967295,
      oneBytes: "AQ==",
      color: "RED",
      number: 1,
    });
  });

  test("gives floats their shortest digits, and lone surrogates U+FFFD", () => {
    const manyFloat = [0.1, 16777216, 3.4028235e38, 1e-45, 0.000001234567].map(Math.fround);
    expect(toJsonString(All, { oneString: "x\ud83d", manyFloat })).toBe(
      '{"oneString":"x\ufffd","manyFloat":[0.1,16777216,3.4028235e+38,1e-45,0.000001234567]}',
    );
  });

  test("writes integers and strings of every length as JSON.stringify does", () => {
    const manyUint32 = [
      ...Array(20000).keys(),
      ...[5, 6, 7, 8, 9].flatMap((power) => [10 ** power - 1, 10 ** power]),
      2 ** 32 - 1,
    ];
    const manyString = [...Array(600).keys()].flatMap((length) =>
      ["", '"', "\n", "é", "😀"].map((last) => "a".repeat(length) + last),
    );
    expect(toJsonString(All, { manyUint32, manyString }) === JSON.stringify({ manyUint32, manyString })).toBe(true);
  });

  test("indents as JSON.stringify does", () => {
    const message = { oneString: '{"a":[,]}\\', child: {}, manyInt32: [1, 2], named: { a: { oneBool: true } } };
    for (const indent of [2, "\t"])
      expect(toJsonString(All, message, { indent })).toBe(JSON.stringify(toJson(All, message), null, indent));
  });

  test("survives a getter that writes JSON", () => {
    const child = {
      get oneString() {
        return toJsonString(All, { oneInt32: 2 });
      },
    };
    expect(toJson(All, { oneInt32: 1, child })).toEqual({ oneInt32: 1, child: { oneString: '{"oneInt32":2}' } });
  });
});

describe("registries", () => {
  const json = { id: 1, "[o.weight]": "5", "[o.tags]": ["a", "b"], "[o.item]": { q: 1 } };

  test.each([
    ["a root", compiled],
    ["a list", ["weight", "tags", "item"].map(extension)],
  ])("%s supplies extensions that a type does not know", (_, registry) => {
    const message = fromJson(BareOld, json, { registry });
    expect(toJson(Old, Old.fromBinary(BareOld.toBinary(message)))).toEqual(json);
    expect(toJson(BareOld, message, { registry })).toEqual(json);
    expect(toJson(BareOld, message)).toEqual({ id: 1 });
  });

  test("a list supplies the type in an Any", () => {
    const type = typeIn(compile(["all.proto"], { includePaths: [folder] }), "t.Known");
    const message = fromJson(type, { any: { id: 1, "@type": "x/o.Old" } }, { registry: [Old] });
    expect(equals(type, message, { any: anyPack(Old, { id: 1 }, "x") })).toBe(true);
    expect(thrownBy(() => toJson(type, message)).code).toBe("unknown-type");
  });
});

describe("limits", () => {
  const nested = (open: string, close: string, levels: number) => `${open.repeat(levels)}{}${close.repeat(levels)}`;

  test("100 levels are read and written, as in the binary format", () => {
    const text = nested('{"child":', "}", 100);
    expect(toJsonString(All, All.fromBinary(All.toBinary(fromJsonString(All, text))))).toBe(text);
  });

  test.each([
    ["messages", All, nested('{"child":', "}", 101)],
    ["skipped values", All, `{"x":${nested("[", "]", 1e5)}}`],
    ["lists in a Value", Known, `{"value":${nested("[", "]", 1e5)}}`],
    ["Anys", Known, `{"any":${nested('{"@type":"x/google.protobuf.Any","value":', "}", 1e4)}}`],
  ])("deeper %s are refused", (_, type, text) => {
    expect(thrownBy(() => fromJsonString(type, text, { ignoreUnknownFields: true })).code).toBe("too-deep");
  });

  test("a cycle is refused", () => {
    const cycle: any = {};
    cycle.child = cycle;
    expect(thrownBy(() => toJson(All, cycle)).code).toBe("too-deep");
    expect(thrownBy(() => fromJson(All, cycle)).code).toBe("too-deep");
  });

  // Quadratic work on input of this size would outlast the test's time limit.
  test("long digit strings and huge maps are handled", () => {
    const zeros = "0".repeat(2e6);
    expect(toJson(All, fromJsonString(All, `{"oneInt64":1${zeros}e-2000000,"oneDouble":0.5${zeros}}`))).toEqual({
      oneInt64: "1",
      oneDouble: 0.5,
    });
    for (const field of ["oneInt32", "oneUint64", "oneDouble"]) {
      const error = thrownBy(() => fromJsonString(All, `{"${field}":1${zeros}}`));
      expect([error.code, error.message.length < 300]).toEqual(["out-of-range", true]);
    }
    expect(() => fromJsonString(All, `{"oneInt64":1${zeros}x}`)).toThrow(ParseError);
    const text = `{"byString":{${Array.from({ length: 1e5 }, (_, i) => `"k${i}":"é"`)}}}`;
    expect(toJsonString(All, fromJsonString(All, text)) === text).toBe(true);
  });
});
