// One case for each kind of fault that the fuzzers have found.
import { Root } from "tagwire";
import { compile, compileDescriptorSet } from "tagwire/compiler";
import "tagwire/ext/descriptor";
import { fromText } from "tagwire/text";
import { expect, test } from "vitest";
import { describeEngines } from "../codec/engines.js";
import { generateFiles } from "../generate/evaluate.js";
import { scratch } from "../support/files.js";
import { protoc } from "../support/protoc.js";
import { hex } from "./checks.js";
import { NO_PRIMITIVE } from "./hostile.js";
import { staticRoot } from "./pbjs.js";
import { fixedSchemas, inMemory, loadFrom } from "./subjects.js";

const coded = (code: string, more = {}) => expect.objectContaining({ code, ...more });
const typeOf = (json: object) => Root.fromJSON({ nested: { T: { fields: {}, ...json } } }).lookupType("T");

describeEngines((typeOf) => {
  test("a group without an end does not take the index of the list before it", () => {
    const decode = () => typeOf("edition.Features").fromBinary(Uint8Array.of(0x1b, 0x20, 1));
    expect(decode).toThrow(coded("invalid-group", { path: "edition.Features.child" }));
  });

  test.each([
    ["i32", NO_PRIMITIVE],
    ["wide", Symbol.iterator],
    ["i64", { low: NO_PRIMITIVE }],
    ["data", [1n]],
  ])("a value of %s that JavaScript cannot convert is an EncodeError", (name, value) => {
    const encode = () => typeOf("three.Scalars").toBinary({ [name]: value });
    expect(encode).toThrow(coded("invalid-value", { path: `three.Scalars.${name}` }));
  });
});

test.each(["int32", "double", "string"])("fromObject refuses a %s that JavaScript cannot convert", (type) => {
  const convert = () => typeOf({ fields: { a: { id: 1, type } } }).fromObject({ a: NO_PRIMITIVE });
  expect(convert).toThrow(coded("invalid-value"));
  expect(convert).toThrow(TypeError);
});

test.each([
  ["not-found", { fields: { a: { id: 1, type: "" } } }],
  ["not-found", { fields: { a: { id: 1, type: "." } } }],
  ["invalid-descriptor", { fields: { a: { id: 1, type: "bytes", options: { default: { length: 2 ** 31 } } } } }],
  ["invalid-descriptor", { fields: { a: { id: 1, type: "int64", options: { default: { low: NO_PRIMITIVE } } } } }],
  ["invalid-argument", { edition: NO_PRIMITIVE }],
  ["invalid-argument", { extensions: "text" }],
  ["invalid-argument", { reserved: [[NO_PRIMITIVE]] }],
])("%s: the descriptor %j", (code, json) => {
  expect(() => typeOf(json)).toThrow(coded(code));
});

test("a number as the default of bytes is not their length", () => {
  const type = typeOf({ fields: { a: { id: 1, type: "bytes", options: { default: 1e9 } } } });
  expect(type.toObject(type.create(), { defaults: true }).a).toHaveLength(10);
});

test("a map entry in text format cannot leave out a value that has required fields", () => {
  const Holder = compile("two.proto", inMemory(fixedSchemas)).lookupType("Holder");
  expect(() => fromText(Holder, 'keyed { key: "a" }')).toThrow(coded("missing-required"));
});

test("pbjs refuses a package whose key in a JSON descriptor has a dot", () => {
  const T = { fields: { next: { id: 1, type: "T" } } };
  expect(() => staticRoot({ nested: { "a.b": { nested: { T } } } })).toThrow(coded("invalid-path"));
});

test("a visibility that is not a word is left out of a descriptor", () => {
  expect(typeOf({ visibility: {} }).toDescriptor().toJSON()).toEqual({ name: "T" });
});

test.each([[{}], [{ type_url: { id: 1, type: "int32" }, value: { id: 2, type: "bytes" } }]])(
  "a schema's own Any may have the fields %j",
  (fields) => {
    const Any = new Root().define("google.protobuf", { Any: { fields } }).lookupType("Any");
    expect(Any.fromObject({ "@type": 5 }).toJSON()).toEqual({});
    expect(Any.toObject({ type_url: 5, value: [] } as never, { json: true })).not.toHaveProperty("@type");
  },
);

test("an item of a message set may have a number that no tag can hold", () => {
  const name = "extended.proto";
  const input = "[extended.far] { base {} }";
  const { stdout } = protoc(["-I.", "--encode=extended.Bag", name], { cwd: scratch(fixedSchemas), input });
  expect(stdout).toHaveLength(12);
  for (const root of [compile(name, inMemory(fixedSchemas)), loadFrom(fixedSchemas, [name])]) {
    const Bag = root.lookupType("Bag");
    expect(Object.keys(Bag.fromBinary(stdout))).toEqual([".extended.far"]);
    expect(hex(Bag.toBinary({ ".extended.far": { base: {} } }))).toBe(hex(stdout));
  }
});

test("the generator refuses a name that starts with a digit, which only a descriptor set can hold", () => {
  const set = compileDescriptorSet("a.proto", inMemory({ "a.proto": 'syntax = "proto3"; service S {}' }));
  const descriptorSets = [set.map((byte) => (byte === "S".charCodeAt(0) ? "0".charCodeAt(0) : byte))];
  expect(() => generateFiles([], { includePaths: [], descriptorSets })).toThrow(coded("invalid-name"));
});
