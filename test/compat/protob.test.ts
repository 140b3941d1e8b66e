import assert from "node:assert";
import { join } from "node:path";
import { compileDescriptorSet } from "tagwire/compiler";
import { Compiler, Enum, EnumValue, Message, Protob, Service } from "tagwire/protob";
import { beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { writeBundles } from "../../src/compat/protob/write-bundles.js";
import { scratch } from "../support/files.js";
import { protoc } from "../support/protoc.js";

const { registry, Long, ByteBuffer } = Protob;

const SCHEMAS = {
  "common.proto": `package test.common; import "google/protobuf/descriptor.proto";
    message Note { optional string text = 1; }
    extend google.protobuf.FieldOptions { optional Note my_ext = 2014; optional bytes raw = 2015; optional double odd = 2016; }
    extend google.protobuf.MessageOptions { optional int64 weight = 2014; }
    extend google.protobuf.EnumOptions { optional bool flags = 2014; }
    extend google.protobuf.EnumValueOptions { optional string label = 2014; }
    extend google.protobuf.ServiceOptions { optional string region = 2014; }
    extend google.protobuf.MethodOptions { optional bool cached = 2014; }
    message Here { optional int32 n = 1 [(my_ext).text = "same file"]; }`,
  "zoo.proto": String.raw`package test.zoo; import "common.proto";
    enum Kind { option (common.flags) = true; CAT = 1 [(common.label) = "c"]; DOG = 2; }
    message Pet {
      option (common.weight) = 9007199254740993;
      optional string name = 1 [(common.my_ext).text = "killa"];
      optional int32 age = 2 [(common.raw) = "\xff\0", (common.odd) = nan];
      optional uint32 legs = 3; optional int64 born = 4; optional fixed64 chip = 5; optional float size = 6;
      optional bool tame = 7; optional bytes photo = 8; optional Kind kind = 9; optional Pet friend = 10;
      repeated int32 scores = 11; repeated Kind kinds = 12 [packed = true];
      optional group Tag = 13 { optional string text = 1; }
      extensions 100 to 199;
    }
    message Cage {
      required int32 id = 1; optional Kind kind = 2 [default = DOG]; optional double limit = 3 [default = -inf];
      optional bytes key = 4 [default = "\001\xff"]; optional Cage next = 5; optional bool open = 6 [default = false];
    }
    service Keeper {
      option (common.region) = "eu";
      rpc Feed (Pet) returns (common.Note) { option (common.cached) = true; }
    }`,
  "vet.proto": `package test.vet; import "zoo.proto"; extend zoo.Pet { optional string name = 100; }
    message A { extend zoo.Pet { optional int32 x = 102; } } message B { extend zoo.Pet { optional int32 x = 103; } }`,
  "shop.proto": `package test.shop; import "zoo.proto"; extend zoo.Pet { optional int32 name = 101; }`,
  "new.proto": `syntax = "proto3";
    message O { oneof o { int32 a = 1; string b = 2; } repeated int32 c = 3; map<string, int32> d = 4; optional int32 e = 5; }
    service Flow { rpc Up (stream O) returns (O); }`,
  "edition.proto": `edition = "2023"; package e; option features.repeated_field_encoding = EXPANDED;
    message M { repeated int32 a = 1; M b = 2 [features.message_encoding = DELIMITED];
      int32 c = 3 [features.field_presence = LEGACY_REQUIRED]; }`,
};

const sources = scratch(SCHEMAS);
let bundles: string;
let Pet: any;

beforeAll(() => {
  const set = compileDescriptorSet(Object.keys(SCHEMAS), { includePaths: [sources], includeImports: true });
  bundles = scratch(Object.fromEntries(writeBundles("descriptorSet", set)));
});

beforeEach(() => {
  registry.reset();
  Pet = Compiler.compile(bundles).lookup("test.zoo.Pet");
});

const protocHex = (type: string, input: string) =>
  protoc(["-I.", `--encode=${type}`, ...Object.keys(SCHEMAS)], { cwd: sources, input }).stdout.toString("hex");
const fromHex = (hex: string) => Buffer.from(hex, "hex");

test("constants", () => {
  expect(Protob).toMatchObject({ VERSION: "1.1.2", PACKABLE_WIRE_TYPES: [0, 1, 5], WIRE_TYPES: { LDELIM: 2 } });
  expect([Object.keys(Protob.TYPES).length, Protob.TYPES.TYPE_INT32]).toEqual([17, { name: "int32", wireType: 0 }]);
  expect((globalThis as any).protob.registry).toBe(registry);
});

describe("the registry", () => {
  test("finds types, and describes them", () => {
    expect({ ...Pet }).toEqual({ fullName: "test.zoo.Pet", clazz: "Pet", parent: "test.zoo" });
    expect(registry.l("test.zoo.Pet.Tag").parent).toBe("test.zoo.Pet");
    expect([registry.lookup(".test.zoo.Pet"), registry.lookup("constructor")]).toEqual([undefined, undefined]);
    expect([registry.has("O"), registry.has("google.protobuf.compiler.CodeGeneratorRequest")]).toEqual([true, true]);
    expect(registry.keys()).toEqual(registry.fullKeys());
    const [Kind, Keeper] = [registry.l("test.zoo.Kind"), registry.l("test.zoo.Keeper")];
    const kinds = [Pet, new Pet(), Kind, Keeper, new Keeper()].map(
      (x) => `${+x.isMessage()}${+x.isEnum()}${+x.isService()}`,
    );
    expect(kinds).toEqual(["100", "100", "010", "001", "001"]);
    expect([new Pet() instanceof Message, Kind instanceof Enum, new Keeper() instanceof Service]).not.toContain(false);
  });

  test("scopes are lazy, and end at a dot", () => {
    const late = registry.scope("late");
    registry.register([{ name: "l.proto", package: "late.r", message_type: [{ name: "M" }] }]);
    expect([late.keys(), late.fullKeys(), late.s("r").name]).toEqual([["r.M"], ["late.r.M"], "late.r"]);
    expect(late.s("r").l("M")).toBe(registry.lookup("late.r.M"));
    expect(registry.scope("g").keys()).toEqual([]);
    const zoo = registry.scope("test.zoo");
    expect([zoo.enumNames(), zoo.serviceNames()]).toEqual([["test.zoo.Kind"], ["test.zoo.Keeper"]]);
    expect(zoo.messages()).toEqual(zoo.messageNames().map((name) => registry.lookup(name)));
    expect(zoo.messages()).toContain(Pet);
  });

  test("aliases and reset", () => {
    registry.alias("P", "test.zoo.Pet");
    expect([registry.lookup("P"), registry.has("P")]).toEqual([Pet, false]);
    expect(() => registry.alias("P", "O")).toThrow("Alias already exists P");
    registry.reset();
    expect(registry.keys().filter((name) => !name.startsWith("google.protobuf."))).toEqual([]);
    expect(registry.has("google.protobuf.FileDescriptorProto")).toBe(true);
  });

  test("registering again keeps classes, extensions, methods and handlers", async () => {
    const Keeper = registry.lookup("test.zoo.Keeper");
    Keeper.handler("Feed", () => ({ text: "ok" }));
    expect(Compiler.compile(join(bundles, "zoo.json")).lookup("test.zoo.Pet")).toBe(Pet);
    expect(new Pet().setf("x", "name", "test.vet").encode().toHex()).toBe("a2060178");
    expect(Object.keys(Keeper.methods)).toEqual(["Feed"]);
    expect((await new Keeper().Feed()).getf("text")).toBe("ok");
  });

  test("a bundle at fault registers nothing", () => {
    const good = { name: "g.proto", message_type: [{ name: "Good" }] };
    assert.throws(
      () => registry.register([good, { 1: "b.proto", 3: ["x.proto"] }]),
      (e) => e === "Dependency not found: x.proto",
    );
    const bad = { name: "b.proto", message_type: [{ name: "B", field: [{ name: "f", number: 0, type: 5 }] }] };
    expect(() => registry.register([good, bad])).toThrow("invalid bundle (b.proto): B.f has no valid number");
    expect(registry.has("Good")).toBe(false);
    expect(() => Compiler.compile(scratch({ "x.json": "{" }))).toThrow(/JSON.*x\.json/);
  });

  test("reads bundles as the original wrote them", () => {
    const options = { 1: "STRING", 3: false, 999: [], 2014: { 1: "killa" }, 2015: { array: {}, offset: 0, length: 2 } };
    const field = { 1: "s", 3: 1, 4: 1, 5: 9, 8: options, 9: "About s." };
    // The fork of descriptor.proto that those bundles come with.
    const fork = { 1: "FieldDescriptorProto", 2: [{ 1: "doc", 3: 9, 4: "LABEL_OPTIONAL", 5: "TYPE_STRING" }] };
    const FieldDescriptor = registry.lookup("google.protobuf.FieldDescriptorProto");
    registry.register([
      {
        1: "old.proto",
        2: "old",
        3: ["common.proto", "later.proto"],
        4: [{ 1: "M", 2: [field, { ...field, 1: "t", 3: 2 }], 8: "About M." }],
      },
      { 1: "later.proto" },
      { 1: "google/protobuf/descriptor.proto", 2: "google.protobuf", 4: [fork] },
    ]);
    const M = registry.lookup("old.M");
    expect(M.encode({ s: "a", t: "b" }).toHex()).toBe("0a0161120162");
    const proto = new M().getProtoField("s");
    expect(proto).toBeInstanceOf(FieldDescriptor);
    expect([M.descriptor.getf("doc"), proto.getf("doc")]).toEqual(["About M.", "About s."]);
    expect(proto.getf("options").getf("my_ext", "test.common").getf("text")).toBe("killa");
    expect(new (registry.lookup("O"))().getProtoField("a").getf("oneof_index")).toBe(0);
  });
});

describe("messages", () => {
  test("hold values by field number", () => {
    const pet = new Pet({ name: "Rex", 2: 3, nickname: "R" });
    expect({ ...pet }).toEqual({ 1: "Rex", 2: 3, nickname: "R" });
    expect([pet.getf(1), pet.getf("age"), pet.getf("legs"), pet.getf("nickname")]).toEqual([
      "Rex",
      3,
      undefined,
      undefined,
    ]);
    expect(new Pet(pet)).toEqual(pet);
    expect(pet.updateValues({ legs: null }).isFieldSet("legs")).toBe(true);
    expect([pet.isFieldSet("tame"), pet.isFieldSet("scores")]).toEqual([false, false]);
    pet.getf("scores").push("7");
    expect(pet.encode().toHex()).toBe("0a0352657810035807");
    const scores = [1];
    expect(pet.setf(scores, "scores").getf("scores")).not.toBe(scores);
    expect([pet.setf(2, "scores")[11], pet.setf(0, "scores")[11]]).toEqual([[2], []]);
  });

  test.each([
    ["age", "12abc", 12],
    ["age", 1.9, 1],
    ["born", 1, new Long(1, 0, false)],
    ["born", "-9007199254740993", Long.fromString("-9007199254740993")],
    ["born", { low: 1, high: 2, unsigned: true }, new Long(1, 2, false)],
    ["chip", -1, Long.MAX_UNSIGNED_VALUE],
    ["size", "0.1x", 0.1],
    ["tame", "false", false],
    ["tame", "", true],
    ["tame", 0, false],
    ["name", 12, "12"],
    ["photo", "é", ByteBuffer.fromHex("c3a9")],
    ["kind", "dog", new EnumValue("DOG", 2)],
    ["kind", "2", new EnumValue("DOG", 2)],
  ])("coerce %s from %j", (field, value, expected) => {
    expect(new Pet({ [field]: value }).getf(field)).toStrictEqual(expected);
  });

  test.each([
    ["age", "x"],
    ["age", 2 ** 31],
    ["legs", -1],
    ["born", "x"],
    ["size", "x"],
    ["kind", "EEL"],
    ["friend", "x"],
  ])("refuse %s = %j", (field, value) =>
    expect(() => new Pet().setf(value, field)).toThrow(`Illegal value for test.zoo.Pet.${field}`),
  );

  test("start with declared defaults, then run hooks", () => {
    const Cage = registry.lookup("test.zoo.Cage");
    const calls: unknown[] = [];
    Message.afterInitialize.push(() => calls.push("all"));
    Cage.afterInitialize.push(function (this: any) {
      calls.push(this.getf("id"));
    });
    const cage = new Cage({ id: 1 });
    Message.afterInitialize.pop();
    expect(calls).toEqual(["all", 1]);
    const text = String.raw`id: 1 kind: DOG limit: -inf key: "\001\xff" open: false`;
    expect(cage.encode().toHex()).toBe(protocHex("test.zoo.Cage", text));
  });

  test("keep extensions of one name apart", () => {
    const pet = new Pet({ name: "own" }).setf("vet", "name", "test.vet").setf(5, "name", "test.shop");
    expect([pet.getf("name"), pet.getf("name", "test.vet"), pet.getf(101)]).toEqual(["own", "vet", 5]);
    expect({ ...new Pet().setf(1, "x", "test.vet").setf(2, "x", "test.vet.B") }).toEqual({ 102: 1, 103: 2 });
    expect(() => pet.getf("name", "nope")).toThrow("Package nope not found for test.zoo.Pet");
    const names = [[], ["test.vet"], ["test.shop", "nope"]].map((extensions) => pet.asJSON({ extensions }).name);
    expect(names).toEqual(["own", "vet", 5]);
    assert.deepStrictEqual(Pet.decode(pet.encode()), pet);
  });

  test("asJSON", () => {
    const pet = new Pet({ kind: 1, born: 2 ** 40, photo: "a", friend: { kinds: ["dog"] } });
    const lists = { scores: [], kinds: [] };
    const friend = { ...lists, kinds: ["DOG"] };
    expect(pet.asJSON()).toEqual({ ...lists, kind: "CAT", born: `${2 ** 40}`, photo: pet[8], friend });
    expect(pet.asJSON({ enumsAsValues: true, longsAsInts: true, fieldsAsNumbers: true })).toEqual({
      ...{ 4: 2 ** 40, 8: pet[8], 9: 1, 11: [], 12: [] },
      10: { 11: [], 12: [2] },
    });
    expect(pet.toJSON).toBeUndefined();
  });

  test("are written as protoc writes them, and read back equal", () => {
    const pet = new Pet({
      name: "😀",
      age: -1,
      chip: -1,
      size: 0.5,
      photo: "ab",
      friend: {},
      kinds: [1, 2],
      tag: { text: "t" },
    });
    const text =
      'name: "😀" age: -1 chip: 0xffffffffffffffff size: 0.5 photo: "ab" friend {} kinds: [1, 2] Tag { text: "t" }';
    const hex = protocHex("test.zoo.Pet", text);
    expect(pet.encode().toBuffer()).toEqual(fromHex(hex));
    for (const input of [pet.encode(), fromHex(hex), new Uint8Array(fromHex(hex)), pet.encode().toArrayBuffer()]) {
      const decoded = Pet.decode(input);
      assert.deepStrictEqual(decoded, pet);
      expect([decoded.encode().toHex(), decoded.encode().toHex()]).toEqual([hex, hex]);
    }
  });

  test("decode", () => {
    const stream = new ByteBuffer();
    new Pet({ age: 1 }).encode(stream);
    new Pet({ kind: 2 }).encode(stream);
    expect([Pet.decode(stream.flip(), 2)[2], stream.offset]).toEqual([1, 2]);
    const named = Pet.decode(stream, { enums: "name" });
    expect([named[9], named.enumValue("kind"), stream.remaining()]).toEqual(["DOG", 2, 0]);
    expect(Pet.decode(fromHex("4802"), 2, { enums: "number" })[9]).toBe(2);
    expect([Pet.decode(), Pet.decode("\n\u0001a")].map((pet) => ({ ...pet }))).toEqual([{}, { 1: "a" }]);
    expect(Pet.decode(new ByteBuffer()).setf(new ByteBuffer(), "photo").encode().toHex()).toBe("4200");
    const odd = Pet.decode(fromHex("4807f001015a02010260016007"));
    expect([odd.getf("kind"), odd.asJSON()]).toEqual([undefined, { scores: [1, 2], kinds: ["CAT"] }]);
    expect(Pet.encode({ kind: 7 }).toHex()).toBe("4807");
  });

  test("required fields and cycles", () => {
    const Cage = registry.lookup("test.zoo.Cage");
    expect(() => Cage.encode({ id: 1, next: {} })).toThrow("Missing at least one required field for test.zoo.Cage: id");
    assert.throws(
      () => Cage.decode(fromHex("1001")),
      (e: any) => e.message === "Missing field `id`" && e.decoded.enumName(2) === "CAT",
    );
    const pet = new Pet();
    pet.setf(pet, "friend");
    for (const method of ["encode", "asJSON"]) assert.throws(() => pet[method](), { code: "too-deep" });
  });

  test("proto3 and editions", () => {
    const O = registry.lookup("O");
    const message = new O({ a: 1, c: [1, 2], d: { k: 1 }, e: 0 }).setf("x", "b");
    expect(message.encode().toHex()).toBe(protocHex("O", 'b: "x" c: [1, 2] d { key: "k" value: 1 } e: 0'));
    expect(O.decode(message.encode()).asJSON()).toEqual({ b: "x", c: [1, 2], d: [{ key: "k", value: 1 }], e: 0 });
    expect({ ...O.decode(fromHex("1201780805")) }).toEqual({ 1: 5 });
    const M = registry.lookup("e.M");
    expect(M.encode({ a: [1, 2], b: { c: 0 }, c: 1 }).toHex()).toBe(protocHex("e.M", "a: [1, 2] b { c: 0 } c: 1"));
    expect(() => M.encode({})).toThrow("required field");
  });
});

test("enums", () => {
  const Kind = registry.lookup("test.zoo.Kind");
  const { CAT, DOG } = Kind.v;
  expect([Object.keys(DOG), Object.keys(CAT)]).toEqual([
    ["name", "number"],
    ["name", "number", "options"],
  ]);
  for (const found of [Kind.byName("dog"), Kind.byValue(2), Kind.fetch("DOG"), Kind.fetch(2), Kind.valuesByNumber[2]]) {
    expect(found).toBe(DOG);
  }
  expect([Kind.byName("toString"), Kind.byValue(3), Kind.fetch("x")]).toEqual([undefined, undefined, undefined]);
  expect([Kind.isValidName("CAT"), Kind.isValidValue(3)]).toEqual([true, false]);
  expect([Kind.names(), Kind.values(), Kind.enumValues()]).toEqual([
    ["CAT", "DOG"],
    [1, 2],
    [CAT, DOG],
  ]);
  const pet = new Pet({ kind: DOG });
  expect([pet.enumName("kind"), pet.enumValue(9), pet.enumFor("kind"), new Pet().enumName("kind")]).toEqual([
    "DOG",
    2,
    DOG,
    undefined,
  ]);
  expect(() => pet.enumName("x")).toThrow("Field x not defined");
});

test("descriptors and options are messages", () => {
  const [Kind, Keeper, Here] = ["zoo.Kind", "zoo.Keeper", "common.Here"].map((name) => registry.s("test").l(name));
  const pet = new Pet();
  const described = { File: Pet.fileDescriptor, "": Pet.descriptor, Field: pet.fieldById(1), Enum: Kind.descriptor };
  for (const [kind, descriptor] of Object.entries({
    ...described,
    Service: Keeper.descriptor,
    Method: Keeper.methods.Feed,
  })) {
    expect(descriptor).toBeInstanceOf(registry.lookup(`google.protobuf.${kind}DescriptorProto`));
  }
  const kind = pet.getProtoField("kind");
  expect(kind).toMatchObject({ repeated: false, required: false, fieldType: "TYPE_ENUM", concrete: Kind });
  expect([kind.getf("type_name"), kind.getf("options")]).toEqual(["test.zoo.Kind", undefined]);
  const extension = pet.getProtoField("name", "test.vet");
  expect([extension.pkg, Pet.fieldsById[100], Pet.fieldsByPkg["test.vet"].name]).toEqual([
    "test.vet",
    extension,
    extension,
  ]);
  expect(Pet.descriptor.getf("field")).toContain(extension);
  expect(Pet.orderedFields.map((field) => field.getf("number"))).toEqual(Pet.fieldIds);

  const option = (holder, name) => holder.getf("options").getf(name, "test.common");
  expect(option(pet.getProtoField("name"), "my_ext").getf("text")).toBe("killa");
  expect(option(new Here().getProtoField("n"), "my_ext").getf("text")).toBe("same file");
  expect([option(pet.fieldById(2), "raw").toHex(), option(pet.fieldById(2), "odd")]).toEqual(["ff00", Number.NaN]);
  expect(`${option(Pet.descriptor, "weight")}`).toBe("9007199254740993");
  expect([option(Keeper.descriptor, "region"), option(Keeper.methods.Feed, "cached")]).toEqual(["eu", true]);
  expect([Kind.options().getf(2014), Kind.v.CAT.options.getf(2014)]).toEqual([true, "c"]);
});

describe("services", () => {
  const types = () => [registry.lookup("test.zoo.Keeper"), registry.lookup("test.common.Note")];

  test("handlers, context and coercion", async () => {
    const [Keeper, Note] = types();
    expect(Keeper.methods.Feed).toMatchObject({ name: "Feed", inputType: Pet, outputType: Note });
    expect([new Keeper().Feed, new Keeper().context]).toEqual([undefined, {}]);
    expect(() => Keeper.handler("Nope", () => {})).toThrow("Unknown method Nope for test.zoo.Keeper");
    const seen: unknown[] = [];
    Keeper.handler("Feed", async function (this: any, pet) {
      seen.push(pet);
      return pet.getf("name") && { text: `${this.context.user} feeds ${pet.getf("name")}` };
    });
    const keeper = new Keeper({ user: "Ann" });
    const pet = new Pet({ name: "Rex" });
    const call = keeper.Feed(pet);
    expect([seen, call.isFulfilled()]).toEqual([[], false]);
    expect(await call).toStrictEqual(new Note({ text: "Ann feeds Rex" }));
    expect([seen[0] === pet, call.isFulfilled(), call.value(), call.inspect().value]).toEqual([
      true,
      true,
      await call,
      await call,
    ]);
    expect(await keeper.Feed()).toStrictEqual(new Note());
    const note = new Note();
    Keeper.handler("Feed", "try", () => note);
    expect(await keeper.tryFeed({})).toBe(note);
    await expect(keeper.Feed(note)).rejects.toMatchObject({
      message: "Incompatible input type for test.zoo.Pet. Got test.common.Note",
      status: 400,
      statusCode: 400,
    });
  });

  test("futures", async () => {
    const [Keeper, Note] = types();
    Keeper.handler("Feed", () => ({ text: "fed" }));
    const future = new Keeper().Feed({}, { future: true });
    expect([future instanceof Note, future.isFulfilled, future.getf("text")]).toEqual([true, false, undefined]);
    expect(await future.asPromised).toBe(future);
    expect([future.isFulfilled, future.getf("text")]).toEqual([true, "fed"]);
  });

  test("failures behave as bluebird's did", async () => {
    const [Keeper] = types();
    Keeper.handler("Feed", () => JSON.parse("{"));
    const printed = vi.spyOn(console, "error").mockImplementation(() => {});
    const filtered = new Keeper()
      .Feed()
      .catch(RangeError, () => "range")
      .caught(SyntaxError, () => "syntax");
    expect(await filtered.tap(() => "ignored")).toBe("syntax");
    expect(await new Promise((done) => new Keeper().Feed().nodeify(done))).toBeInstanceOf(SyntaxError);
    const ignored = new Keeper().Feed();
    await expect.poll(() => printed).toHaveBeenCalled();
    expect(printed.mock.calls).toEqual([["Possibly unhandled", ignored.reason()]]);
    printed.mockRestore();
  });
});
