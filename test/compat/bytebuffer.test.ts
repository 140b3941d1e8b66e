import Real5 from "bytebuffer";
import Real2 from "bytebuffer2";
import fc from "fast-check";
import Long from "long";
import ByteBuffer from "tagwire/bytebuffer";
import { describe, expect, test } from "vitest";

const hexOf = (buffer: ArrayBuffer) => Buffer.from(buffer).toString("hex");

describe("the published examples", () => {
  test("an LString", () => {
    const buffer = new ByteBuffer().writeLString("Hello world!").flip();
    expect(buffer.toHex()).toBe(`0c${Buffer.from("Hello world!").toString("hex")}`);
    expect(`${buffer.readLString()} from ByteBuffer.js`).toBe("Hello world! from ByteBuffer.js");
  });

  test("the summary", () => {
    expect(String(new ByteBuffer())).toBe("ByteBufferNB(offset=0,markedOffset=-1,limit=16,capacity=16)");
  });

  test("an integer and a float", () => {
    const buffer = new ByteBuffer().writeInt32(123456).writeFloat32(3.14).flip();
    expect([buffer.toHex(), buffer.readInt32(), buffer.readFloat32()]).toEqual([
      "0001e2404048f5c3",
      123456,
      3.140000104904175,
    ]);
  });

  test("a lone boolean is the byte order", () => {
    const buffer = new ByteBuffer(ByteBuffer.LITTLE_ENDIAN).writeInt32(123456).flip();
    expect([buffer.toHex(), buffer.readInt32(), buffer.capacity()]).toEqual(["40e20100", 123456, 16]);
  });

  test("a new buffer that was never flipped exports what was written", () => {
    const buffer = new ByteBuffer().writeInt32(123456);
    expect(hexOf(buffer.toArrayBuffer())).toBe("0001e240");
    expect([buffer.toBuffer().length, buffer.toBase64(), buffer.offset]).toEqual([4, "AAHiQA==", 4]);
    expect(new ByteBuffer(1).append(buffer).append(buffer).toHex()).toBe("0001e2400001e240");
    expect(buffer.compact().toDebug()).toBe("<00 01 E2 40>");
  });

  test("any other buffer exports its readable bytes", () => {
    expect(ByteBuffer.fromHex("010203").writeByte(9).toHex()).toBe("0203");
    expect(new ByteBuffer(3).clear().writeByte(9).toHex()).toBe("0000");
    const reread = new ByteBuffer(3).writeByte(1).writeByte(2).reset();
    reread.readByte();
    expect(reread.toHex()).toBe("0200");
  });
});

test("has every member of both versions", () => {
  for (const Real of [Real5, Real2]) {
    expect(Object.keys(Real).filter((name) => !(name in ByteBuffer) && name !== "memcpy")).toEqual([]);
    expect(Object.keys(Real.prototype).filter((name) => typeof ByteBuffer.prototype[name] !== "function")).toEqual([]);
  }
});

test.each([
  ["0305", (b) => b.writeBitSet([1, 0, 1])],
  ["02c3a9e282ac", (b) => b.writeLString("é€")],
  [`c388${"61".repeat(200)}`, (b) => b.writeLString("a".repeat(200))],
  ["02f09f9880", (b) => b.writeLString("😀")],
  ["ffffffff0f", (b) => b.writeVarint32(-1)],
  ["ffffffffffffffff", (b) => b.writeUint64(2n ** 64n - 1n)],
  ["8000000000000000", (b) => b.writeUint64(2 ** 63)],
  ["8180808080808010", (b) => b.writeVarint64(2n ** 53n + 1n)],
  ["03", (b) => b.writeZigZagVarint64(-2n)],
  ["000000070001", (b) => b.putInt(7).putShort(1)],
  ["0102", (b) => b.writeBytes([1, 2])],
  ["0203", (b) => b.append(new Uint8Array([1, 2, 3, 4]).subarray(1, 3))],
  ["01", (b) => b.append(Real5.fromHex("01"))],
  ["0101", (b) => b.assert(false).writeByte(1.5).writeByte("1")],
])("writes %s", (hex, write) => {
  expect(write(new ByteBuffer(0)).flip().toHex()).toBe(hex);
});

test("reads the surrogates that version 2 wrote", () => {
  const written = new Real2().writeLString("a😀").flip().toBuffer();
  expect(ByteBuffer.wrap(written).readLString()).toBe("a😀");
  expect(new ByteBuffer().writeLString("a😀").flip().readLString()).toBe("a😀");
});

