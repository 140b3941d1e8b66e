import Long from "long";
import { compile } from "tagwire/compiler";
import { fromJson, toJson } from "tagwire/json";
import { toText } from "tagwire/text";
import { FieldOptions, FileOptions, getExtension, setExtension, Timestamp } from "tagwire/wkt";
import { describe, expect, it } from "vitest";
import { scratch } from "../support/files.js";
import { toHex } from "../support/hex.js";
import { protoc } from "../support/protoc.js";
import { importGenerated } from "./project.js";
import { AWKWARD, AWKWARD_NAMES, SHOP } from "./schemas.js";

const cwd = scratch(SHOP);
const TEXT = `name: "Rex"
kind: CAT
toys {
  parts {
    serial: -1
  }
}
chip_id: 18446744073709551615
age: 0
owner {
  name: "Ada"
  Address {
    city: "Oslo"
  }
}
toys_by_shelf {
  key: 3
  value {
    name: "ball"
  }
}
born {
  seconds: 5
}
photo: "\\001"
price: 12
`;
const BYTES = protoc(["-I.", "--encode=shop.Pet", "shop/pet.proto"], { cwd, input: TEXT }).stdout;
const INIT = {
  name: "Rex",
  kind: 1,
  toys: [{ parts: [{ serial: Long.NEG_ONE }] }],
  chipId: "18446744073709551615",
  age: 0,
  owner: { name: "Ada", address: { city: "Oslo" } },
  toysByShelf: { 3: { name: "ball" } },
  born: { seconds: 5 },
  photo: Buffer.of(1),
  price: 12n,
};

// Without the option, the owner's file has tables only and the pet's has code.
describe.each([undefined, "speed", "size"] as const)("generated with optimize=%s", (optimize) => {
  const { Pet, Shop, favouriteToy } = importGenerated(SHOP, { optimize });
  const Owner = Shop.methods.getPet.request;

  it("writes and reads protoc's bytes", () => {
    expect(toHex(Pet.toBinary(INIT))).toBe(toHex(BYTES));
    expect(toText(Pet, Pet.fromBinary(BYTES))).toBe(TEXT);
  });

  it("creates what decoding gives, at every depth", () => {
    const pet = Pet.create(INIT);
    expect(pet).toStrictEqual(Pet.fromBinary(BYTES));
    expect([pet.toys[0].parts[0].serial, pet.price, pet.home, pet.toys[0].name]).toEqual([-1n, "12", "owner", ""]);
    expect(pet.born).toBeInstanceOf(Timestamp.create().constructor);
    expect(pet.toys).not.toBe(INIT.toys);
  });

  it("has the defaults of a compiled schema", () => {
    const root = compile(["shop/pet.proto"], { includePaths: [cwd] });
    for (const type of [Pet, Owner]) {
      const [ours, reflected] = [type.create(), root.lookupType(type.$plan.fullName).create()];
      const plain = (value) => (value instanceof Uint8Array ? [...value] : value);
      for (const { property } of type.$plan.fields) expect(plain(ours[property])).toEqual(plain(reflected[property]));
    }
    expect(Owner.create()).toMatchObject({ tier: 2, credit: -9007199254740993n, ratio: -Infinity });
  });

  it("names the path of a value that does not fit, also after create", () => {
    const pet = Pet.create({ toys: [{}, { parts: [{ serial: 1.5 }] }] });
    expect(() => Pet.toBinary(pet)).toThrow("expected int64, got 1.5 (shop.Pet.toys[1].parts[0].serial)");
    expect(() => Pet.toBinary(Pet.create({ toysByShelf: new Map([[1, {}]]) }))).toThrow("expected map");
  });

  it("refuses to create a cycle", () => {
    const cycle = { mother: {} };
    cycle.mother = cycle;
    expect(() => Pet.create(cycle)).toThrow(expect.objectContaining({ code: "too-deep" }));
  });

  it("works with JSON", () => {
    const json = toJson(Pet, Pet.fromBinary(BYTES));
    expect(json).toMatchObject({ kind: "CAT", picture: "AQ==", born: "1970-01-01T00:00:05Z", age: 0 });
    expect(toHex(Pet.toBinary(fromJson(Pet, json)))).toBe(toHex(BYTES));
  });

  it("reads and writes an extension of another file's type", () => {
    const input = '[shop.favourite_toy] {\n  name: "ball"\n}\n';
    const bytes = protoc(["-I.", "--encode=google.protobuf.FieldOptions", "shop/pet.proto"], { cwd, input }).stdout;
    const options = FieldOptions.fromBinary(bytes);
    expect(getExtension(FieldOptions, options, favouriteToy)).toStrictEqual(Pet.Toy.create({ name: "ball" }));
    expect(toText(FieldOptions, options, { registry: [favouriteToy] })).toBe(input);
    const made = FieldOptions.create();
    setExtension(FieldOptions, made, favouriteToy, { name: "ball" });
    expect(toHex(FieldOptions.toBinary(made))).toBe(toHex(bytes));
  });

  it("describes services", () => {
    expect(Shop).toEqual({
      typeName: "shop.Shop",
      methods: {
        getPet: { name: "GetPet", kind: "unary", request: Owner, response: Pet, idempotency: "no-side-effects" },
        watch: { name: "Watch", kind: "server-streaming", request: Owner, response: Pet },
      },
    });
  });

  it("lets any name work", () => {
    const module = importGenerated(AWKWARD, { optimize });
    const cwd = scratch(AWKWARD);
    const fields = AWKWARD_NAMES.map((name) => `${name} { n: [1, 2] }`).join("\n");
    const lists = AWKWARD_NAMES.map((name) => `${name} { n: 1 } ${name} {}`).join("\n");
    const cases = {
      Fields: fields,
      Lists: lists,
      Choice: "__proto__: 0",
      Values: "e: __proto__",
      Array: "n: 1 again {}",
    };
    for (const [name, input] of Object.entries(cases)) {
      const bytes = protoc(["-I.", `--encode=${name}`, "names.proto"], { cwd, input }).stdout;
      const type = module[name];
      expect(bytes.length).toBeGreaterThan(0);
      expect(toHex(type.toBinary(type.create(type.fromBinary(bytes))))).toBe(toHex(bytes));
    }
    const nameOf = (type) => type.$plan.fullName;
    expect([module.class, module.Outer.Array, module.Outer_Array, module.Outer.create$].map(nameOf)).toEqual([
      "class",
      "Outer.Array",
      "Outer_Array",
      "Outer.create",
    ]);
    expect(module.Outer.create()).toMatchObject({ nan: Number.NaN, text: '"`\u0024{x}</script>{' });
  });
});

it.each([
  ["long", Long.MAX_UNSIGNED_VALUE, Long.UZERO],
  ["string", "18446744073709551615", "0"],
  ["number", 2 ** 64, 0],
] as const)("decodes with longs=%s", (longs, value, zero) => {
  const { Pet } = importGenerated(SHOP, { longs });
  expect([Pet.fromBinary(BYTES).chipId, Pet.create(INIT).chipId, Pet.create().chipId]).toEqual([value, value, zero]);
});

it("refuses a Date in place of a message, also after create", async () => {
  const refusal = /expected message, got (.object Date.|an? \w+)/;
  const message = FileOptions.create({ features: new Date() as object });
  expect(() => FileOptions.toBinary(message)).toThrow(refusal);
  expect(() => toJson(Timestamp, new Date() as object)).toThrow(refusal);
  expect(() => toText(Timestamp, new Date() as object)).toThrow(refusal);
});
