import tagwire, { Root, TagwireError } from "tagwire";
import "tagwire/ext/descriptor";
import { afterEach, describe, expect, test } from "vitest";
import { HOSTILE_NAMES as NAMES } from "../fuzz/hostile.js";

const { Message, Type, Namespace, Field, Enum } = tagwire;
const guarded = [Object, Array, Function, String, Message, Root, Type, Namespace, Field, Enum];
const snapshot = () =>
  guarded
    .flatMap((Class) => [Class, Class.prototype])
    .map((object) => Object.entries(Object.getOwnPropertyDescriptors(object)));
const before = snapshot();

afterEach(() => {
  tagwire.configure({ eval: true });
  expect(snapshot()).toEqual(before);
  expect("injected" in globalThis).toBe(false);
});

/** Parses as `JSON.parse` does, so that `__proto__` is an ordinary key. `NAME` stands for the name. */
const json = (template: object, name: string) =>
  JSON.parse(JSON.stringify(template).replaceAll('"NAME"', () => JSON.stringify(name)));

describe.each([true, false])("with eval %s", (evaluate) => {
  test.each(NAMES.filter((name) => name !== "$type"))("a field, map key, enum value and default may be %j", (name) => {
    tagwire.configure({ eval: evaluate });
    for (const [field, value, hex] of [
      [{ type: "string", options: { default: "NAME" } }, "a", "0a0161"],
      [{ type: "E" }, "NAME", "0801"],
      [{ type: "T", rule: "repeated" }, [{}], "0a00"],
      [{ type: "T" }, {}, "0a00"],
      [{ type: "T", keyType: "string" }, { NAME: {} }, undefined],
    ]) {
      const nested = {
        T: { edition: "proto2", fields: { NAME: { id: 1, ...(field as object) } } },
        E: { values: { Z: 0, NAME: 1 } },
      };
      const type = Root.fromJSON(json({ nested }, name)).lookupType("T");
      const object = json({ NAME: value }, name);
      const bytes = type.encode(type.fromObject(object)).finish();
      if (hex) expect(Buffer.from(bytes).toString("hex")).toBe(hex);
      const message = type.decode(bytes);
      expect(Object.getPrototypeOf(message)).toBe(type.ctor.prototype);
      expect(type.verify(message)).toBe(null);
      expect(JSON.stringify(type.toObject(message, { enums: String }))).toBe(JSON.stringify(object));
      expect(type.encode({}).finish()).toHaveLength(0);
    }
  });

  test.each(NAMES)("anything else named %j works or is refused", (name) => {
    tagwire.configure({ eval: evaluate });
    const options = { NAME: { NAME: 1 }, features: { NAME: { NAME: 1 } }, [`features.${name}.polluted`]: 1 };
    const T = { fields: { a: { id: 1, type: "bool", options } }, options };
    for (const nested of [
      { NAME: { nested: { T }, options } },
      { NAME: T, T: { fields: { a: { id: 1, type: "NAME" } } } },
      { NAME: { values: { NAME: 0 }, valuesOptions: options, comments: { NAME: "NAME" } }, T },
      { T: { ...T, oneofs: { NAME: { oneof: ["a", "NAME"] } } } },
      { T: { ...T, nested: { NAME: {} } } },
      { T: { ...T, edition: "NAME" } },
      { T: { fields: { a: { id: 1, type: "bool", keyType: "NAME" } } } },
      { T, NAME: { id: 2, type: "bool", extend: "T" } },
      { T, S: { methods: { NAME: { requestType: "T", responseType: "T" } } } },
    ]) {
      try {
        const root = Root.fromJSON(json({ nested, options }, name));
        const type = root.lookupType("T");
        type.toObject(type.decode(type.encode(type.fromObject({})).finish()), { defaults: true, oneofs: true });
        root.lookup("S", tagwire.Service)?.create(() => {});
        Root.fromJSON(JSON.parse(JSON.stringify(root)));
        root.toDescriptor();
      } catch (error) {
        expect(error, JSON.stringify(nested)).toBeInstanceOf(TagwireError);
      }
    }
  });
});

test.each([
  [null],
  [{ nested: { T: null } }],
  [{ nested: "text" }],
  [{ nested: { T: { fields: null } } }],
  [{ nested: { T: { fields: { a: null } } } }],
  [{ nested: { T: { fields: { a: { id: "1; injected = 1", type: "bool" } } } } }],
  [{ nested: { T: { fields: { a: { id: 2 ** 40, type: "bool" } } } } }],
  [{ nested: { T: { fields: { a: { id: 1, type: 1 } } } } }],
  [{ nested: { T: { fields: { a: { id: 1, type: "bool", jsonName: {}, protoName: 1 } } } } }],
  [{ nested: { T: { fields: {}, oneofs: { o: null } } } }],
  [{ nested: { T: { fields: {}, reserved: 5 } } }],
  [{ nested: { T: { fields: { a: { id: 1, type: "bool" } }, reserved: [null] } } }],
  [{ nested: { T: { fields: {}, options: 5 } } }],
  [{ nested: { S: { methods: { M: null } } } }],
  [{ nested: { E: { values: "text" } } }],
])("the malformed descriptor %j is refused", (descriptor) => {
  expect(() => Root.fromJSON(descriptor).lookupType("T").encode({ a: true })).toThrow(TagwireError);
});

test("endless nesting is refused", () => {
  for (const extra of [{}, { fields: {} }, { methods: {} }]) {
    const loop = { ...extra, nested: {} };
    loop.nested = { N: loop };
    expect(() => Root.fromJSON(loop)).toThrow(expect.objectContaining({ code: "too-deep" }));
  }
  const loop = { name: "N", nestedType: [] as object[] };
  loop.nestedType.push(loop);
  expect(() => Type.fromDescriptor(loop)).toThrow(expect.objectContaining({ code: "too-deep" }));
});

test("a chain of 20,000 types is used and changed without recursion, and only as far as it is reached", () => {
  const count = 20_000;
  const link = (index: number) => [`T${index}`, { fields: { next: { id: 1, type: `T${(index + 1) % count}` } } }];
  const root = Root.fromJSON({ nested: Object.fromEntries(Array.from({ length: count }, (_, index) => link(index))) });
  const first = root.lookupType("T0");
  expect(first.decode(first.encode({ next: { next: {} } }).finish()).toJSON()).toEqual({ next: { next: {} } });
  expect(root.nestedArray.filter((type) => type._ctor).length).toBeLessThan(10);
  root.lookupType("T2").add(new Field("flag", 2, "bool"));
  expect([...first.encode({ next: { next: { flag: true } } }).finish()]).toEqual([10, 4, 10, 2, 16, 1]);
});

test("a search does not try every way to skip levels", () => {
  const root = new Root();
  root.define("b.a.".repeat(45).slice(0, -1));
  expect(root.lookup(`${"a.".repeat(25)}missing`)).toBe(null);
});