test("prints debug strings in each version's form", () => {
  const buffer = ByteBuffer.fromHex("01ab03").skip(1);
  expect([buffer.toDebug(), buffer.toHex(true), buffer.getByte()]).toEqual(["01<AB 03>", " 01<AB 03>", -85]);
  expect(buffer.toString("columns")).toBe(buffer.toDebug(true));
  expect(buffer.destroy().toDebug()).toBe("|");
});

test.each([
  [RangeError, "Illegal offset: 0 <= 0 (+4) <= 1", (b) => b.readInt32()],
  [RangeError, "Truncated", (b) => b.readVarint32()],
  [RangeError, "Truncated", (b) => b.readVarint64()],
  [RangeError, "no NUL", (b) => b.readCString()],
  [RangeError, "Illegal starting byte: 129", (b) => b.readUTF8String(1)],
  [RangeError, "Illegal capacity", () => new ByteBuffer(-1)],
  [RangeError, "(+6) <= 2", () => ByteBuffer.fromHex("0541").readVString()],
  [RangeError, "(+536870917) <= 5", () => ByteBuffer.fromHex("ffffffff0f").readBitSet()],
  [TypeError, "Illegal value: 1.5 (not an integer)", (b) => b.writeInt32(1.5)],
  [TypeError, "Illegal value: x (not an integer or Long)", (b) => b.writeInt64("x")],
  [TypeError, "non-hex", () => ByteBuffer.fromHex("0g")],
  [TypeError, "Unsupported encoding: x", () => ByteBuffer.wrap("a", "x" as never)],
  [TypeError, "Illegal buffer", () => ByteBuffer.wrap({} as never)],
])("refuses bad input and changes nothing: %#", (Class, message, act) => {
  const buffer = ByteBuffer.fromHex("81");
  expect(() => act(buffer)).toThrow(Class);
  expect(() => act(buffer)).toThrow(message);
  expect(buffer.toDebug()).toBe("<81>");
});

const int = fc.integer();
const text = fc.string({ unit: "grapheme", maxLength: 30 }).filter((value) => !value.includes("\0"));
const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String);
const position = fc.option(fc.integer({ min: 0, max: 24 }), { nil: undefined });
const bytes = fc.array(fc.nat(255), { minLength: 1, maxLength: 20 });

/** What a call gave, in a form that does not depend on whose class it is. */
function plain(value) {
  if (value?.toDebug) return [value.toDebug(), value.littleEndian];
  if (value instanceof ArrayBuffer) return hexOf(value);
  if (value?.low !== undefined) return [value.low, value.high, value.unsigned];
  return value?.value === undefined ? value : [plain(value.value), value.length];
}

