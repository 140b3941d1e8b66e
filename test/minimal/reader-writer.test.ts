import fc from "fast-check";
import Long from "long";
import protobufjs7 from "protobufjs7";
import { DecodeError, Reader, util, Writer } from "tagwire/minimal";
import { describe, expect, test } from "vitest";
import { agree } from "../drop-in/compare.js";
import { fromHex, toHex } from "../support/hex.js";
import { withoutPlace } from "./odd-values.js";

const INT32 = [0, 1, 127, 128, 16383, 16384, 2 ** 21, 2 ** 28, 2 ** 31 - 1, -1, -128, -(2 ** 31)];
const INT64 = [...INT32, 2 ** 32, 2 ** 53 - 1, -(2 ** 53), "0", "-1", "9223372036854775807", Long.MIN_VALUE];
const FLOAT = [0, -0, 1.5, -0.1, 1e-45, 5e-324, 3.5e38, Number.NaN, Infinity, -Infinity];
const VALUES = {
  ...{ int32: INT32, sint32: INT32, sfixed32: INT32 },
  ...Object.fromEntries(["uint32", "fixed32"].map((type) => [type, INT32.map((value) => value >>> 0)])),
  ...Object.fromEntries(["int64", "sint64", "sfixed64"].map((type) => [type, INT64])),
  ...Object.fromEntries(["uint64", "fixed64"].map((type) => [type, [...INT64, Long.MAX_UNSIGNED_VALUE]])),
  float: FLOAT,
  double: FLOAT,
  bool: [true, false, 1, 0, "x"],
  string: [
    "",
    "a",
    "é",
    "\ufeffz",
    "😀",
    ...[31, 32, 43, 127, 128, 20000].flatMap((n) => ["x".repeat(n), "日".repeat(n)]),
  ],
  bytes: [[], [1, 2], "", "AAE=", Buffer.alloc(200, 7), new Uint8Array(40).fill(9)],
};
const PACKABLE = Object.keys(VALUES).filter((type) => type !== "string" && type !== "bytes");
const CLASSES = ["Writer", "BufferWriter"];

const scalars = (pb, see) => {
  for (const Class of CLASSES) {
    for (const [type, values] of Object.entries(VALUES)) {
      for (const value of values) {
        const bytes = new pb[Class]()[type](value).finish();
        const reader = pb.Reader.create(bytes);
        // Version 7 reads no bytes as a Buffer, whatever the input is.
        const read = () => (type === "bytes" ? [...reader.bytes()] : reader[type]());
        see(() => [Class, type, bytes, read(), reader.pos, reader.len]);
      }
    }
  }
};

const forks = (pb, see) => {
  for (const Class of CLASSES) {
    for (const size of [0, 1, 126, 127, 128, 16383, 16384]) {
      const body = new Uint8Array(size).fill(5);
      see(() => new pb[Class]().uint32(1).fork().fork().bytes(body).ldelim().bool(true).ldelim().uint32(2).finish());
      see(() => new pb[Class]().uint32(1).fork().bytes(body).reset().uint32(2).finish());
      see(() => new pb[Class]().bytes(body).reset().uint32(2).finish());
    }
    see(() => new pb[Class]().finish());
    see(() => new pb[Class]().string("abc").len);
  }
};

describe.each([
  ["8", undefined],
  ["7", protobufjs7],
])("as protobuf.js %s", (_, peer) => {
  agree("scalars", scalars, peer);
  agree("fork, ldelim and reset", forks, peer);
});

describe("Writer", () => {
  agree("packed runs", (pb, see) => {
    for (const type of PACKABLE) {
      for (const times of [0, 1, 40]) {
        const values = Array.from({ length: times }, () => VALUES[type]).flat();
        const bytes = pb.Writer.create().uint32(9)[`${type}s`](values).uint32(7).finish();
        for (const input of [bytes, new Uint8Array(bytes)]) {
          const reader = pb.Reader.create(input).skip(1);
          see(() => [type, bytes, reader[`${type}s`](times ? ["kept"] : undefined), reader.uint32(), reader.len]);
        }
      }
    }
  });

  agree("values of the wrong kind", (pb, see) => {
    for (const type of PACKABLE) {
      for (const value of [1.9, "12", true, null, undefined, Number.NaN, 2 ** 32 + 5]) {
        if (type.endsWith("64") && (value == null || value === true)) continue;
        see(() => [type, value, pb.Writer.create()[type](value).finish()]);
      }
    }
    for (const text of ["A", "AAAAA", "A!AA", "YWJj\nZA==", "-_8", "AAE"])
      see(() => pb.Writer.create().bytes(text).finish());
    for (const value of [null, 5, {}]) see(() => [value, pb.Writer.create().string(value).finish()]);
    for (const value of [null, 5, {}]) see(() => [value, pb.Writer.create().bytes(value).finish()]);
  });

  agree("finishing", (pb, see) => {
    for (const Class of CLASSES) {
      const writer = new pb[Class]().string("abc");
      const [copy, shared] = [writer.finish(), writer.finish(true)];
      see(() => [copy, shared, writer.finish(), writer.pos, writer.states]);
      writer.buf[1] = 0x78;
      see(() => [copy, shared, writer.uint32(1).finish()]);
      see(() => writer.finishInto(new Uint8Array(8), 2));
      see(() => writer.finishInto(Buffer.alloc(5)));
      see(() => writer.finishInto(new Uint8Array(2)));
      see(() => writer.ldelim().finish());
      see(() => new pb[Class]().raw(Uint8Array.of(1, 2)).raw([3]).raw(new Uint8Array()).finish());
      see(() => [pb[Class].alloc(3).length, Buffer.isBuffer(pb[Class].alloc(3)), pb[Class].alloc(9000).length]);
    }
    see(() => [pb.Writer.create() instanceof pb.BufferWriter, new pb.BufferWriter() instanceof pb.Writer]);
    see(() => pb.Writer.initialBufferSize);
  });

  test("without Buffer, refuses base64 that protobuf.js would cut short", () => {
    for (const text of ["A", "A===", "AA=A", "AA==AA=="])
      expect(() => new Writer().bytes(text)).toThrow("invalid encoding");
  });

  test("is exact where protobuf.js is not", () => {
    const hex = (write) => toHex(write(Writer.create()).finish());
    expect(hex((writer) => writer.uint64(7n))).toBe("07");
    expect(hex((writer) => writer.int64(-(2n ** 63n)))).toBe("80 80 80 80 80 80 80 80 80 01");
    expect(hex((writer) => writer.string("x\ud83d"))).toBe("04 78 ef bf bd");
    expect(hex((writer) => writer.string(`${"x".repeat(50)}\ud83d`))).toMatch(/^35 (78 ){50}ef bf bd$/);
  });
});

