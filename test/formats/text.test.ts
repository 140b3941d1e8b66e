import fc from "fast-check";
import { EncodeError } from "tagwire";
import { fromText, ParseError, toText } from "tagwire/text";
import { anyPack, equals } from "tagwire/wkt";
import { describe, expect, test } from "vitest";
import { fromHex } from "../support/hex.js";
import { protoc } from "../support/protoc.js";
import { thrownBy } from "../support/thrown.js";
import { samples } from "./samples.js";
import { All, BareOld, compiled, FILES, folder, Known, Old, roots, typeIn } from "./schemas.js";

const ask = (flag: string, input: Uint8Array | string) => protoc([flag, "-I.", ...FILES], { cwd: folder, input });
const decoded = (name: string, bytes: Uint8Array) => ask(`--decode=${name}`, bytes).stdout.toString();

describe.each(roots)("%s types", (_, root) => {
  const type = typeIn(root, "t.All");
  const bytes = All.toBinary({ children: samples });
  const text = decoded("t.All", bytes);

  test("write what protoc --decode writes", () => {
    expect(toText(type, type.fromBinary(bytes))).toBe(text);
  });

  test("read what protoc --decode writes", () => {
    expect(equals(type, fromText(type, text), type.fromBinary(bytes))).toBe(true);
  });
});

test("writes floats and doubles with protoc's digits", () => {
  const random = Buffer.from(fc.sample(fc.noBias(fc.nat(255)), { seed: 4, numRuns: 16000 }));
  const halves = Array.from({ length: 400 }, (_, i) => (2 * i + 1000001) / 2 ** (i % 40));
  const manyFloat = [...new Float32Array(new Uint8Array(random).buffer), ...halves, 1e-5, 1e-4, 999999, 1e6];
  const message = {
    manyFloat,
    manyDouble: [...new Float64Array(new Uint8Array(random).buffer), ...halves, 1e15, 1e14],
  };
  expect(toText(All, message)).toBe(decoded("t.All", All.toBinary(message)));
});

test("writes groups, extensions and message sets as protoc does, known to the type or from a registry", () => {
  const text = 'id: 1 Part { x: 2 } last: 3 [o.tags]: ["a", "b"] [o.weight]: 4 [o.item] {} bag { [o.Item] { q: 5 } }';
  const bytes = ask("--encode=o.Old", text).stdout;
  const expected = decoded("o.Old", bytes);
  expect(expected).toContain("[o.Item]");
  expect(toText(Old, Old.fromBinary(bytes))).toBe(expected);
  expect(toText(BareOld, BareOld.fromBinary(bytes), { registry: compiled })).toBe(expected);
  expect(decoded("o.Old", BareOld.toBinary(fromText(BareOld, text, { registry: compiled })))).toBe(expected);
});

test("writes unknown fields as protoc does", () => {
  const Empty = typeIn(compiled, "o.Empty");
  let deep = fromHex("08 01");
  for (let level = 0; level < 13; level++) deep = Buffer.concat([Buffer.of(10, deep.length), deep]);
  const payloads = fc.sample(fc.array(fc.constantFrom(0, 1, 2, 8, 10, 11, 12, 13, 0x80, 0xff), { maxLength: 7 }), {
    seed: 5,
    numRuns: 2000,
  });
  const bytes = Buffer.concat([
    fromHex("10 ff ff ff ff ff ff ff ff ff 01  1d 01 00 00 80  21 01 02 03 04 05 06 07 08  2b 08 01 2c"),
    deep,
    ...payloads.map((payload) => Buffer.of(10, payload.length, ...payload)),
  ]);
  expect(toText(Empty, Empty.fromBinary(bytes))).toBe(decoded("o.Empty", bytes));
  expect(toText(Empty, Empty.fromBinary(bytes), { omitUnknownFields: true })).toBe("");
});

test("expands an Any on request, where it can", () => {
  const message = { any: anyPack(All, { oneInt32: 1 }) };
  const text = toText(Known, message, { expandAny: true });
  expect(text).toBe("any {\n  [type.googleapis.com/t.All] {\n    one_int32: 1\n  }\n}\n");
  expect(decoded("t.Known", ask("--encode=t.Known", text).stdout)).toBe(toText(Known, message));
  for (const typeUrl of ["x/t.Nope", "x] y [/t.All"]) {
    expect(toText(Known, { any: { typeUrl } }, { expandAny: true })).toBe(`any {\n  type_url: "${typeUrl}"\n}\n`);
  }
});

// biome-ignore format: a table
test.each([
  "one_int32: - 0x10; one_uint32: 010,", "one_int32: 1.0", "one_int32: 1f", "one_int32: [1]", "one_int32 1", "one_uint32: -0",
  "one_int64: -9223372036854775808", "one_int64: 9223372036854775808", "one_int32: 0 one_int32: 1", "maybe: 0 maybe: 0",
  "many_float: [1f, .5, 1., -inF, 1e50]", "one_float: 0x10", "one_float: 010", "one_float: 1e", "many_int32: [1,]", "many_int32: []",
  "many_bool: [t, True, 1, 0x0, f]", "one_bool: TRUE", "one_bool: 2", "colors: [CRIMSON, -5, 9]", "color: BLUE", "color: -RED",
  "one_string: 'a' \"b\" # c\n '\\x41\\101\\u00e9\\U0001F600'", "one_string: '\\q'", "one_string: 'a\nb'", "one_bytes: '\\377é'",
  "child < child: {} >", "child { >", "child {}}", "children [{}, <>]", "number: 0 word: ''", "oneInt32: 1", "1: 1", "// no",
  "by_int32 { value: 'a' }", "by_sint64: [{ key: -3 }]", "named { key: 'a' }", "by_int32 { key: 1 x: 1 }",
])("judges %j as protoc does", (text) => {
  const { ok, stdout } = ask("--encode=t.All", text);
  if (ok) expect(toText(All, fromText(All, text))).toBe(toText(All, All.fromBinary(stdout)));
  else expect(() => fromText(All, text)).toThrow(ParseError);
});

