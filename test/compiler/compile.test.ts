import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Enum, type Service, util } from "tagwire";
import { CompileError, check, compile, compileDescriptorSet, formatDiagnostic, readOption } from "tagwire/compiler";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { protoc } from "../support/protoc.js";
import { askProtocFor, readerOf } from "./judge.js";

const hex = (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString("hex");
const compileText = (text: string | Uint8Array, options = {}) =>
  compile("a.proto", { readFile: readerOf({ "a.proto": text }), ...options });
const checkText = (text: string | Uint8Array, others = {}) =>
  check("a.proto", { readFile: readerOf({ "a.proto": text, ...others }) });
const P3 = 'syntax = "proto3";\n';

describe("the tree", () => {
  test.each([
    [
      `syntax = "proto2"; enum E { A = 1; B = 2; } message M { optional group Extra = 1 { optional sint64 n = 1; }
       repeated E e = 2; repeated int32 p = 3 [packed = true]; optional Extra plain = 4; extensions 9; }
       extend M { optional string note_text = 9; }`,
      'Extra { n: -3 } e: [A, B] p: [1, 2] plain { n: 1 } [note_text]: "x"',
      { extra: { n: -3n }, e: [1, 2], p: [1, 2], plain: { n: 1n }, ".noteText": "x" },
    ],
    [
      `${P3} message M { optional int32 zero = 1; int32 gone = 2; repeated uint64 big_list = 3; map<int64, M> m = 4; }`,
      "zero: 0 gone: 0 big_list: [18446744073709551615] m { key: -5 value {} }",
      { zero: 0, gone: 0, bigList: [2n ** 64n - 1n], m: { "-5": {} } },
    ],
    [
      `edition = "2023"; option features.field_presence = IMPLICIT; option features.message_encoding = DELIMITED;
       message M { int32 a = 1; int32 b = 2 [features.field_presence = EXPLICIT]; M c = 3; map<bool, M> d = 4;
       repeated int32 e = 5 [features.repeated_field_encoding = EXPANDED]; }`,
      "a: 0 b: 0 c { a: 1 } d { key: true value { a: 1 } } e: [1, 2]",
      { a: 0, b: 0, c: { a: 1 }, d: { true: { a: 1 } }, e: [1, 2] },
    ],
  ])("encodes as protoc does: %#", (schema, text, message) => {
    const { stdout } = protoc(["-I.", "--encode=M", "a.proto"], { cwd: scratch({ "a.proto": schema }), input: text });
    expect(hex(compileText(schema).lookupType("M").toBinary(message))).toBe(hex(stdout));
  });

  test("has the modern defaults", () => {
    const schema = `${P3} message M { int64 a_b = 1; int64 c = 2 [jstype = JS_STRING]; int32 d = 3; }`;
    const bytes = Buffer.from("080710072001", "hex");
    const M = compileText(schema).lookupType("M");
    expect(M.fromBinary(bytes)).toMatchObject({ aB: 7n, c: "7" });
    expect(hex(M.toBinary(M.fromBinary(bytes)))).toBe(hex(bytes));
    expect(() => M.toBinary({ d: 1.5 })).toThrow(/M\.d/);
    expect(compileText(schema, { longs: "number", keepCase: true }).lookupType("M").fromBinary(bytes).a_b).toBe(7);
  });

  test("keeps a name as it is where camel case would take another's", () => {
    const M = compileText('syntax = "proto2"; message M { optional int32 a_b = 1; optional int32 aB = 2; }').lookupType(
      "M",
    );
    expect(Object.keys(M.fields)).toEqual(["a_b", "aB"]);
  });

  test("has exact defaults", () => {
    const message = compileText(`syntax = "proto2"; enum E { A = 1; B = 2; } message M {
      optional uint64 n = 1 [default = 0xFFFFFFFFFFFFFFF0]; optional bytes b = 2 [default = "\\377a"];
      optional double d = 3 [default = -inf]; optional E e = 4 [default = B]; optional string s = 5 [default = "\\u00e9\\n"]; }`)
      .lookupType("M")
      .create();
    expect([message.n, hex(message.b), message.d, message.e, message.s]).toEqual([
      2n ** 64n - 16n,
      "ff61",
      -Infinity,
      2,
      "é\n",
    ]);
  });

  test("has comments on request", () => {
    const schema = `${P3}\n/**\n * A pet.\n * Two lines.\n */\nmessage M {\n int32 a = 1; // After.\n}\nenum E {\n // First.\n A = 0; }`;
    const root = compileText(schema, { comments: true });
    const comments = [
      root.lookupType("M").comment,
      root.lookupType("M").fields.a.comment,
      root.lookupEnum("E").comments.A,
    ];
    expect(comments).toEqual(["A pet.\nTwo lines.", "After.", "First."]);
  });
});

describe("custom options", () => {
  const root = compile("a.proto", {
    readFile: readerOf({
      "rules.proto": `${P3} package r; import "google/protobuf/descriptor.proto"; import "google/protobuf/any.proto";
        enum Level { LOW = 0; HIGH = 1; }
        message Rule { repeated uint64 max_values = 1; Level level = 2; Rule inner = 3; google.protobuf.Any extra = 4; bytes raw = 5; }
        extend google.protobuf.FieldOptions { Rule rule = 5000; repeated string tags = 5001; }
        extend google.protobuf.EnumValueOptions { float weight = 5000; }
        extend google.protobuf.FileOptions { bool stable = 5000; }
        extend google.protobuf.MethodOptions { Rule call = 5000; }`,
      "a.proto": `${P3} package r.shop; import "rules.proto"; option (stable) = true;
        message M {
          int32 a = 1 [(rule) = { max_values: [1, 18446744073709551615] extra { [type.googleapis.com/r.Rule] { level: HIGH } } },
                       (rule).inner.level = HIGH, (tags) = "x", (r.tags) = "y", (rule).raw = "\\xff"];
          int32 b = 2 [(tags) = "z"];
        }
        enum E { A = 0 [(weight) = 0.1]; }
        service S { rpc Get(M) returns (M) { option (call) = {}; } }`,
    }),
  });
  const { a, b } = root.lookupType("M").fields;

  test("read as the messages and values of their types", () => {
    const rule: any = readOption(a, "r.rule");
    expect(rule).toBeInstanceOf(root.lookupType("Rule").ctor);
    expect([rule.maxValues, rule.inner.level, hex(rule.raw)]).toEqual([[1n, 2n ** 64n - 1n], 1, "ff"]);
    expect(root.lookupType("Rule").fromBinary(rule.extra.value).level).toBe(1);
    expect(readOption(a, "r.tags")).toEqual(["x", "y"]);
    expect(readOption(root.lookup("E") as Enum, "r.weight", "A")).toBe(Math.fround(0.1));
    expect(readOption(root, "r.stable", "a.proto")).toBe(true);
    expect(readOption((root.lookup("S") as Service).methods.Get, "r.call")).toMatchObject({ maxValues: [] });
  });

  test("tell an option that is not set from one that does not exist", () => {
    expect(readOption(b, "r.rule")).toBeUndefined();
    expect(() => readOption(b, "r.rul")).toThrow('"r.rul" is not an extension of google.protobuf.FieldOptions');
  });

  test("are in `options` too, as JSON can hold them", () => {
    expect(a.options).toMatchObject({
      "(r.rule).max_values": [1, "18446744073709551615"],
      "(r.rule).inner.level": "HIGH",
      "(r.rule).raw": "/w==",
      "(r.tags)": ["x", "y"],
    });
    expect(root.lookupEnum("E").valuesOptions).toEqual({ A: { "(r.weight)": 0.1 } });
  });
});

describe("finding files", () => {
  const folder = scratch({
    "first/dep.proto": `${P3} message First {}`,
    "second/dep.proto": `${P3} message Second {}`,
    "second/api/one.proto": `${P3} message One {}`,
    "second/api/two.proto": `${P3} import "api/one.proto"; import "dep.proto"; message Two { One one = 1; }`,
    "мои схемы/a.proto": `${P3} import "b.proto"; message A { B b = 1; }`,
    "мои схемы/b.proto": `${P3} message B {}`,
  });
  const includePaths = [join(folder, "first"), join(folder, "second")];
  const codes = (file: string, paths = includePaths) => check(file, { includePaths: paths }).map(({ code }) => code);

  test("takes the first include path that has an import, and reads each file once, however it is named", () => {
    const root = compile(["api/two.proto", join(folder, "second/api/one.proto"), "api\\one.proto"], { includePaths });
    expect(root.files).toEqual(["api/one.proto", "dep.proto", "api/two.proto"]);
    expect([!!root.get("First"), !!root.get("Second")]).toEqual([true, false]);
  });

  test("refuses a file that is hidden by another, outside the include paths, or missing", () => {
    expect(codes(join(folder, "second/dep.proto"))).toEqual(["shadowed-file"]);
    expect(codes(join(folder, "мои схемы/b.proto"))).toEqual(["outside-include-paths"]);
    expect(codes("api")).toEqual(["file-not-found"]);
  });

  test("without include paths, finds imports beside a file that is outside the working folder", () => {
    expect(compile(join(folder, "мои схемы/a.proto")).files).toEqual(["b.proto", "a.proto"]);
  });

  test("takes readFileSync as readFile, and refuses a promise", () => {
    expect(compile("api/two.proto", { includePaths, readFile: readFileSync }).files).toHaveLength(3);
    expect(() => compile("a.proto", { readFile: (async () => P3) as any })).toThrow("must give text or bytes at once");
  });

  test("maps a prefix to a folder", () => {
    expect(compile("v/dep.proto", { includePaths: [`v=${includePaths[1]}`] }).lookupType("Second").filename).toBe(
      "v/dep.proto",
    );
  });
});

describe("diagnostics", () => {
  test("come all in one run, in order, across files and passes", () => {
    const text = `${P3}import "b.proto";\nmessage M {\n  int32 a = 1\n  String b = 1;\n  int32 c = 3 [packed = true];\n}\nenum E { A = 1; }`;
    const found = checkText(text, { "b.proto": `${P3}message B { int32 a = 0; }` });
    expect(found.map(({ file, line, column, code }) => `${file}:${line}:${column} ${code}`)).toEqual([
      "a.proto:4:14 missing-semicolon",
      "a.proto:5:3 unknown-type",
      "a.proto:5:14 duplicate-number",
      "a.proto:6:16 misplaced-option",
      "a.proto:8:14 first-value-not-zero",
      "b.proto:2:23 invalid-field-number",
    ]);
  });

  test("leave out what only follows from an earlier error", () => {
    const text = `${P3}import "gone.proto"; message M { Gone a = 1 [(gone) = 1]; } enum E { A = ; } message 1N {}`;
    expect(checkText(text).map(({ code }) => code)).toEqual(["import-not-found", "unexpected-token", "invalid-number"]);
  });

  test("underline the place and the other side of a clash", () => {
    const [clash] = checkText(`${P3}enum A { /* 漢 */ NONE = 0; }\n${"\n".repeat(7)}enum B {\tNONE = 0; }\r\n`);
    expect(formatDiagnostic(clash).split("\n")).toEqual([
      'error[duplicate-name]: "NONE" is already defined',
      "  --> a.proto:10:10",
      "10 | enum B {    NONE = 0; }",
      "   |             ^^^^",
      "  --> a.proto:2:18",
      " 2 | enum A { /* 漢 */ NONE = 0; }",
      "   |                   ---- first defined here",
      "   = hint: enum values are declared beside their enum, not inside it; give them the enum's name as a prefix",
    ]);
  });

  test.each([
    ["message M { String a = 1; }", 'did you mean "string"?'],
    ["message M { long a = 1; }", 'did you mean "int64"?'],
    ["message Order {} message M { Ordre a = 1; }", 'did you mean "Order"?'],
    ["message A { message Inner {} } message M { Inner a = 1; }", 'did you mean "A.Inner"?'],
    ["message M { google.protobuf.Timestamp a = 1; }", 'add: import "google/protobuf/timestamp.proto";'],
    ['import "x/b.proto"; message M { C a = 1; }', 'it is defined in "x/c.proto"; add: import "x/c.proto";'],
    [
      "message A { message B {} } message M { message A {} A.B b = 1; }",
      '"A" here means "M.A"; write ".A.B" to start from the outermost scope',
    ],
    ["message M {} service S { rpc M(M) returns (.M); }", 'write ".M" for the message'],
    ['option java_pakage = "a";', 'did you mean "java_package"?'],
    ["option optimize_for = speed;", 'did you mean "SPEED"?'],
    ['import "y.proto";', "tried y.proto"],
    ['import "./x/c.proto";', 'imports start at an include path and use forward slashes: write "x/c.proto"'],
    ['import "a.proto";', "a.proto -> a.proto"],
  ])("hint at the likely cure: %s", (schema, hint) => {
    const others = { "x/b.proto": `${P3}import "x/c.proto";`, "x/c.proto": `${P3}message C {}` };
    expect(checkText(P3 + schema, others)[0].hint).toBe(hint);
  });

  test("are thrown together, and warnings alone go to onWarning", () => {
    const warnings: string[] = [];
    const unused = `${P3}import "google/protobuf/any.proto";`;
    compileText(unused, { onWarning: ({ code }) => warnings.push(code) });
    expect(warnings).toEqual(["unused-import"]);
    const failing = () => compileText(`${P3}message M { X x = 1; Y y = 2; }`);
    expect(failing).toThrow(CompileError);
    expect(failing).toThrow(
      expect.objectContaining({ code: "invalid-schema", diagnostics: [expect.anything(), expect.anything()] }),
    );
  });

  test("show no control characters, and only part of a long line", () => {
    const [first] = checkText(`${P3}/* \x1b[2J ${"x".repeat(5000)} \x1b */ message M { X x = 1; }`);
    expect(formatDiagnostic(first)).not.toContain("\x1b");
    expect(formatDiagnostic(first).length).toBeLessThan(400);
  });
});

describe("files as people save them", () => {
  const clean = `${P3}// A comment.\nmessage M {\n  string name = 1;\n}\n`;
  const build = (content: string | Uint8Array, includeSourceInfo = false) =>
    hex(compileDescriptorSet("a.proto", { readFile: readerOf({ "a.proto": content }), includeSourceInfo }));
  const gbk = Buffer.from(
    clean.replace("A comment", "\xd6\xd0\xce\xc4 \x93").replace("string", "/* \xe9 */ string"),
    "latin1",
  );

  test.each([
    ["UTF-16LE", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${clean}`, "utf16le").swap16()],
    ["CR", clean.replaceAll("\n", "\r")],
  ])("%s is read as a clean file", (_, content) => expect(build(content)).toBe(build(clean)));

  test.each([
    ["a byte-order mark", `\ufeff${clean}`],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["no final newline", `${clean.trim()} // end`],
    ["GBK and Windows-1252 comments", gbk],
  ])("%s gives protoc's bytes, source info included", (_, content) => {
    expect(build(content, true)).toBe(
      hex(askProtocFor(scratch({ "a.proto": content }), ["--include_source_info", "a.proto"]).bytes),
    );
  });

  test("a string default in Windows-1252 gets a warning, unlike bytes and escapes", () => {
    const fields = String.raw`optional string a = 1 [default = "Zoë"];
      optional bytes b = 2 [default = "Zoë"]; optional string c = 3 [default = "Zo\xeb"];`;
    const content = Buffer.from(`syntax = "proto2";\nmessage M { ${fields} }`, "latin1");
    expect(check("a.proto", { readFile: readerOf({ "a.proto": content }) })).toMatchObject([
      { severity: "warning", code: "invalid-encoding", line: 2 },
    ]);
  });

  test.each([
    ["syntax = “proto3”;", "a curly quote"],
    [`${P3}message M { int32 a = 1； }`, "a full-width semicolon"],
    [`${P3}message\u00a0M {}`, "a no-break space"],
  ])("%s is named for what it is", (text, name) => {
    expect(checkText(text).map(({ message }) => message)).toEqual([expect.stringContaining(name)]);
  });
});

describe("limits", () => {
  const codes = (text: string) => [...new Set(checkText(P3 + text).map(({ code }) => code))];
  const chain = (length: number) => (path: string) => {
    const next = Number.parseInt(path, 10) + 1;
    return `${P3}${next < length ? `import "${next}.proto";` : ""}`;
  };

  test("nesting of any depth is an error, not a stack overflow", () => {
    expect(codes(`${"message M {".repeat(50_000)}${"}".repeat(50_000)}`)).toEqual(["too-deep"]);
    expect(codes(`option (a) = ${"{ a ".repeat(50_000)}${"}".repeat(50_000)};`)).toEqual(["too-deep"]);
    expect(codes(`option (a)${".a".repeat(50_000)} = 1;`)).toEqual(["too-deep"]);
    expect(codes(`package a${".a".repeat(50_000)};`)).toEqual(["name-too-long"]);
  });

  test("imports may nest as deep as maxImportDepth", () => {
    expect(check("0.proto", { readFile: chain(Infinity) }).map(({ code }) => code)).toEqual(["too-deep"]);
    expect(compile("0.proto", { readFile: chain(12_000), maxImportDepth: 12_000 }).files).toHaveLength(12_000);
  });

  test("a file may be as large as util.schemaSizeLimit", () => {
    expect(codes(" ".repeat(util.schemaSizeLimit))).toEqual(["too-large"]);
  });
});

describe("mistakes in a call", () => {
  test("one include path needs no list", () => {
    const folder = scratch({ "a.proto": `${P3} message A {}` });
    expect(compile("a.proto", { includePaths: folder as never }).lookupType("A").name).toBe("A");
  });

  test("an unknown form of 64-bit integers is refused at once", () => {
    expect(() => compileText(P3, { longs: String })).toThrow("longs must be one of the strings bigint, long");
  });
});

test.each(["message A {", "message A { int32 a = 1;", "enum E { A = 0;", "message A { message B {}"])(
  "%s lacks its closing brace",
  (text) => expect(checkText(P3 + text)[0].message).toBe('expected "}", found the end of the file'),
);
