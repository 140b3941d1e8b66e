import { readFileSync } from "node:fs";
import fc from "fast-check";
import protobufjs from "protobufjs";
import tagwire from "tagwire";
import { describe, expect, test } from "vitest";
import { googleSchemas, PARSE_OPTIONS, parsed } from "./compare.mjs";

const PROTO3 = 'syntax = "proto3";';
const EDITION = 'edition = "2023";';

const expectSame = (source: string, options?: object) =>
  expect(parsed(tagwire, source, options), source).toBe(parsed(protobufjs, source, options));
const expectSameResult = (probe) => expect(probe(tagwire)).toEqual(probe(protobufjs));

function errorOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return undefined;
}

const ACCEPTED = [
  "",
  'option a = 1; package p.q; option b = 2; import "a"; import public "b"; import weak "c"; message M {}',
  'edition = "2024"; import option "x"; export message M { local enum E { A = 0; } } local enum F { B = 0; }',
  `${PROTO3} import option "x"; export message M {}`,
  'edition = "2026"; message M { reserved a, b; }',
  'option x = 1 syntax = "pro" "to3"; message M;',
  `${PROTO3} message M { optional int32 a_b = 1 [deprecated = true]; oneof o_o { option (x) = 1; int32 c_d = 3; }
    map<string, M> m_m = 4 [(a) = 1]; int32 X_y = 5 [json_name = "q"]; int32 line_2 = 6; int32 _z__y_ = 7; }
    extend M { optional int32 e_x = 9; int32 f = 10; }`,
  "message M { optional group foo_bar = 1 { required int32 a = 1; } repeated group TwoWords = 2; }",
  'message M { extensions 1, 5 to 9, 100 to max [(a) = 1]; reserved 2, 3 to 4, "a"; }',
  'enum E { A = 0; reserved 1 to max, -4; reserved "x"; }',
  "message M { optional int32 a = max; optional int32 b = 0; optional int32 c = 010; optional a . b d = 0x10; }",
  "enum E { A = max; B = -0x10; C = -010; D = -0; }",
  "enum E { A = 0 [(a) = 1, (b).c = { d: 1 }, features.x = Y]; B = 0; C = 1 { option (z) = 1; } option allow_alias = true; }",
  "message M { optional int32 a = 1 { option (a) = 1; }; reserved 1; service S {} }",
  `service S { option (a) = 1; rpc B(A) returns (B); message N {} rpc A(stream .a.B) returns (stream C) {
    option (h) = { get: "/x" more { post: "a" } more { post: "b" } }; option (s) = "a"; option (s) = "b"; }; }`,
  "option (r) = { v: 1 v: 2 v: [3, 4] x: [] y: [{ a: 1 }, { a: 2 }] z {} z {} w 1, u [{ b: 1 }]; };",
  "option (a).b.c = 1; option (a).b.d = 2; option (a).b.c = 3; option (a).e = { f: 1 }; option (.x.y) = FOO;",
  "option a.b = 2; option (a).(b.c).d = 1; option a.(b) = 1; option (e) = { f: 1 }; option (e).g = 2;",
  "option (r) = { [a.b]: 1 [host.example/x.Y] { z: 1 } };",
  "option (r) = { __proto__: 1 constructor: 2 prototype { a: 1 } toString: 3 }; option __proto__ = 1;",
  `option (v) = { a: TRUE b: True c: inf d: -inf e: nan f: NAN g: Inf h: 1e3 i: -0 j: 0xFFFFFFFFFFFFFFF0 k: .5 l: a.b
    m: FALSE o: -nan p: 08 q: 1. r: infinity };`,
  String.raw`option a = "\a\b\f\n\r\t\v\0\\\?\'\"\x41\101\377\q" 'x';`,
  'option a = "two\nlines";\u00a0message\u3000M {}',
  `${EDITION} option features.field_presence = IMPLICIT; option features.(pb.cpp).x = 1; package p;
    message M { option features = { json_format: ALLOW }; int32 a = 1 [features.field_presence = EXPLICIT]; }
    enum E { option features.enum_type = OPEN; A = 0; } service S {} extend M { int32 x = 5; }
    option features.enum_type = CLOSED;`,
];

const REFUSED = [
  "package a; package b;",
  "package .a;",
  'message A {} syntax = "proto3";',
  'edition = "2025";',
  'syntax = "2";',
  "syntax = proto3;",
  `${EDITION} import option "x";`,
  `${EDITION} export message M {}`,
  `${EDITION} message M { optional int32 a = 1; }`,
  `${EDITION} message M { group G = 1 {} }`,
  `${EDITION} message M { reserved "a"; }`,
  `${PROTO3}\nmessage M {\n required int32 a = 1; }`,
  "message M { int32 a = 1; }",
  "message M { reserved a; }",
  "message M { map<float, string> a = 1; }",
  "message M { optional int32 a = 1 }",
  "message M { optional int32 a = -1; }",
  "message M { optional int32 a = 1.5; }",
  "message M { option a = 1 }",
  "message M { optional int32 a = 1; optional int32 b = 1; }",
  "message M { optional int32 a = 1; optional int32 a = 2; }",
  `${PROTO3} message M { int32 a_b = 1; int32 aB = 2; }`,
  "message M { reserved 1; optional int32 a = 1; }",
  'message M { reserved "a"; optional int32 a = 1; }',
  "message M {} enum M {}",
  "message $a {}",
  `${PROTO3} message M {`,
  "extend M { map<string, string> a = 1; }",
  "enum E { A = 0; B = 0; }",
  "enum E { A = 0; A = 1; }",
  "service S { rpc A(stream) returns (B); }",
  "option a = -foo;",
  "option a = [1];",
  "option (a) = { b: 1",
  "option (a) = { b: [1, ] };",
  'import "a',
  "/* a",
  "}",
  `${"message M {".repeat(33)}${"}".repeat(33)}`,
];

