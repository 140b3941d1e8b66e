import { runInNewContext } from "node:vm";
import Long from "long";
import protobuf from "tagwire";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../support/files.js";
import { fromHex, toHex } from "../support/hex.js";
import { thrownBy } from "../support/thrown.js";
import { describeEngines } from "./engines.js";

const nested = (levels) => (levels ? { child: nested(levels - 1) } : {});
const delimited = (tag, content) => protobuf.Writer.create().uint32(tag).bytes(content).finish();
const nestedBytes = (levels) => (levels ? delimited(18, nestedBytes(levels - 1)) : new Uint8Array());

describeEngines((typeOf, engine) => {
  test("lists and maps can be changed at once, and are each message's own", () => {
    const Tree = typeOf("three.Tree");
    for (const make of [() => Tree.create(), () => Tree.fromBinary(new Uint8Array())]) {
      const message = make();
      message.kids.push({});
      message.named.k = {};
      expect(toHex(Tree.toBinary(message))).toBe("1a 00 22 05 0a 01 6b 12 00");
      expect(Tree.toBinary(make())).toHaveLength(0);
    }
  });

  test("an unset field reads as its default, and a oneof as its set member", () => {
    const plain = typeOf("two.Plain").fromBinary(new Uint8Array());
    expect([plain.n, Object.hasOwn(plain, "n")]).toEqual([7, false]);
    expect(typeOf("three.Choice").fromBinary(fromHex("12 00")).pick).toBe("b");
    expect(typeOf("three.Choice").create().pick).toBeUndefined();
  });

  test("zero values without presence, null and inherited properties are not written", () => {
    const zeros = { i32: 0, i64: 0n, u64: Long.UZERO, s64: "0", wide: 0, flag: false, text: "", data: Buffer.alloc(0) };
    for (const message of [zeros, { i32: null, maybe: undefined }, Object.create({ i32: 1 })]) {
      expect(typeOf("three.Scalars").toBinary(message)).toHaveLength(0);
    }
  });

  test("an inherited list is written only with protobuf.js's defaults, and never from Object.prototype", () => {
    const Lists = typeOf("three.Lists");
    expect(toHex(Lists.toBinary(Object.create({ u32: [1] })))).toBe(engine.strict ? "" : "12 01 01");
    Object.defineProperty(Object.prototype, "u32", { value: [1], configurable: true });
    onTestFinished(() => void delete Object.prototype.u32);
    expect(Lists.toBinary({})).toHaveLength(0);
  });

  test("every form of a 64-bit value is written exactly", () => {
    for (const i64 of [
      -9007199254740991n,
      -9007199254740991,
      "-9007199254740991",
      Long.fromNumber(-9007199254740991),
    ]) {
      expect(toHex(typeOf("three.Scalars").toBinary({ i64 }))).toBe("20 81 80 80 80 80 80 80 f0 ff 01");
    }
  });

  test("typed arrays serve as lists", () => {
    const bytes = typeOf("three.Lists").toBinary({ u32: Uint32Array.of(1, 2), single: Float32Array.of(1.5) });
    expect(toHex(bytes)).toBe("12 02 01 02 32 04 00 00 c0 3f");
  });

  test("strings of every length and script agree with TextEncoder and TextDecoder", () => {
    const Lists = typeOf("three.Lists");
    const text = [];
    for (let length = 0; length < 300; length++) {
      const ascii = "abcdefghijklmnopqrstuvwxyz0123456789".repeat(9).slice(0, length);
      text.push(ascii, `${ascii}\ud83d`, `\ude00${ascii}`, `é${ascii}`, `${ascii}ÿ`, "я".repeat(length));
      text.push(`${"語".repeat(length)}😀`, `${ascii.slice(length >> 1)}\ufffd${ascii.slice(0, length >> 1)}`);
    }
    const encoded = text.map((value) => new TextEncoder().encode(value));
    const expected = Buffer.concat(encoded.map((bytes) => delimited(74, bytes)));
    expect(expected.equals(Lists.toBinary({ text }))).toBe(true);
    for (const input of [expected, new Uint8Array(expected)]) {
      expect(Lists.fromBinary(input).text).toEqual(encoded.map((bytes) => new TextDecoder().decode(bytes)));
    }
  });

  test("a large message with one string that is not ASCII, wherever it is, is written exactly", () => {
    const Lists = typeOf("three.Lists");
    const ascii = Array.from({ length: 400 }, (_, index) => `${index}-`.repeat(60).slice(0, index % 140));
    // Each odd one is followed by enough ASCII ones for the encoder to guess ASCII again.
    for (const [index, odd] of [
      [399, "ascii at first, then é"],
      [0, "twelve bytes\ud83d"],
      [200, `${"a".repeat(126)}ÿ`],
    ]) {
      for (const [text, times] of [
        [ascii.with(index, odd), 2],
        [ascii, 102],
      ]) {
        const expected = Buffer.concat(text.map((value) => delimited(74, new TextEncoder().encode(value))));
        for (let i = 0; i < times; i++) expect(expected.equals(Lists.toBinary({ text }))).toBe(true);
      }
    }
  });

  test("invalid UTF-8 reads as U+FFFD where the schema does not ask for validation", () => {
    expect(typeOf("two.Plain").fromBinary(fromHex("12 03 c1 81 61")).s).toBe("\ufffd\ufffda");
    expect(typeOf("edition.Features").fromBinary(fromHex("2a 01 ff")).unchecked).toBe("\ufffd");
  });

  test.runIf(engine.strict)("unknown fields of any size can be listed, changed and dropped", () => {
    const Point = typeOf("three.Point");
    const long = `1a 64${" 80".repeat(100)}`;
    for (const fields of [
      ["18 ff 01", "23 24"],
      ["18 01", long, "20 02"],
      [long, "18 01"],
    ]) {
      const read = () => Point.fromBinary(fromHex(`08 01 ${fields.join(" ")}`));
      expect(toHex(Point.toBinary(read()))).toBe(`08 01 ${fields.join(" ")}`);
      expect(Object.freeze(read()).$unknowns.map(toHex)).toEqual(fields);
      const message = read();
      expect(Object.keys(message)).toEqual(["x"]);
      message.$unknowns.splice(1);
      expect(toHex(Point.toBinary(message))).toBe(`08 01 ${fields[0]}`);
      expect(toHex(Point.toBinary(Object.assign(read(), { $unknowns: undefined })))).toBe("08 01");
    }
    expect(Point.fromBinary(fromHex("08 01")).$unknowns).toBeUndefined();
  });

  test("a buffer that is reused gives its new content", () => {
    const Scalars = typeOf("three.Scalars");
    const bytes = Scalars.toBinary({ text: "a".repeat(20) });
    expect(Scalars.fromBinary(bytes).text).toBe("a".repeat(20));
    expect(Scalars.fromBinary(bytes.fill(98, 2)).text).toBe("b".repeat(20));
  });

  test("bytes come back in the class of the input, from any realm", () => {
    const Scalars = typeOf("three.Scalars");
    expect(Scalars.fromBinary(fromHex("7a 01 05")).data).toStrictEqual(Buffer.of(5));
    expect(Scalars.fromBinary(Uint8Array.of(0x7a, 1, 5)).data).toStrictEqual(Uint8Array.of(5));
    const foreign = runInNewContext("new Uint8Array([0x7a, 1, 5])");
    expect([...Scalars.fromBinary(foreign).data]).toEqual([5]);
    expect(toHex(Scalars.toBinary({ data: foreign }))).toBe("7a 03 7a 01 05");
    for (const input of ["CAE=", null, 2, {}, new Uint16Array(2)]) {
      expect(thrownBy(() => Scalars.fromBinary(input)).code).toBe("not-bytes");
    }
  });

  test("100 levels may nest, and no more, in both directions", () => {
    const Tree = typeOf("three.Tree");
    expect(toHex(Tree.toBinary(Tree.fromBinary(nestedBytes(100))))).toBe(toHex(nestedBytes(100)));
    expect(thrownBy(() => Tree.fromBinary(nestedBytes(101))).code).toBe("too-deep");
    expect(thrownBy(() => Tree.toBinary(nested(101))).code).toBe("too-deep");
    expect(thrownBy(() => Tree.fromBinary(new Uint8Array(1e6).fill(0x33))).code).toBe("too-deep");
    const cycle = { kids: [] };
    cycle.kids.push(cycle);
    expect(thrownBy(() => Tree.toBinary(cycle)).code).toBe("too-deep");
  });

  test.skipIf(engine.separateRuntime)("the nesting limit can be set", () => {
    onTestFinished(() => void (protobuf.util.recursionLimit = 100));
    protobuf.util.recursionLimit = 150;
    const Tree = typeOf("three.Tree");
    expect(toHex(Tree.toBinary(Tree.fromBinary(nestedBytes(150))))).toBe(toHex(nestedBytes(150)));
    expect(thrownBy(() => Tree.toBinary(nested(151))).code).toBe("too-deep");
  });

  test("results of any size, in any order, stay as they were returned", () => {
    const Scalars = typeOf("three.Scalars");
    const sizes = [1, 900, 5000, 3, 2047, 4090, 70_000, 1, 3_000_000, 10, 1020, ...Array(200).fill(60)];
    const contents = sizes.map((size, index) => Buffer.alloc(size, index + 1));
    const results = contents.map((data) => Scalars.toBinary({ data }));
    for (const [index, result] of results.entries()) expect(delimited(0x7a, contents[index]).equals(result)).toBe(true);
  });

  test("encoding survives an exception, a getter that encodes, and a transferred result", () => {
    const Tree = typeOf("three.Tree");
    for (const label of ["a", "a".repeat(5000)]) {
      const expected = toHex(Tree.toBinary({ label, child: { label: "b" } }));
      const earlier = Tree.toBinary({ label, child: { label: "b" } });
      const failure = new Error("from a getter");
      const withGetter = (get) => ({ label, child: Object.defineProperty({}, "label", { get, enumerable: true }) });
      const failing = withGetter(() => {
        throw failure;
      });
      expect(thrownBy(() => Tree.toBinary(failing))).toBe(failure);
      let inner;
      const encoding = withGetter(() => {
        inner = Tree.toBinary({ label, child: { label: "c" } });
        return "b";
      });
      expect(toHex(Tree.toBinary(encoding))).toBe(expected);
      expect(Tree.fromBinary(inner)).toMatchObject({ label, child: { label: "c" } });
      const sent = Tree.toBinary({ label, child: { label: "b" } });
      // From Node 21 on, transferring pooled memory is refused rather than turned into a copy.
      const transfer = label.length > 1 || process.version.startsWith("v20") ? [sent.buffer] : [];
      expect(toHex(structuredClone(sent, { transfer }))).toBe(expected);
      expect([toHex(earlier), toHex(Tree.toBinary({ label, child: { label: "b" } }))]).toEqual([expected, expected]);
    }
  });

  test("a message may have hundreds of fields, lists, oneofs and required fields", async () => {
    for (const count of [40, 120]) {
      const numbers = Array.from({ length: count }, (_, index) => index * 4 + 1);
      const fields = numbers.map(
        (n) => `required int32 r${n} = ${n}; repeated string l${n} = ${n + 1};
          oneof o${n} { int32 a${n} = ${n + 2}; int32 b${n} = ${n + 3}; }`,
      );
      const folder = scratch({ "wide.proto": `syntax = "proto2"; message Wide { ${fields.join("\n")} }` });
      const Wide = (await engine.build(folder, ["wide.proto"]))("Wide");
      const part = (member, list) =>
        Object.assign({}, ...numbers.map((n) => ({ [`r${n}`]: n, [`l${n}`]: list, [`${member}${n}`]: n })));
      const merged = Wide.fromBinary(Buffer.concat([Wide.toBinary(part("a", ["x"])), Wide.toBinary(part("b", ["y"]))]));
      expect({ ...merged }).toEqual(part("b", ["x", "y"]));
      expect(thrownBy(() => Wide.fromBinary(Wide.toBinary(merged).subarray(2))).path).toBe("Wide.r1");
    }
  });
});
