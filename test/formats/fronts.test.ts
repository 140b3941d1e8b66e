import peer from "protobufjs";
import peerJson from "protobufjs/ext/protojson.js";
import peerText from "protobufjs/ext/textformat.js";
import protojson from "tagwire/ext/protojson";
import textformat from "tagwire/ext/textformat";
import { expect, test } from "vitest";
import { fromHex } from "../support/hex.js";
import { thrownBy } from "../support/thrown.js";
import { compiled, FILES, folder, loaded, typeIn } from "./schemas.js";

const peerRoot = peer.loadSync(FILES.map((file) => `${folder}/${file}`)).resolveAll();
const both = (name: string) => [typeIn(loaded, name), typeIn(peerRoot, name)];

test("the fronts have protobuf.js's members", () => {
  expect(Object.keys(protojson)).toEqual(Object.keys(peerJson));
  expect(Object.keys(textformat)).toEqual(Object.keys(peerText));
});

test.each([
  [
    "t.All",
    {
      oneInt32: 0,
      oneInt64: "-5",
      oneUint64: 7,
      oneFloat: 0.1,
      oneDouble: "NaN",
      color: "RED",
      manyBool: [true],
      maybe: 0,
    },
  ],
  [
    "t.All",
    { bySint64: { "-3": "a" }, byBool: { true: "b" }, named: { a: { one_string: "é" } }, word: "", child: null },
  ],
  [
    "t.Known",
    {
      duration: "1.5s",
      time: "2020-01-02T03:04:05.006+01:00",
      mask: "aB,c",
      count: "0",
      struct: { a: [1, null] },
      value: "x",
    },
  ],
  ["o.Old", { part: { x: 1 }, closed: "ONE", "[o.weight]": "3" }],
])("protojson reads and writes %s as protobuf.js does: %j", (name, json) => {
  const [type, peerType] = both(name);
  const message = protojson.fromJson(type, json);
  const peerMessage = peerJson.fromJson(peerType, json);
  expect(Object.keys(message).sort()).toEqual(Object.keys(peerMessage).sort());
  expect(message).toMatchObject(structuredClone(peerMessage));
  expect(protojson.toJson(type, message)).toEqual(peerJson.toJson(peerType, peerMessage));
});

test.each([
  [
    "t.All",
    'one_int64: -5 one_float: 0.1 many_double: [1e21, 1e-7, -0, inf, nan] one_string: "é\'\\"\\n" colors: [RED, 9] child {}',
  ],
  [
    "t.All",
    'by_int32 { key: 9 value: "a" } by_int32 { key: 10 } by_sint64 { key: -3 } named { key: "a" value { maybe: 0 } }',
  ],
  ["t.Known", "any { [type.googleapis.com/t.All] { one_int32: 1 } }"],
  ["o.Old", "id: 1 Part { x: 1 } [o.tags]: 'a' last: 2"],
  ["t.All", ""],
])("textformat reads and writes %s as protobuf.js does: %s", (name, text) => {
  const [type, peerType] = both(name);
  const message = textformat.fromText(type, text);
  const peerMessage = peerText.fromText(peerType, text);
  expect(type.toObject(message)).toEqual(peerType.toObject(peerMessage));
  expect(textformat.toText(type, message)).toBe(peerText.toText(peerType, peerMessage));
});

test("textformat writes a zero that is set, as protobuf.js does", () => {
  const [type, peerType] = both("t.All");
  const message = { oneInt32: 0, oneString: "", color: "RED" };
  expect(textformat.toText(type, message)).toBe(peerText.toText(peerType, message));
});

test("textformat writes unknown fields on request, down to its limit", () => {
  const Empty = typeIn(compiled, "o.Empty");
  const message = Empty.fromBinary(fromHex("0a 02 08 01"));
  expect([textformat.toText(Empty, message), textformat.toText(Empty, message, { unknowns: true })]).toEqual([
    "",
    "1 {\n  1: 1\n}",
  ]);
  textformat.unknownRecursionLimit = 0;
  expect(textformat.toText(Empty, message, { unknowns: true })).toBe('1: "\\010\\001"');
});

test("errors are of protobuf.js's classes", () => {
  expect(thrownBy(() => protojson.fromJsonString(both("t.All")[0], "{"))).toBeInstanceOf(SyntaxError);
  expect(thrownBy(() => textformat.toText({} as any, {}))).toBeInstanceOf(TypeError);
});

test("methods appear on types only once installed", () => {
  const [type] = both("t.All");
  expect([type.toJson, type.toText]).toEqual([undefined, undefined]);
  protojson.install();
  textformat.install();
  expect(type.toText(type.fromJsonString('{"oneInt32":1,"x":2}', { ignoreUnknownFields: true }))).toBe("one_int32: 1");
  expect(type.toJsonString(type.fromText("one_int32: 1"))).toBe('{"oneInt32":1}');
});
