// What protobuf.js refuses or gets wrong. protoc judges here instead.
import { join } from "node:path";
import { loadSync, parse, Root, TagwireError } from "tagwire";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { protoc } from "../support/protoc.js";

/** Loads a schema that protoc accepts. */
function loadValid(source: string) {
  const cwd = scratch({ "a.proto": source, "other.proto": "message Other {}" });
  const { ok, stderr } = protoc(["-I.", "-oout.binpb", "a.proto"], { cwd });
  expect(ok, stderr).toBe(true);
  return Object.assign(loadSync(join(cwd, "a.proto")), { cwd });
}

const RULES = `import "google/protobuf/descriptor.proto";
  message Rule { repeated int32 v = 1; repeated Rule a = 2; }
  extend google.protobuf.MessageOptions { optional Rule rule = 5000; repeated int32 many = 5001; }`;

describe("whatever protoc accepts loads", () => {
  test("empty statements, a late import and package, and reserved in enums and groups", () => {
    const root = loadValid(`
      message M { optional bool b = 1;; optional Other other = 2; optional group G = 3 { reserved 1; } }
      import "other.proto"; package p; enum E { A = 0; reserved -4; }`);
    expect(root.lookupType("p.M").fields.other.resolvedType).toBe(root.get("Other"));
    expect([root.lookupType("p.M.G").reserved, root.lookupEnum("p.E").reserved]).toEqual([[[1, 1]], [[-4, -4]]]);
  });

  test("groups with options, in oneofs and in extensions", () => {
    const root = loadValid(`
      message M { oneof o { group G = 1 [deprecated = true] { oneof i { int32 n = 1; } } } extensions 2; }
      extend M { optional group X = 2 { optional int32 n = 1; } }`);
    const bytes = root.lookupType("M").toBinary({ g: { n: 5 }, ".x": { n: 6 } });
    const text = "G { n: 5 } [x] { n: 6 }";
    expect(Buffer.from(bytes)).toEqual(protoc(["-I.", "--encode=M", "a.proto"], { cwd: root.cwd, input: text }).stdout);
  });

  test("names that camel case or a proto3 optional would make equal", () => {
    const old = loadValid("message M { optional int32 a_b = 1; optional int32 aB = 2; optional int32 c_d = 3; }");
    expect(Object.keys(old.lookupType("M").fields)).toEqual(["a_b", "aB", "cD"]);
    const recent = loadValid('syntax = "proto3"; message M { optional int32 id = 1; int32 _id = 2; }').lookupType("M");
    expect([Object.keys(recent.fields), Object.keys(recent.oneofs)]).toEqual([["id", "_id"], ["X_id"]]);
  });

  test.each([
    ["option (rule) = { v: [1, 2]; v: 3 };", [{ "(rule)": { v: [1, 2, 3] } }]],
    ["option (many) = 1; option (many) = 2;", [{ "(many)": 1 }, { "(many)": 2 }]],
    ["option (rule) = {};", [{ "(rule)": {} }]],
    ["option (rule) = { a { v: 1 } a < v: 2 > };", [{ "(rule)": { a: [{ v: 1 }, { v: 2 }] } }]],
    ["option (rule) = { v: 0 v: 1 };", [{ "(rule)": { v: [0, 1] } }]],
    ["option (rule).v = 0; option (rule).v = 1;", [{ "(rule)": { v: [0, 1] } }]],
  ])("%s", (options, expected) => {
    expect(loadValid(`${RULES} message M { ${options} }`).lookupType("M").parsedOptions).toEqual(expected);
  });

  test("defaults are exact", () => {
    const root = loadValid(String.raw`
      enum E { A = 0; inf = 1; true = 2; }
      message M {
        optional uint64 big = 1 [default = 0xFFFFFFFFFFFFFFF0];
        optional int64 low = 2 [default = -9223372036854775807];
        optional string text = 3 [default = "\a\b\f\n\r\t\v\\\?\'\"\x41\101\u00e9\303\251\U0001F600"];
        optional bytes raw = 4 [default = "\377\0é"];
        optional bytes word = 5 [default = "abcd"];
        optional E e = 6 [default = inf];
        optional E t = 7 [default = true];
        optional double d = 8 [default = -inf];
      }`);
    const { big, low, text, raw, word, e, t, d } = root.lookupType("M").create();
    expect([`${big}`, `${low}`, e, t, d]).toEqual(["18446744073709551600", "-9223372036854775807", 1, 2, -Infinity]);
    expect(text).toBe("\x07\b\f\n\r\t\v\\?'\"AAéé😀");
    expect([raw, word]).toEqual([Buffer.from("ff00c3a9", "hex"), Buffer.from("abcd")]);
  });

  test("a doc comment below a plain trailing comment is kept", () => {
    const root = loadValid("message M { // plain\n/** doc */\noptional int32 a = 1; }");
    expect(root.lookupType("M").fields.a.comment).toBe("doc");
  });

  test("a block comment keeps its first character", () => {
    expect(parse("/*doc*/\nmessage M {}", { alternateCommentMode: true }).root.M.comment).toBe("doc");
  });

  test("two extensions of one name stay apart", () => {
    const H = loadValid(`message H { extensions 1 to 2; }
      message A { extend H { optional int32 x = 1; } } message B { extend H { optional string x = 2; } }`).lookupType(
      "H",
    );
    expect({ ...H.decode(Buffer.from("0807120162", "hex")) }).toEqual({ ".A.x": 7, ".B.x": "b" });
  });

  test("names of JavaScript's own", () => {
    const root = loadValid(`syntax = "proto3"; message Error {} message Array {} message __proto__ {}
      message Object { Error constructor = 1; Array toString = 2; map<string, __proto__> prototype = 3; }`);
    const message = root.lookupType("Object").decode(Buffer.from("0a0012001a0d0a095f5f70726f746f5f5f1200", "hex"));
    expect(message.constructor.$type.name).toBe("Error");
    expect(message.toString.$type.name).toBe("Array");
    expect(Object.keys(message.prototype)).toEqual(["__proto__"]);
  });
});