describe("Reader", () => {
  const READS = [...Object.keys(VALUES), ...PACKABLE.map((type) => `${type}s`), "tag", "size", "stringVerify", "skip"];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 4, 8, 0x0b, 0x0c, 0x80, 0xff));
  const inputs = [
    ...fc.sample(fc.array(byte, { maxLength: 14 }), { seed: 1, numRuns: 120 }),
    ...[3, 4, 5, 8, 9, 10, 11].flatMap((n) => [[], [0], [1], [0x10]].map((end) => [...Array(n).fill(0x80), ...end])),
  ];

  agree("arbitrary bytes", (pb, see) => {
    for (const input of inputs) {
      for (const bytes of [Buffer.from(input), new Uint8Array(input)]) {
        const attempt = (read: string, argument?: number) => {
          const reader = pb.Reader.create(bytes);
          const result = withoutPlace(() => reader[read](argument));
          if (!(result instanceof Error)) return [read, argument, bytes, result === reader || result, reader.pos];
          // protobuf.js miscounts the bytes that it lacks.
          return [read, argument, bytes, result instanceof RangeError, result.message.replace(/range:.*/, "")];
        };
        for (const read of READS) see(() => attempt(read));
        for (let wireType = 0; wireType < 8; wireType++) see(() => attempt("skipType", wireType));
      }
    }
  });

  agree("kinds of input", (pb, see) => {
    for (const input of [Buffer.of(1, 9), Uint8Array.of(1, 9), null, undefined, "ab", {}, 5]) {
      see(() => [pb.Reader.create(input) instanceof pb.BufferReader, pb.Reader.create(input).bytes()]);
    }
    see(() => [...pb.Reader.create([1, 9]).bytes()]);
    see(() => [pb.Reader.create([1, 0x61]).string(), new pb.Reader(Buffer.of(1, 9)).bytes()]);
    see(() => pb.Reader.create(Buffer.of(1, 2, 3)).raw(1, 3));
    see(() => withoutPlace(() => pb.Reader.create(Buffer.of(1, 2, 3)).skip(4)));
    see(() => [pb.Reader.discardUnknown, pb.Reader.create([]).discardUnknown, pb.Reader.recursionLimit]);
  });

  agree("groups", (pb, see) => {
    const skip = (hex: string, ...args) => withoutPlace(() => pb.Reader.create(fromHex(hex)).skipType(3, ...args).pos);
    for (const hex of ["0c", "14", "13 14 0c", "13 0c 0c", "08 01 0c", "00", "04", "0e"]) see(() => skip(hex, 0, 1));
    for (const depth of [99, 100, 101, 102]) see(() => skip("0b".repeat(depth) + "0c".repeat(depth + 1)));
    see(() => withoutPlace(() => pb.Reader.create([1]).skipType(0, 0, 0)));
  });

  agree("64-bit values without Long", (pb, see) => {
    const { Long } = pb.util;
    pb.util.Long = null;
    pb.configure();
    try {
      for (const type of PACKABLE.filter((name) => name.endsWith("64"))) {
        for (const value of [0, 5, -5, 2 ** 53]) {
          see(() => pb.Reader.create(pb.Writer.create()[type](value).finish())[type]());
        }
      }
    } finally {
      pb.util.Long = Long;
      pb.configure();
    }
  });

  agree("without Buffer", (pb, see) => {
    const { Buffer } = pb.util;
    pb.util.Buffer = null;
    pb.configure();
    try {
      see(() => [pb.Writer.create().string("é").finish(), pb.util.newBuffer([1])]);
    } finally {
      pb.util.Buffer = Buffer;
      pb.configure();
    }
  });

  test("a fault is protobuf.js's class of error, and a DecodeError with a code and an offset", () => {
    const error = (() => {
      try {
        return Reader.create(new ArrayBuffer(0)).uint32();
      } catch (thrown) {
        return thrown;
      }
    })();
    expect([error instanceof RangeError, error instanceof DecodeError]).toEqual([true, true]);
    expect(error).toMatchObject({ code: "truncated", offset: 0 });
    expect(new RangeError() instanceof DecodeError || new RangeError() instanceof util.ProtocolError).toBe(false);
  });
});
