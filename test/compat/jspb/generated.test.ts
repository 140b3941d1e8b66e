import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generateInto, project, typeErrors } from "../../generate/project.js";
import { binPath, tagwire } from "../../support/cli.js";
import { fromHex, toHex } from "../../support/hex.js";
import { protoc } from "../../support/protoc.js";
import { SCHEMAS } from "./schemas.js";

const USAGE = `
import { Timestamp } from "tagwire/jspb/google/protobuf/timestamp_pb.js";
import { Struct } from "tagwire/jspb/google/protobuf/struct_pb";
import { Holder, nickName, Record as Old } from "./old_pb.js";
import { Item } from "./shop/item_pb.js";
import { class as Class, Names, Order } from "./shop/order_pb.js";
import { shop } from "./strict/shop/order_pb.js";

const order: Order = new Order().setKind(Order.Kind.KIND_GIFT).setAt(Timestamp.fromDate(new Date())).clone();
const object: Order.AsObject = Order.deserializeBinary(order.serializeBinary()).toObject();
export const values: [string, string, Item, boolean, string | undefined, number | undefined, Names.Array | undefined] = [
  object.itemsList[0]?.name ?? order.getExact(),
  order.getData_asB64(),
  order.addItems(),
  order.getMyResCase() === Order.MyResCase.ERRORTEXT,
  new Old().getExtension(nickName),
  new Old().getExtension(Holder.name)?.getN(),
  new Class().getList(),
];
new shop.v1.Order().getByNameMap().get("a")?.getName().length;
Struct.fromJavaScript({ a: [1, null] });
// @ts-expect-error: a count is a number
order.setCount("1");
// @ts-expect-error: it may be unset
order.getItem().getName();
// @ts-expect-error: it has no presence
order.hasCount();
`;

const folder = project({ ...SCHEMAS, "usage.mts": USAGE });
const written = generateInto(folder, folder, ["shop/order.proto", "old.proto", "new.proto"], { target: "jspb" });
generateInto(join(folder, "strict"), folder, ["shop/order.proto"], { target: "jspb", importStyle: "commonjs_strict" });
const require = createRequire(join(folder, "main.js"));
const jspb = require("tagwire/jspb");
const pb = require("./shop/order_pb.js");
const old = require("./old_pb.js");
const { Order, Item } = pb;
const hexOf = (message) => toHex(message.serializeBinary());
const decode = (hex: string, Class = Order) => Class.deserializeBinary(fromHex(hex));
const methodsOf = (Class, pattern = /./) =>
  Object.keys(Class.prototype)
    .filter((name) => pattern.test(name))
    .join(" ");

describe("files", () => {
  test("are the same from the command and from the plugin", () => {
    expect(written.slice(0, 4)).toEqual([
      "shop/item_pb.js",
      "shop/item_pb.d.ts",
      "shop/order_pb.js",
      "shop/order_pb.d.ts",
    ]);
    expect(tagwire(["generate", "--target", "jspb", "--out", "a", "shop/order.proto"], { cwd: folder }).stderr).toBe(
      "",
    );
    const plugin = `--plugin=protoc-gen-tagwire=${binPath("protoc-gen-tagwire")}`;
    expect(protoc(["-I.", plugin, "--tagwire_out=target=jspb:a", "old.proto"], { cwd: folder }).stderr).toBe("");
    const read = (path) => readFileSync(join(folder, path), "utf8");
    for (const path of ["shop/order_pb.js", "old_pb.js", "old_pb.d.ts"]) expect(read(`a/${path}`)).toBe(read(path));
  });

  test("export bare names with the rest of their package, and define the global", () => {
    expect(Object.keys(pb)).toEqual(["Order", "Names", "Repeats", "class", "Item", "Tag"]);
    expect((globalThis as any).proto.shop.v1.Order).toBe(Order);
    expect([new Order.Inner.Deep(), new pb.Names.name()].map((it) => it instanceof jspb.Message)).toEqual([true, true]);
    expect(Order.TagsEntry).toBeUndefined();
  });

  test("in commonjs_strict nest their exports and leave the global alone", () => {
    const strict = require("./strict/shop/order_pb.js");
    expect(Object.keys(strict)).toEqual(["shop"]);
    expect(decode("3a 03 0a 01 61", strict.shop.v1.Order).getItem().getName()).toBe("a");
    expect((globalThis as any).proto.shop.v1.Order).toBe(Order);
  });

  test("serve editions, and a package whose name leads to no prototype", () => {
    const { Modern } = require("./new_pb.js");
    expect(hexOf(new Modern().setTheChild(new Modern().setA(0)))).toBe("13 08 00 14");
    expect("Modern" in Object).toBe(false);
  });

  test("have declarations that pass the strictest settings", () => {
    expect(typeErrors(folder)).toBe("");
  });

  test.each([
    ["message M { repeated int32 a = 1; optional int32 a_list = 2; }", "in M, a and a_list would both become getAList"],
    ["message M { message prototype {} }", "M.prototype cannot be a member"],
  ])("are refused for %s", (source, message) => {
    const bad = project({ "a.proto": `syntax = "proto2"; ${source}` });
    expect(() => generateInto(bad, bad, ["a.proto"], { target: "jspb" })).toThrow(message);
  });
});