describe("agrees with bytebuffer 5", () => {
  const values = {
    ...Object.fromEntries(["Int8", "Uint8", "Int16", "Uint16", "Int32", "Uint32"].map((name) => [name, int])),
    Varint32: int,
    Varint32ZigZag: int,
    ...Object.fromEntries(["Int64", "Uint64", "Varint64", "Varint64ZigZag"].map((name) => [name, long])),
    Float32: fc.float({ noNaN: true }),
    Float64: fc.double({ noNaN: true }),
    CString: text,
    VString: text,
    IString: text,
  };
  const record = fc.oneof(...Object.entries(values).map(([name, value]) => fc.tuple(fc.constant(name), value)));

  test("on records written and read back", () => {
    const run = (Class, capacity, littleEndian, records) => {
      const buffer = new Class(capacity, littleEndian);
      const log = records.map(([name, value]) => [buffer[`write${name}`](value).offset, buffer.capacity()]);
      log.push(...["hex", "base64", "binary"].map((encoding) => buffer.clone().flip().toString(encoding)));
      buffer.flip();
      for (const [name, value] of records) {
        log.push(plain(buffer[`read${name}`](buffer.offset)));
        const written = buffer[`write${name}`](value, buffer.offset);
        log.push(written === buffer || written, plain(buffer[`read${name}`]()), buffer.remaining());
      }
      return log;
    };
    fc.assert(
      fc.property(fc.nat(20), fc.boolean(), fc.array(record), (...input) => {
        expect(run(ByteBuffer, ...input)).toEqual(run(Real5, ...input));
      }),
      { seed: 8, numRuns: 400 },
    );
  });

  test("on sequences of moves, copies and output", () => {
    const call = (names: string, ...args) => fc.tuple(fc.constantFrom(...names.split(" ")), ...args);
    const step = fc.oneof(
      call("flip clear reset clone remaining toDebug toBuffer toArrayBuffer toString LE BE"),
      call("clone toDebug", fc.constant(true)),
      call("mark readInt16 readUint32 readUint64", position),
      call("skip", fc.integer({ min: -3, max: 6 })),
      call("slice reverse compact toHex toBinary toUTF8", position, position),
      call("fill", fc.nat(255), position, position),
      call("readBytes", fc.nat(6), position),
      call("append prepend", bytes, position),
    );
    const run = (Class, start, steps) => {
      const buffer = Class.wrap(start).assert(true);
      return steps.map(([name, ...args]) => {
        // The original grows into uninitialised memory, and leaves a mark that `compact` cut off below -1.
        if (name === "append") buffer.ensureCapacity(64 + buffer.offset).buffer.fill(0, start.length);
        if (name === "compact") buffer.markedOffset = -1;
        try {
          return [plain(buffer[name](...args)), buffer.toDebug()];
        } catch (error) {
          return [error.name, buffer.toDebug()];
        }
      });
    };
    fc.assert(
      fc.property(bytes, fc.array(step, { maxLength: 12 }), (...input) => {
        expect(run(ByteBuffer, ...input)).toEqual(run(Real5, ...input));
      }),
      { seed: 8, numRuns: 1500 },
    );
  });

  test("on the static functions and on text", () => {
    const run = (Class, number, big, words, data) => {
      const source = Class.wrap(data);
      const target = Class.wrap(words);
      const debug = Class.wrap(data).mark(1).toDebug();
      return [
        ...["calculateVarint32", "zigZagEncode32", "zigZagDecode32"].map((name) => Class[name](number)),
        ...["calculateVarint64", "zigZagEncode64", "zigZagDecode64"].map((name) => Class[name](big)),
        Class.calculateUTF8Bytes(words),
        Class.wrap(words).readUTF8String(Class.calculateUTF8Chars(words), 0),
        Class.wrap(words).readString(Class.calculateString(words), Class.METRICS_BYTES),
        Class.concat([data, source, source.toHex()], "hex", true),
        Class.fromDebug(debug),
        Class.atob(Class.btoa(source.toBinary())),
        new Class()
          .writeBitSet(data.map((byte) => byte & 1))
          .flip()
          .readBitSet(),
        source.copy(),
        source.copyTo(target),
        target.flip().toHex(),
      ].map(plain);
    };
    fc.assert(
      fc.property(int, long, text, bytes, (...input) => {
        expect(run(ByteBuffer, ...input)).toEqual(run(Real5, ...input));
      }),
      { seed: 8, numRuns: 300 },
    );
  });
});

test("agrees with bytebuffer 2 on what only it had", () => {
  const basicPlane = fc.string({ unit: fc.nat(0xd7ff).map((code) => String.fromCharCode(code)), maxLength: 200 });
  const run = (Class, words, number, big, code, data) => {
    const buffer = new Class().writeLString(words).writeJSON({ words }).writeZigZagVarint(number);
    buffer.writeZigZagVarint64(Class.Long.fromBits(big.low, big.high)).flip();
    const character = new Class();
    const dump = Class.wrap(new Uint8Array([...data, ...Array(16)].slice(0, 16)).buffer);
    return [
      Class.encodeHex(buffer),
      Class.decode64(Class.encode64(buffer)).toBinary(),
      buffer.readLString(0),
      buffer.readLString(),
      buffer.readJSON(buffer.offset),
      buffer.readJSON(),
      buffer.readZigZagVarint(),
      String(buffer.readZigZagVarint64()),
      Class.calculateUTF8Char(code),
      Class.encodeUTF8Char(code, character, 0),
      Class.decodeUTF8Char(character, 0),
      dump.toHex(true),
      dump.toColumns(4),
    ];
  };
  const small = fc.integer({ min: -(2 ** 26), max: 2 ** 26 });
  fc.assert(
    fc.property(
      basicPlane,
      small,
      long.map((value) => Long.fromString(value)),
      fc.nat(),
      bytes,
      (...input) => {
        expect(run(ByteBuffer, ...input)).toEqual(run(Real2, ...input));
      },
    ),
    { seed: 8, numRuns: 200 },
  );
});
