import Long from "long";
import tagwire from "tagwire";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { agree } from "../drop-in/compare.js";
import { OPTIONS, SCHEMAS } from "../drop-in/every-kind.js";
import { oddInputs, withoutPlace } from "./odd-values.js";

describe.each([true, false])("with eval %s", (evaluate) => {
  beforeEach(() => tagwire.configure({ eval: evaluate }));
  afterEach(() => tagwire.configure({ eval: true }));

  for (const [name, source] of Object.entries(SCHEMAS)) {
    agree(`odd values in ${name}`, (pb, see) => {
      for (const [type, input] of oddInputs(pb.parse(source).root.resolveAll())) {
        see(() => [input, type.verify(input)]);
        see(() => [input, withoutPlace(() => type.fromObject(input))]);
      }
    });
  }

  agree("64-bit values in each form", (pb, see) => {
    const type = pb.parse(SCHEMAS.proto2).root.lookupType("Singular");
    for (const value of [0, 5, 2 ** 53 - 1, Long.MAX_VALUE]) {
      for (const options of OPTIONS) see(() => type.toObject({ oneInt64: value, oneUint64: value }, options));
    }
  });

  agree("what is not a message", (pb, see) => {
    const type = pb.parse(SCHEMAS.proto3).root.lookupType("Leaf");
    for (const value of [undefined, null, 1, "a", [], () => {}, Object.create({ n: "inherited" })]) {
      see(() => [value, type.verify(value)]);
      see(() => [value, type.fromObject(value)]);
    }
    const message = type.create({ n: 1 });
    see(() => type.fromObject(message) === message);
  });

  agree("nesting", (pb, see) => {
    const type = pb.parse(SCHEMAS.proto3).root.lookupType("Leaf");
    for (const levels of [100, 101, 100_000]) {
      let value = {};
      for (let i = 0; i < levels; i++) value = { next: value };
      see(() => type.verify(value));
      see(() => !!type.fromObject(value));
      see(() => !!type.toObject(value));
    }
  });

  test("keys and fields named like JavaScript's own members stay data", () => {
    const source =
      'syntax = "proto3"; message M { map<string, M> m = 1; string to_string = 2; repeated int32 value_of = 3; }';
    const type = tagwire.parse(source).root.lookupType("M");
    const text = '{"m":{"__proto__":{"toString":"a"},"constructor":{"valueOf":[1]}}}';
    const message = type.fromObject(JSON.parse(text));
    expect(type.verify(message)).toBeNull();
    expect(JSON.stringify(type.toObject(message))).toBe(text);
    expect(Object.getPrototypeOf(message.m)).toBe(Object.prototype);
  });

  test("as the callback of map, an index is not a depth", () => {
    const type = tagwire.parse(SCHEMAS.proto3).root.lookupType("Leaf");
    const rows = Array(200).fill({ n: 1 });
    expect(rows.map(type.fromObject).at(-1).n).toBe(1);
    expect(rows.map(type.verify).at(-1)).toBeNull();
  });
});