test("names follow google-protobuf's rules", () => {
  expect(methodsOf(pb.Names, /^get/)).toBe(
    "getCamelcase getFoo2x getPackage getJsPbMessageId$ getExtension$ getConstructor getProto",
  );
  expect(Object.keys(new pb.Names().toObject()).join(" ")).toBe(
    "camelcase foo2x pb_package jsPbMessageId extension constructor proto",
  );
  expect(methodsOf(pb.Repeats)).toBe("getExtensionList setExtensionList addExtension$ clearExtensionList");
  expect(methodsOf(Order, /FooBar|Tags|MyRes|Rating/)).toBe(
    "getFooBar setFooBar getRating setRating hasRating clearRating getTagsMap clearTagsMap getMyResCase",
  );
  expect(methodsOf(old.Record, /^get.*roup/)).toBe("getMyGroup");
  expect(Order.Kind).toEqual({ KIND_UNKNOWN: 0, KIND_GIFT: 1 });
  expect(Order.MyResCase).toEqual({ MY_RES_NOT_SET: 0, CODE: 13, ERRORTEXT: 14, GIFT: 15 });
  expect(Object.keys(Order).filter((name) => name.endsWith("Case"))).toEqual(["MyResCase"]);
});

describe("accessors", () => {
  test("give defaults when unset", () => {
    const order = new Order();
    expect([order.getCount(), order.getFooBar(), order.getPaid(), order.getRating(), order.getExact()]).toEqual([
      0,
      "",
      false,
      0,
      "0",
    ]);
    expect([order.getItem(), order.getTagsMap(true), order.hasItem()]).toEqual([undefined, undefined, false]);
    expect([order.getData(), order.getData_asU8(), order.getData_asB64()]).toEqual(["", new Uint8Array(), ""]);
    const record = new old.Record();
    expect([record.getTitle(), record.getLevel(), record.getHuge(), record.getStep(), record.getRaw()]).toEqual([
      'a"</script>',
      3,
      "18446744073709551615",
      0.1,
      "AQI=",
    ]);
    expect([record.hasTitle(), record.getPart() instanceof old.Part]).toEqual([false, true]);
  });

  test("keep lists and messages live, and insert at an index", () => {
    const order = new Order().addSizes(2).addSizes(1, 0);
    order.getSizesList().push(3);
    const item = order.addItems();
    order.getItemsList().push(new Item().setName("b"));
    expect(order.addItems(item, 0)).toBe(item);
    item.setName("a");
    expect(hexOf(order)).toBe("42 03 0a 01 61 42 03 0a 01 61 42 03 0a 01 62 4a 03 01 02 03");
    expect(hexOf(order.clone())).toBe(hexOf(order));
    expect(hexOf(order.clearItemsList().setSizesList(null))).toBe("");
  });

  test("neither check nor copy, but coerce bools and floats, and refuse a plain object", () => {
    const sizes = [1];
    const order = new Order().setCount("x").setPaid(1).setRatio("0.5").setSizesList(sizes).setBitsList([1, 0]);
    expect([order.getCount(), order.getPaid(), order.getRatio(), order.getBitsList()]).toEqual([
      "x",
      true,
      0.5,
      [true, false],
    ]);
    expect(order.getSizesList()).toBe(sizes);
    expect([order.setCount(null).getCount(), order.setRating(1).setRating(undefined).hasRating()]).toEqual([0, false]);
    expect(() => order.setItem({ name: "a" })).toThrow(TypeError);
  });

  test("take bytes or base64, and decode to a copy", () => {
    const order = new Order().setData("AQI=").setBlobsList([Uint8Array.of(3), "BA=="]);
    expect([order.getData(), toHex(order.getData_asU8()), order.getBlobsList_asB64()]).toEqual([
      "AQI=",
      "01 02",
      ["Aw==", "BA=="],
    ]);
    expect(order.getBlobsList_asU8().map(toHex)).toEqual(["03", "04"]);
    const bytes = Buffer.from(order.serializeBinary());
    const decoded = Order.deserializeBinary(bytes);
    bytes.fill(0);
    expect(decoded.getData()).toStrictEqual(Uint8Array.of(1, 2));
  });

  test("keep one member of a oneof", () => {
    const order = new Order().setErrortext("x").setCode(0);
    expect([order.getMyResCase(), order.hasErrortext(), hexOf(order)]).toEqual([13, false, "68 00"]);
    expect(order.clearGift().getMyResCase()).toBe(13);
    expect(order.setErrortext(null).getMyResCase()).toBe(0);
    expect(decode("7a 00 68 01").toObject()).toMatchObject({ code: 1, gift: undefined });
  });

  test("give maps in the order of their keys as strings", () => {
    const order = new Order();
    const tags = order.getTagsMap().set(2, "b").set(10, "a").set(0, "");
    expect([tags.get(2), tags.get(3), tags.has(10), tags.del(7), tags.getLength()]).toEqual([
      "b",
      undefined,
      true,
      false,
      3,
    ]);
    expect(hexOf(order)).toBe("5a 04 08 00 12 00 5a 05 08 0a 12 01 61 5a 05 08 02 12 01 62");
    expect([tags.del(0), [...tags.keys()], [...tags.values()]]).toEqual([true, [10, 2], ["a", "b"]]);
    const seen: unknown[] = [];
    tags.forEach(function (this: any, value, key, map) {
      this.push([key, value]);
      expect(map).toBe(tags);
    }, seen);
    for (const entries of [
      [...tags.entries()],
      tags.getEntryList(),
      tags.toArray(),
      tags.toObject(),
      order.toObject().tagsMap,
    ]) {
      expect(entries).toEqual(seen);
    }
    expect([tags.size, tags.delete, tags[Symbol.iterator], order.clearTagsMap().getTagsMap().getLength()]).toEqual([
      undefined,
      undefined,
      undefined,
      0,
    ]);
    expect(decode("62 0b 0a 09 5f 5f 70 72 6f 74 6f 5f 5f b2 01 02 08 05").toObject()).toMatchObject({
      byNameMap: [["__proto__", { name: "" }]],
      flagsMap: [[5, false]],
    });
  });

  test("reach extensions, which are written last", () => {
    const record = new old.Record();
    expect([record.getExtension(old.nickName), "nickName" in record.toObject()]).toEqual([undefined, false]);
    record
      .setExtension(old.nickName, "a")
      .setExtension(old.Holder.name, new old.Part([1]))
      .setId(1);
    record.getExtension(old.partsList).push(new old.Part());
    expect(hexOf(record)).toBe("08 01 22 00 a2 06 01 61 aa 06 02 08 01 ba 3e 00");
    expect(decode(hexOf(record), old.Record).toObject()).toMatchObject({
      nickName: "a",
      name: { n: 1 },
      partsList: [{}],
    });
    const item = "0b 10 04 1a 02 08 07 0c";
    expect(hexOf(new old.Set().setExtension(old.inSet, new old.Part([7])))).toBe(item);
    expect(decode(item, old.Set).getExtension(old.inSet).getN()).toBe(7);
  });
});