test.each([
  [
    All,
    "children {}\r\nchildren { one_int32: x }",
    "invalid-value",
    "t.All.children[1].one_int32",
    2,
    23,
    "an integer",
  ],
  [All, "named { key: 'a b'\rvalue { nope: 1 } }", "unknown-field", 't.All.named["a b"]', 2, 9, '"nope"'],
  [All, "one_string: \u201ca\u201d", "invalid-text", "t.All.one_string", 1, 13, "a curly quote"],
  [All, "\ufeffone_bool:\u00a0true", "invalid-text", "t.All.one_bool", 1, 10, "a no-break space"],
  [All, "one_bool: true\uff1b", "invalid-text", "t.All", 1, 15, "a full-width semicolon"],
  [All, "one_string: '\\xe9'", "invalid-utf8", "t.All.one_string", 1, 13, "invalid UTF-8"],
  [All, "child {", "invalid-text", "t.All.child", 1, 8, "the end of the input"],
  [All, `one_int64: 1${"0".repeat(2e6)}`, "out-of-range", "t.All.one_int64", 1, 12, "int64"],
  [Old, "id: 1 next { }", "missing-required", "o.Old.next", 1, 14, '"id"'],
  [Old, "closed: 2", "unknown-enum-value", "o.Old.closed", 1, 9, "o.Closed"],
])("fault %# is reported with its place", (type, text, code, path, line, column, words) => {
  const error = thrownBy(() => fromText(type, text));
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({ code, path, line, column, message: expect.stringContaining(words) });
});

test("refuses to write a value that does not fit, with its path", () => {
  const error = thrownBy(() => toText(All, { named: { a: { manyInt32: [1, "2"] } } }));
  expect(error).toBeInstanceOf(EncodeError);
  expect(error).toMatchObject({ code: "invalid-value", path: "t.All.named.a.many_int32[1]" });
  expect(thrownBy(() => toText(All, { number: 1, word: "" })).code).toBe("oneof-conflict");
});

test("skips reserved names, and on request unknown ones", () => {
  expect(toText(Old, fromText(Old, "gone: [1, -inf] gone { a: 'b' [c.d] < > }", { partial: true }))).toBe("");
  expect(toText(Old, fromText(Old, "x: 1 7 { y: Z } id: 1", { ignoreUnknownFields: true }))).toBe("id: 1\n");
});

test("long values, which are escaped in pieces, agree with protoc", () => {
  const message = { oneString: 'é中"\n😀'.repeat(3000), oneBytes: Uint8Array.from({ length: 20000 }, (_, i) => i) };
  const text = decoded("t.All", All.toBinary(message));
  expect(toText(All, message)).toBe(text);
  expect(equals(All, fromText(All, text), message)).toBe(true);
});

test("keeps a map key named __proto__", () => {
  const { named } = fromText<any, any>(All, "named { key: '__proto__' value { one_int32: 1 } }");
  expect([Object.keys(named), Object.getPrototypeOf(named)]).toEqual([["__proto__"], Object.prototype]);
});

test("limits nesting, also of skipped fields and of cycles", () => {
  const nested = (name: string, levels: number) => `${name}{`.repeat(levels) + "}".repeat(levels);
  expect(toText(All, fromText(All, nested("child", 100))).replace(/\s/g, "")).toBe(nested("child", 100));
  for (const text of [nested("child", 101), nested("x", 1e5)]) {
    expect(thrownBy(() => fromText(All, text, { ignoreUnknownFields: true })).code).toBe("too-deep");
  }
  const cycle: any = {};
  cycle.child = cycle;
  expect(thrownBy(() => toText(All, cycle)).code).toBe("too-deep");
});

test("damaged text gives a message that encodes, or a ParseError", () => {
  const texts = samples.slice(0, 10).map((sample) => toText(All, sample).slice(0, 600));
  const edit = fc.tuple(
    fc.constantFrom(...texts),
    fc.nat(600),
    fc.nat(600),
    fc.constantFrom(..."{}[]<>\"',:;\\-.0xe#/ \n\0\ud800"),
  );
  for (const [text, from, to, added] of fc.sample(edit, { seed: 6, numRuns: 1500 })) {
    try {
      All.toBinary(fromText(All, text.slice(0, from) + added + text.slice(to), { ignoreUnknownFields: true }));
    } catch (error) {
      expect(error).toBeInstanceOf(ParseError);
    }
  }
});

test("indent is a number of spaces, or text", () => {
  const message = { any: { typeUrl: "a" } };
  expect(toText(Known, message, { indent: 4 })).toBe('any {\n    type_url: "a"\n}\n');
  expect(toText(Known, message, { indent: "\t" })).toBe('any {\n\ttype_url: "a"\n}\n');
});

test.each([toText, fromText, anyPack])("%o says so when the type is left out", (call) => {
  expect(() => Reflect.apply(call, null, [Known.create()])).toThrow("the first argument must be a message type");
});
