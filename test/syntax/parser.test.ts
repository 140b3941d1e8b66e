import { expect, test } from "vitest";
import { parseLenient } from "../../src/syntax/lenient.js";

const LIMITS = { declarations: 32, values: 100 };

function parse(source: string) {
  const file = parseLenient(source, LIMITS);
  return { ...file, textOf: ({ start, end }) => source.slice(start, end) };
}

test("each statement has its kind, and spans its own text", () => {
  const statements = {
    edition: 'edition = "2024";',
    package: "package a . b;",
    import: 'import public "x" "y";',
    option: "option (a.b).c = -1;",
    empty: ";",
    message: "export message M { }",
    enum: "enum E { A = 0; }",
    service: "service S { rpc R(stream A) returns (.B); }",
    extend: "extend M { int32 x = 1; }",
  };
  const { body, textOf, edition } = parse(Object.values(statements).join(" /* gap */\n"));
  expect(body.map((statement) => [statement.kind, textOf(statement)])).toEqual(Object.entries(statements));
  expect(edition).toBe("2024");
  expect(body).toMatchObject([
    {},
    { name: { text: "a.b" } },
    { modifier: { text: "public" }, path: { text: "xy" } },
    { name: [{ text: "a.b", isExtension: true }, { text: "c" }], value: { negative: true, text: "1" } },
    {},
    { visibility: { text: "export" } },
    { body: [{ kind: "value", number: { value: 0 } }] },
    { body: [{ request: { stream: { text: "stream" } }, response: { stream: undefined, type: { text: ".B" } } }] },
    { name: { text: "M" } },
  ]);
});

test("the members of a message", () => {
  const { body, textOf } = parse(`message M {
    map<string, a.B> m = 0x10 [deprecated = true];
    repeated group G = 010 { }
    oneof o { bool b = 3; }
    extensions 5, 7 to max;
    reserved "a", "b";
  }`);
  const members = body[0].body;
  expect(members).toMatchObject([
    { kind: "field", map: { key: { text: "string" }, value: { text: "a.B" } }, number: { value: 16 } },
    { kind: "group", label: { text: "repeated" }, number: { value: 8 }, body: [] },
    { kind: "oneof", body: [{ name: { text: "b" } }] },
    { kind: "extensions", ranges: [{ to: undefined }, { from: { value: 7 }, to: { value: Infinity } }] },
    { kind: "reserved", names: [{ text: "a" }, { text: "b" }] },
  ]);
  expect([members[0].type, members[0].options].map(textOf)).toEqual(["map<string, a.B>", "[deprecated = true]"]);
});

test("keywords are names wherever a name is due", () => {
  const { body } = parse(
    "message message { export message = 1; service enum = 2; map option = 3; option.Kind max = 4; }",
  );
  expect(body[0].body.map(({ type, name }) => `${type.text} ${name.text}`)).toEqual([
    "export message",
    "service enum",
    "map option",
    "option.Kind max",
  ]);
});

test("an aggregate keeps repeated entries apart", () => {
  const { body } = parse("option (o) = { a { x: 1 } a < x: 2 >, [p.ext]: [1, 'b']; [host.example/p.T] {} };");
  expect(body[0].value.entries).toMatchObject([
    { name: { text: "a" }, hasColon: false, value: { entries: [{ value: { text: "1" } }] } },
    { name: { text: "a" }, value: { entries: [{ value: { text: "2" } }] } },
    { name: { text: "p.ext" }, bracketed: true, value: { items: [{ kind: "integer" }, { kind: "string" }] } },
    { name: { text: "host.example/p.T" }, value: { entries: [] } },
  ]);
});
