import { execFileSync } from "node:child_process";
import { join } from "node:path";
import Original from "protobufjs5";
import Ours from "tagwire/v5";
import { afterEach, describe, expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { protoc, repoPath } from "../support/protoc.js";
import { thrownBy } from "../support/thrown.js";

const SHOP = `
package shop.v1;
option java_package = "j"; option (o).x = 1; option (agg) = { b { c: "d" } e: FOO };
option (rule) = { a: 1 }; option (rule) = { a: 2 };
message Order {
  option (weight) = -1.5;
  required int32 id = 1;
  optional string foo_bar = 2 [default = "none", (tag).y = Z];
  repeated sint32 counts = 3 [packed = true];
  map<int64, Line> lines = 4;
  oneof pay { int32 cash = 5; string card = 6; }
  optional group Note = 7 { optional bool urgent = 1; }
  optional State state = 8 [default = PAID];
  optional bytes blob = 9;
  optional uint64 enterTime = 10;
  optional uint32 size = 11;
  enum State { option allow_alias = true; NEW = 0 [(v) = 1]; PAID = 1; SETTLED = 1; }
  extensions 100 to max;
}
message Line { optional float price = 1; }
extend Order { optional string gift_note = 100; }
service Till { option (region) = "eu"; rpc Ring (Order) returns (Line) { option (cost) = 3; } }`;

const PLAYER = `syntax = "proto3"; package grace.proto.msg;
message Player { uint32 id = 1; string name = 2; uint64 enterTime = 3; }`;

// Every expectation here is checked on the original too.
describe.each<[string, any]>([
  ["tagwire/v5", Ours],
  ["protobuf.js 5", Original],
])("%s", (_, ProtoBuf) => {
  const { ByteBuffer, Long, Util } = ProtoBuf;
  const shop = (options?: object) => ProtoBuf.loadProto(SHOP, ProtoBuf.newBuilder(options)).build("shop.v1");
  const { fetch, IS_NODE } = Util;
  afterEach(() => {
    Object.assign(Util, { fetch, IS_NODE });
    Object.assign(ProtoBuf, { convertFieldsToCamelCase: false, populateDefaults: true });
  });

  test("the Cocos Creator tutorial", () => {
    const builder = ProtoBuf.newBuilder();
    ProtoBuf.protoFromFile(join(scratch({ "Player.proto": PLAYER }), "Player.proto"), builder);
    const PB = builder.build("grace.proto.msg");
    const player = new PB.Player();
    player.name = "Joe";
    player.enterTime = 1700000000000;
    const data = player.toArrayBuffer();
    expect(Buffer.from(data).toString("hex")).toBe("12034a6f651880d095ffbc31");
    expect({ ...PB.Player.decode(data) }).toEqual({ id: 0, name: "Joe", enterTime: Long.fromNumber(1.7e12, true) });
    expect(PB.player).toBeUndefined();
    expect(() => ProtoBuf.loadProto(PLAYER.replace("string", "String"))).toThrow(/^unresolvable type reference in/);
  });

  test("a replaced Util.fetch supplies files and imports", () => {
    const files = { "res/a.proto": 'import "sub/b.proto"; message A { optional B b = 1; }' };
    Object.assign(files, { "res/sub/b.proto": 'import "c.json"; message B { optional C c = 1; }' });
    Object.assign(files, { "res/sub/c.json": '{"messages":[{"name":"C","fields":[]}]}' });
    const asked: string[] = [];
    Util.IS_NODE = false;
    Util.fetch = (path) => (asked.push(path) && files[path]) ?? null;
    expect(Object.keys(ProtoBuf.protoFromFile("res/a.proto").build()).sort()).toEqual(["A", "B", "C"]);
    expect(asked).toEqual(Object.keys(files));
  });

  test("loads files", async () => {
    const root = scratch({
      "api/a.proto": `import "api/b.proto"; import "google/protobuf/descriptor.proto";
        extend google.protobuf.FieldOptions { optional int32 x = 5000; } message A { optional B b = 1; }`,
      "api/b.proto": "message B {}",
      "any.proto": 'import "google/protobuf/any.proto";',
      "c.json": '{"package":"p","enums":[{"name":"E","values":[{"name":"X","id":3}]}]}',
    });
    const builder = ProtoBuf.loadProtoFile({ root, file: "api/a.proto" });
    const { A } = builder.build();
    expect(ProtoBuf.loadProtoFile(join(root, "api/../api/b.proto"), builder)).toBe(builder);
    expect(ProtoBuf.loadJsonFile(join(root, "c.json"), null, builder).build(["p", "E"]).X).toBe(3);
    expect(builder.build("A")).toBe(A);
    expect([builder.build(".A"), builder.build("p.Z"), builder.lookup("Z")]).toEqual([null, null, null]);
    expect(ProtoBuf.loadProtoFile(join(root, "none.proto"))).toBeNull();
    expect(Util.fetch(join(root, "api/b.proto"))).toEqual(Buffer.from("message B {}"));
    for (const file of ["api/a.proto", "any.proto"]) {
      expect(() => ProtoBuf.loadProtoFile(join(root, file))).toThrow(/^failed to import '.*' in '.*': file not found$/);
    }
    const later = (file) => new Promise<any[]>((done) => ProtoBuf.loadProtoFile(join(root, file), (...r) => done(r)));
    const [error, loaded] = await later("api/b.proto");
    expect([error, Object.keys(loaded.build())]).toEqual([null, ["B"]]);
    expect((await later("none.proto"))[0].message).toBe("Failed to fetch file");
  });

  test.each([
    ["\nmessage {", /^Parse error at line 2: /],
    ["message A { int32 a = 1; }", /^Parse error at line 1: illegal field rule: int32/],
    ['import "a.proto";', /^cannot determine import root/],
    ["message A {} enum A { X = 0; }", /^Duplicate name in namespace /],
    ["message A { optional int32 a = 1; optional int32 b = 1; }", /^duplicate or invalid field id in A: 1/],
    ["message A { extensions 5; } extend A { optional int32 a = 1; }", /^illegal extended field id in A: 1/],
    ["extend X { optional int32 a = 1; }", /^extended message X is not defined/],
    ["message A { map<float, int32> a = 1; }", /^Invalid map key type: float/],
    ["service S { rpc A (B) returns (B); }", /^Illegal type reference in Service.RPCMethod .S.A: B/],
  ])("refuses %j", (text, message) => {
    expect(() => ProtoBuf.loadProto(text).build()).toThrow(message);
  });

  test("defines types by hand", () => {
    const fields = [{ rule: "optional", type: "int32", name: "n", id: 1 }];
    const builder = ProtoBuf.newBuilder().define("a.b");
    builder.create([{ name: "M", fields, extensions: [5, 9] }]).reset();
    expect(builder.resolveAll().build("a.b.M").encode({ n: 1 }).toHex()).toBe("0801");
    expect(builder.lookup(".a.b.M").extensions).toEqual([[5, 9]]);
  });

  test("constructors and accessors", () => {
    const { Order } = shop();
    const order = new Order(7, "x", 3);
    expect(order).toBeInstanceOf(ProtoBuf.Builder.Message);
    expect(order).toMatchObject({ id: 7, foo_bar: "x", counts: [3], state: null, pay: null });
    expect(order.setFooBar("y").set_size(-1).setEnterTime("5").add("counts", 4)).toBe(order);
    expect([order.get_foo_bar(), order.getSize(), order.$get("counts")]).toEqual(["y", 2 ** 32 - 1, [3, 4]]);
    expect(order.get_enter_Time()).toEqual(Long.fromNumber(5, true));
    expect(order.set("cash", 1).set({ card: "c" })).toMatchObject({ pay: "card", cash: null });
    expect(order.set("id", "unchecked", true).id).toBe("unchecked");
    expect(() => order.encode()).toThrow(/^Illegal value for/);
    expect(() => new Order({ zz: 1 })).toThrow(".shop.v1.Order#zz is not a field: undefined");
    expect(() => order.add("id", 1)).toThrow("is not a repeated field");
    expect(`${order}`).toBe(".shop.v1.Order");
    expect(new Order({ id: 1, ".shop.v1.gift_note": "a", note: { urgent: true } }).toHex()).toBe(
      "08013b08013ca2060161",
    );
  });

  test.each([
    ["id", "1"],
    ["id", 1.5],
    ["id", null],
    ["id", [1]],
    ["foo_bar", 1],
    ["counts", [null]],
    ["state", "LOST"],
    ["state", 7],
    ["blob", [1]],
    ["note", 5],
    ["lines", 5],
  ])("refuses %s = %j", (key, value) => {
    expect(() => new (shop().Order)().set(key, value)).toThrow(/^Illegal value for/);
  });

  test("settings", () => {
    ProtoBuf.convertFieldsToCamelCase = true;
    const { Order } = shop();
    expect(new Order({ fooBar: "a", ".shop.v1.giftNote": "b" }).get_foo_bar()).toBe("a");
    expect(() => new Order({ foo_bar: "a" })).toThrow("is not a field");
    for (const [a, b] of [
      ["a_b", "aB"],
      ["aB", "a_b"],
    ]) {
      const Clash = ProtoBuf.loadProto(`message C { optional int32 ${a} = 1; optional int32 ${b} = 2; }`).build("C");
      expect({ ...new Clash(1, 2) }).toEqual({ [a]: 1, [b]: 2 });
    }
    expect(shop({ populateAccessors: false }).Order.prototype.getId).toBeUndefined();
    expect(ProtoBuf.loadProto(SHOP, new ProtoBuf.Builder()).build("shop.v1.Order").prototype.getId).toBeUndefined();
    expect(Order.decodeHex("0801").toHex()).toBe("080112046e6f6e654001");
    ProtoBuf.populateDefaults = false;
    expect(Order.decodeHex("0801").toHex()).toBe("0801");
  });

  test("encodings", () => {
    const { Line, Order } = shop();
    const line = new Line(1.5);
    const bytes = Buffer.from("0d0000c03f", "hex");
    expect([line.toBuffer(), line.encodeNB(), Buffer.from(line.encodeAB())]).toEqual([bytes, bytes, bytes]);
    expect([line.encode64(), line.encodeHex(), line.calculate()]).toEqual(["DQAAwD8=", "0d0000c03f", 5]);
    for (const input of [bytes, new Uint8Array(bytes), [...bytes], line.toArrayBuffer(), "DQAAwD8=", line.encode()]) {
      expect(Line.decode(input).price).toBe(1.5);
    }
    expect([Line.decode("0d0000c03f", "hex").price, Line.decode("0d0000c03fff", 5, "hex").price]).toEqual([1.5, 1.5]);
    const stream = new ByteBuffer();
    line.encodeDelimited(stream);
    line.encodeDelimited(stream);
    stream.flip().limit--;
    expect([Line.decodeDelimited(stream).price, Line.decodeDelimited(stream), stream.offset]).toEqual([1.5, null, 6]);
    expect(Line.decodeDelimited("")).toBeNull();

    const missing = /^Missing at least one required field for Message .shop.v1.Order: /;
    expect(thrownBy(() => new Order({ size: 1 }).encode())).toMatchObject({
      message: expect.stringMatching(missing),
      encoded: expect.any(ByteBuffer),
    });
    expect(thrownBy(() => Order.decodeHex("5801"))).toMatchObject({
      message: expect.stringMatching(missing),
      decoded: { size: 1 },
    });
  });

  test("maps", () => {
    const { lines } = new (shop().Order)({ lines: { 5: { price: 1 } } });
    expect(lines).toBeInstanceOf(ProtoBuf.Map);
    expect([lines.set(6, {}).size, lines.has(6), lines.delete(6), lines.delete(6)]).toEqual([2, true, true, false]);
    expect(lines.keys().next()).toEqual({ done: false, value: Long.fromInt(5) });
    expect(lines.entries().next().value).toEqual([Long.fromInt(5), lines.get(5)]);
    const seen: string[] = [];
    lines.forEach((line, key) => void seen.push(`${key}=${line.price}`));
    lines.clear();
    expect([seen, lines.size, lines.values().next().done]).toEqual([["5=1"], 0, true]);
  });

  test("options and reflection", () => {
    const v1 = shop();
    const { Order, Till } = v1;
    expect(v1.$options).toEqual({
      java_package: "j",
      "(o).x": 1,
      "(agg).b.c": "d",
      "(agg).e": "FOO",
      "(rule).a": [1, 2],
    });
    expect([new Order(), Order.State, Till, Till.Ring, new Till().Ring].map((built) => built.$options)).toEqual([
      { "(weight)": -1.5 },
      { allow_alias: true },
      { "(region)": "eu" },
      { "(cost)": 3 },
      { "(cost)": 3 },
    ]);
    expect([{ ...Order.State }, ProtoBuf.Reflect.Enum.getName(Order.State, 1)]).toEqual([
      { NEW: 0, PAID: 1, SETTLED: 1 },
      "PAID",
    ]);
    const type = Order.$type;
    expect([type.clazz, type.getOption("(weight)"), type.getOption("x")]).toEqual([Order, -1.5, null]);
    expect(type.getChild(2)).toMatchObject({ name: "foo_bar", options: { "(tag).y": "Z" }, defaultValue: "none" });
    expect(type.getChild("state").type).toBe(ProtoBuf.TYPES.enum);
    expect(type.getChild("lines").keyType).toBe(ProtoBuf.TYPES.int64);
    expect(type.getChild("cash").oneof.name).toBe("pay");
    expect(type.resolve("Line").toString(true)).toBe("Message .shop.v1.Line");
    expect(type.getChildren(ProtoBuf.Reflect.Message.Field).map(({ id }) => id)).toHaveLength(12);
    expect(type.builder.lookup("shop.v1.Order.id", true)).toBeNull();
    expect(type.builder.lookup(".shop.v1.Till.Ring").resolvedRequestType).toBe(type);
  });

  test("services", async () => {
    const { Till, Order, Line } = shop();
    const ring = (rpcImpl, request: unknown = { id: 1 }) =>
      new Promise<any>((done) => new Till(rpcImpl).Ring(request, (error, line) => done(error ?? line)));
    for (const request of [{ id: 2 }, new Order(2), new Order(2).toBuffer()]) {
      const echo = (name, order, reply) => reply(null, new Line(order.getId() + name.length).toBuffer());
      expect((await ring(echo, request)).price).toBe(2 + ".shop.v1.Till.Ring".length);
    }
    const line = new Line(1);
    expect(await ring((_name, _order, reply) => reply(null, line))).toBe(line);
    expect(await ring((_name, _order, reply) => reply(null, null))).toEqual(new Line());
    expect(await ring((_name, _order, reply) => reply("refused"))).toBe("refused");
    expect((await ring(() => JSON.parse("{"))).name).toBe("SyntaxError");
    expect((await ring(undefined)).message).toMatch(/^Not implemented, /);
    expect((await ring((_name, _order, reply) => reply(null, { price: 1 }))).message).toBe(
      "Illegal response type received in service method Till#Ring",
    );
    const viaClass = new Promise((done) =>
      Till.Ring(
        (_n, _o, reply) => reply(null, line),
        { id: 1 },
        (_, r) => done(r),
      ),
    );
    expect(await viaClass).toBe(line);
  });
});

test("has the original's members, constants and parser output", () => {
  expect(Object.keys(Ours)).toEqual(expect.arrayContaining(Object.keys(Original)));
  for (const name of "VERSION TYPES WIRE_TYPES PACKABLE_WIRE_TYPES MAP_KEY_TYPES ID_MIN ID_MAX".split(" ")) {
    expect(JSON.parse(JSON.stringify(Ours[name]))).toEqual(JSON.parse(JSON.stringify(Original[name])));
  }
  for (const text of [SHOP, PLAYER]) {
    expect(new Ours.DotProto.Parser(text).parse()).toEqual(new Original.DotProto.Parser(text).parse());
  }
});

test("runs what the original pbjs writes, with proto3 kept", () => {
  const cwd = scratch({ "player.proto": PLAYER, "shop.proto": SHOP });
  const pbjs = [repoPath("node_modules/protobufjs5/bin/pbjs"), "shop.proto", "player.proto", "-t", "commonjs", "-q"];
  const module: any = {};
  new Function("module", "require", execFileSync(process.execPath, pbjs, { cwd, encoding: "utf8" }))(
    module,
    () => Ours,
  );
  expect(new module.exports.grace.proto.msg.Player({ id: 0, name: "a" }).toHex()).toBe("120161");
  expect(new module.exports.shop.v1.Order({ id: 0, card: "", ".shop.v1.gift_note": "" }).toHex()).toBe(
    "08003200a20600",
  );
});

describe("does not copy the original's bugs", () => {
  const build = () =>
    Ours.loadProto(`syntax = "proto3"; message M { oneof o { int32 a = 1; string b = 2; } optional int32 c = 3;
      repeated int32 packed = 4; repeated int32 plain = 5 [packed = false]; M m = 6; map<string, int32> tally = 7; }`).build(
      "M",
    );

  test("oneofs", () => {
    const M = build();
    expect(new M()).toMatchObject({ o: null, a: null, b: null });
    expect(new M().setB("x").setA(0).toHex()).toBe("0800");
    const assigned = Object.assign(new M({ b: "x" }), { a: 0 });
    for (const message of [assigned, new M(assigned), M.decodeJSON(assigned.encodeJSON())]) {
      expect(message.toHex()).toBe("0800");
    }
    expect(M.decodeJSON('{"o":"a","a":5,"b":""}').toHex()).toBe("0805");
    expect(M.decodeJSON('{"o":null,"a":0,"b":""}').toHex()).toBe("");
    expect(M.decodeHex("1201780805")).toMatchObject({ o: "a", a: 5, b: null });
  });

  test("presence, packing, merging and maps", () => {
    const M = build();
    expect([new M().c, new M({ c: 0 }).toHex()]).toEqual([null, "1800"]);
    expect(M.decodeHex("20012201022201032a020405")).toMatchObject({ packed: [1, 2, 3], plain: [4, 5] });
    expect(M.decodeHex("3202080132021802").m).toMatchObject({ a: 1, c: 2 });
    const { tally } = JSON.parse(JSON.stringify(new M({ tally: JSON.parse('{"__proto__":1}') })));
    expect(Object.entries(tally)).toEqual([["__proto__", 1]]);
  });
});

test("editions are written as protoc writes them", () => {
  const schema = `edition = "2023"; option features.field_presence = IMPLICIT;
    message M { int32 a = 1; int32 b = 2 [features.field_presence = EXPLICIT]; repeated int32 c = 3;
      repeated int32 d = 4 [features = { repeated_field_encoding: EXPANDED }];
      M e = 5 [features.message_encoding = DELIMITED]; }`;
  const input = "a: 0 b: 0 c: [1, 2] d: [1, 2] e { a: -1 }";
  const { stdout } = protoc(["-I.", "--encode=M", "m.proto"], { cwd: scratch({ "m.proto": schema }), input });
  const M = Ours.loadProto(schema).build("M");
  expect(new M({ a: 0, b: 0, c: [1, 2], d: [1, 2], e: { a: -1 } }).toHex()).toBe(stdout.toString("hex"));
});

test("a file that fails leaves nothing behind, and can be loaded again", () => {
  const builder = Ours.loadProto("message A { extensions 1 to 9; }");
  const text = "package p; message B {} extend A { optional B b = 1; }";
  expect(() => Ours.loadProto(`${text} extend Z {}`, builder, "b.proto")).toThrow("Z is not defined");
  expect(Object.keys(builder.build())).toEqual(["A"]);
  expect(Ours.loadProto(text, builder, "b.proto").build("A").encode({ ".p.b": {} }).toHex()).toBe("0a00");
});

test("reads files as people save them", () => {
  const root = scratch({
    "协议 a.proto": Buffer.from('\ufeffimport "b.json";\r\nmessage A { optional B b = 1; }', "utf16le"),
    "b.json": '\ufeff{"messages":[{"name":"B"}]}',
  });
  expect(Object.keys(Ours.loadProtoFile(join(root, "协议 a.proto"))?.build())).toEqual(["B", "A"]);
  expect(() => Ours.loadProto("message A {\n optional int32 a = 1； }")).toThrow(/line 2.*full-?width/i);
});

test("awkward names and bad input", () => {
  const M = Ours.loadProto(`message M { optional M __proto__ = 1; optional int32 set = 2; optional M m = 3;
    message name {} }`).build("M");
  const message = M.decodeHex("0a021001");
  expect([Object.getPrototypeOf(message), Object.values(message)[0]]).toEqual([M.prototype, new M({ set: 1 })]);
  expect(message.toHex()).toBe("0a021001");
  message.m = message;
  for (const method of ["encode", "toRaw"]) expect(thrownBy(() => message[method]()).code).toBe("too-deep");
  expect(thrownBy(() => M.decodeHex("1a05"))).toMatchObject({ name: "DecodeError", code: "truncated" });
  expect(thrownBy(() => M.decode("1001", 3, "hex")).code).toBe("truncated");
  expect(M.decodeDelimited([0x80])).toBeNull();
  expect(thrownBy(() => Ours.loadJson({ messages: [{ name: "M", fields: [null] }] } as any)).code).toBe(
    "invalid-definition",
  );
});