describe("parse", () => {
  test.each(ACCEPTED)("%s", (source) => {
    for (const keepCase of [false, true]) expectSame(source, { keepCase });
  });

  test.each(REFUSED)("refuses %s in the same words", (source) => {
    const { message } = errorOf(() => protobufjs.parse(source));
    const error = errorOf(() => tagwire.parse(source));
    expect(error).toBeInstanceOf(tagwire.TagwireError);
    expect(error.message.slice(0, message.length)).toBe(message);
  });

  test("a sample of Google's schemas", () => {
    const files = googleSchemas().filter((_, index) => index % 40 === 0);
    expect(files.length).toBeGreaterThan(150);
    for (const [index, file] of files.entries()) expectSame(readFileSync(file, "utf8"), PARSE_OPTIONS[index % 4]);
  });

  test("comments of every kind, above and after every kind of declaration", () => {
    const lines = [
      ...["message M {", "optional int32 a = 1;", "optional int32 b =", "2;", "map<bool, M> c = 3 [", "x = 1];"],
      ...["oneof o {", "bool d = 4;", "}", "optional group G = 5 {", "}", "}", "enum E {", "A = 0;", "B = 1;", "}"],
      ...["service S {", "rpc A(B) returns (C);", "rpc D(B)", "returns (C) {}", "}"],
    ];
    const above = [
      "",
      "\n",
      "// #\n",
      "/// #\n",
      "  // #\n  //\n  //* # \n",
      "/** # */\n",
      "/*\n * #\n **#\n\n / #\n **/\n",
      "/**/\n",
    ];
    const after = ["", "", " // #", " /// #", " ///", " /** # */", " /* # */"];
    const line = fc.tuple(fc.constantFrom(...above), fc.constantFrom(...above), fc.constantFrom(...after));
    const layout = fc.array(line, { minLength: lines.length, maxLength: lines.length });
    fc.assert(
      fc.property(
        layout,
        fc.constantFrom(...PARSE_OPTIONS),
        fc.constantFrom("\n", "\r\n"),
        (gaps, options, lineEnd) => {
          let count = 0;
          let source = gaps.map(([first, second, last], i) => `${first}${second}${lines[i]}${last}\n`).join("");
          // protobuf.js loses a doc comment on the line below a plain trailing one.
          if (!options.alternateCommentMode) source = source.replace(/(?<=\S) \/\/ #/g, "");
          expectSame(source.replace(/#/g, () => `c${count++}`).replaceAll("\n", lineEnd), options);
        },
      ),
      { seed: 1, numRuns: 400 },
    );
  });

  test("a given root, parse.filename, parse.defaults and a Buffer", () => {
    expectSameResult(({ parse, Root }) => {
      const root = new Root();
      parse.filename = "a.proto";
      parse.defaults.keepCase = true;
      const result = parse(Buffer.from("message A { optional int32 a_b = 1; }"), root);
      parse.defaults.keepCase = false;
      parse("message B { optional int32 a_b = 1; }", root);
      return [result.root === root, root.A.filename, root.B.filename, parse.filename, JSON.stringify(root)];
    });
  });
});

describe("tokenize", () => {
  test.each([
    String.raw`a.b -1 "x\ny\"" '' a/b a//c`,
    'a"b"c\n\n/ x',
    "\ufeffa<b>+-*@ /*\n*/ c // d\n",
    "/// a\nb; /// c\n/** d\n * e */\nf; // g\n// h\n// i\nj",
  ])("%j", (source) => {
    for (const alternate of [false, true]) {
      expectSameResult((library) => {
        const tokens = library.tokenize(source, alternate);
        const seen = [];
        for (let token = tokens.next(); token !== null; token = tokens.next()) {
          seen.push([token, tokens.line, tokens.cmnt(), token === ";" && tokens.cmnt(tokens.line)]);
        }
        return [seen, tokens.line];
      });
    }
  });

  test("peek, push and skip", () => {
    expectSameResult((library) => {
      const { next, peek, push, skip } = library.tokenize("a b c");
      const results = [push("x"), push("y"), next(), peek(), next(), peek(), push("z"), next(), next()];
      return [results, skip("q", true), skip("b"), errorOf(() => skip("q")).message.split(" at ")[0], next(), peek()];
    });
  });

  test.each(['"abc', "\n/* a", "/"])("refuses %j", (source) => {
    expectSameResult((library) => {
      const { next } = library.tokenize(source);
      return errorOf(() => [next(), next()]).message.split(" at ")[0];
    });
  });

  test("unescape", () => {
    expectSameResult((library) => library.tokenize.unescape(String.raw`\a\b\0\n\r\t\\\"\'\x41\101\q`));
  });
});

test("common holds the same descriptors", () => {
  const files = Object.keys(protobufjs.common).filter((key) => key !== "get");
  expect(files).toHaveLength(7);
  for (const file of [...files, "none.proto"]) expectSameResult((library) => library.common.get(file));
});

test.each([
  ...["", "a", "a/../../b", "/../a", "./a//b/./c/", "a/..", "..", "/", "//host/a", "a\\b/c"],
  ...["C:\\a\\..\\..\\b", "\\\\host\\share\\a", "http://host.example/a/../b//c?d=/e", "file:///a/b"],
])("util.path on %j", (path) => {
  expectSameResult(({ util: { path: paths } }) => [
    paths.isAbsolute(path),
    paths.normalize(path),
    paths.resolve("o/f.proto", path),
    paths.resolve(`${path}/d/f.proto`, "x/../y.proto"),
  ]);
});