describe("errors", () => {
  test.each([
    ["message M {\n  optional int32 a = x;\n}", "unexpected-token", 2, 22],
    ["message M {\n  int32 a = 1;\n}", "unexpected-token", 2, 3],
    ["message M {\n  optional int32 a = 1;\n  optional int32 b = 1;\n}", "duplicate-number", 3, 18],
    ["message M {}\n\nenum M {}", "duplicate-name", 3, 6],
    ["enum E {\n reserved 1;\n A = 1; }", "reserved", 3, 2],
    ["message M {\n  optional Missing a = 1;\n}", "not-found", 2, 12],
    ["service S {\n  rpc R(A) returns (B);\n}", "not-found", 2, 7],
    ['\n\nedition = "2020";', "unknown-edition", 3, 11],
    ["\r\n\r\n  /* open", "unterminated-comment", 3, 3],
    ['option a =\n "open', "unterminated-string", 2, 2],
  ])("%j has a code and a place", (source, code, line, column) => {
    const file = join(scratch({ "a.proto": source }), "a.proto");
    const message = expect.stringContaining(`(${file}, line ${line}) at column ${column}`);
    expect(() => loadSync(file)).toThrow(expect.objectContaining({ code, file, line, column, message }));
  });

  test("a syntax error leaves the root as it was", () => {
    const root = new Root();
    expect(() => parse("package p; option a = 1; message A {} message {", root)).toThrow("illegal type name");
    expect(root.toJSON()).toEqual({});
  });

  test("no option reaches a prototype", () => {
    const paths = ["__proto__", "constructor.prototype", "(a).__proto__", "(a).(b.__proto__.c)", "features.__proto__"];
    const options = paths.map((path) => `option ${path}.polluted = 1; option ${path} = { polluted: 1 };`).join("");
    parse(`${options} message M { ${options} option (b) = { __proto__ { polluted: 1 } }; }`);
    expect(["polluted" in {}, "polluted" in Object]).toEqual([false, false]);
  });

  test("a schema that is cut short or has a word missing loads or throws our own error", () => {
    const words = `syntax = "proto3" ; package p ; option ( o ) . a = { b : [ 1 , { c : - inf } ] } ;
      message M { optional . p . M m = 1 [ default = "a" ] ; oneof o { group G = 2 { } } map < bool , E > e = 3 ;
      reserved 10 to max ; extend M { int32 x = 9 ; } } enum E { A = 0 [ a = 1 ] ; }
      service S { rpc R ( stream M ) returns ( M ) { option a = 1 ; } }`.split(/\s+/);
    parse(words.join(" "));
    let refused = 0;
    for (const index of words.keys()) {
      for (const damaged of [words.slice(0, index), words.toSpliced(index, 1)]) {
        try {
          parse(damaged.join(" ")).root.resolveAll();
        } catch (error) {
          expect(error, damaged.join(" ")).toBeInstanceOf(TagwireError);
          refused++;
        }
      }
    }
    expect(refused).toBeGreaterThan(words.length);
  });
});