describe("a message", () => {
  test("uses an array in place, and ignores a plain object", () => {
    const array = ["a"];
    const item = new Item(array).setName("b");
    expect([array, item.toArray() === array, item.toString(), new Item({ name: "a" }).getName()]).toEqual([
      ["b"],
      true,
      "b",
      "",
    ]);
  });

  test("is written in declaration order, without zeros or a check of required fields", () => {
    expect(hexOf(new Order().setCount(1).setFooBar("a").setRatio(-0).setExact("0").setData(new Uint8Array()))).toBe(
      "a2 01 01 61 08 01",
    );
    expect(hexOf(new old.Record().setMyGroup(new old.Record.MyGroup().setX(1)).setLooseList([1, 2]))).toBe(
      "22 00 2b 30 01 2c 38 01 38 02",
    );
    expect(new Item().setName("a").serializeBinary().buffer.byteLength).toBe(3);
  });

  test("is read from every form of bytes but a DataView", () => {
    const bytes = Uint8Array.of(10, 1, 97);
    const names = [bytes, Buffer.from(bytes), bytes.buffer, [...bytes], "CgFh", null, undefined]
      .map(Item.deserializeBinary)
      .map((it) => it.getName());
    expect(names).toEqual(["a", "a", "a", "a", "a", "", ""]);
    expect(() => Item.deserializeBinary(new DataView(bytes.buffer))).toThrow("got DataView");
  });

  test("is read as google-protobuf reads it", () => {
    expect(hexOf(decode("f8 07 01 48 01 4a 01 02"))).toBe("4a 02 01 02");
    expect(decode("18 09", old.Record).getLevel()).toBe(9);
    expect(decode("3a 03 0a 01 61 3a 00").getItem().getName()).toBe("");
  });

  test.each([
    ["a2 01 05 61", "truncated"],
    ["0a 00", "invalid-wire-type"],
    ["a2 01 01 ff", "invalid-utf8"],
  ])("is not read from %s", (hex, code) => {
    expect(() => decode(hex)).toThrow(expect.objectContaining({ code }));
  });

  test("names the field of a bad value, but drops a number in a string field", () => {
    for (const count of ["1", 1.5, 2 ** 31]) {
      expect(() => new Order().setNext(new Order().setCount(count)).serializeBinary()).toThrow(
        "(shop.v1.Order.next.count)",
      );
    }
    expect(hexOf(new Item().setName(5))).toBe("");
  });

  test("holds 64-bit integers exactly", () => {
    const beyond = "80 01 81 80 80 80 80 80 80 10";
    expect([decode("80 01 05 88 01 05 90 01 09").toObject(), decode(beyond).getBig()]).toMatchObject([
      { big: 5, exact: "5", plain: -5 },
      "9007199254740993",
    ]);
    for (const big of ["9007199254740993", 9007199254740993n]) expect(hexOf(new Order().setBig(big))).toBe(beyond);
  });

  test("converts to an object with a key for each field", () => {
    const record = new old.Record().setLooseList([1]);
    expect(record.toObject()).toStrictEqual({
      id: undefined,
      title: 'a"</script>',
      level: undefined,
      part: { n: undefined },
      myGroup: undefined,
      looseList: [1],
      huge: "18446744073709551615",
      step: 0.1,
      raw: "AQI=",
    });
    expect(old.Record.toObject(true, record).$jspbMessageInstance).toBe(record);
    expect([record.toJSON, old.Record.fromObject]).toEqual([undefined, undefined]);
  });

  test("is cloned, compared, copied and subtracted", () => {
    const { Message } = jspb;
    const order = new Order().setCount(1).setData(Uint8Array.of(1)).setBitsList([true]);
    order.getByNameMap().set("a", new Item());
    const copy = order.cloneMessage();
    expect([Message.equals(order, copy), Message.equals(new Item(), new Order())]).toEqual([true, false]);
    copy.getByNameMap().get("a").setName("b");
    expect([Message.equals(order, copy), hexOf(Message.difference(order, copy))]).toEqual([
      false,
      "62 08 0a 01 61 12 03 0a 01 62",
    ]);
    Message.copyInto(copy, order);
    expect(hexOf(order)).toBe(hexOf(Message.clone(copy)));
  });

  test("may be of another class with the same getters", () => {
    expect(hexOf(new Order().setItem(new pb.Tag().setName("a")))).toBe("3a 03 0a 01 61");
    expect(() => new Order().setItem(new Order()).serializeBinary()).toThrow("expected a message with getName()");
  });

  test("that contains itself is an error, not a stack overflow", () => {
    const order = new Order();
    order.setNext(order);
    for (const method of ["serializeBinary", "toObject", "toArray", "clone"]) {
      expect(() => order[method]()).toThrow(expect.objectContaining({ code: "too-deep" }));
    }
  });
});
