import Long from "long";
import protobufjs7 from "protobufjs7";
import { describe } from "vitest";
import { agree } from "../drop-in/compare.js";
import { withoutPlace } from "./odd-values.js";

const ANYTHING = [undefined, null, 0, 1, 1.5, Number.NaN, "", "a", Object("a"), true, [], [0], {}, { a: 1 }, () => {}];

describe("util", () => {
  agree("tests of values", ({ util }, see) => {
    for (const value of ANYTHING) {
      see(() => [value, util.isInteger(value), util.isString(value), util.isObject(value)]);
      see(() => [value, util.isSet({ value }, "value"), util.isset(Object.create({ value }), "value")]);
    }
    see(() => ["__proto__", "prototype", "constructor", "toString"].map(util.isUnsafeProperty));
    see(() => [util.isNode, util.global === globalThis, util.Array === Uint8Array, util.Buffer === Buffer]);
    see(() => [util.emptyArray, util.emptyObject].map((value) => [value, Object.isFrozen(value)]));
    see(() => [util.recursionLimit, util.nestingLimit, util.toJSONOptions, util.Long.fromInt(-1)]);
    see(() => ["", "A", "AB", "éA"].map(util.lcFirst));
  });

  agree("base64", ({ util: { base64 } }, see) => {
    const texts = ["", "=", "==", "A", "AA", "AAA", "AA==", "AAA=", "A===", "AAAA=", "+/8=", "-_8"];
    for (const text of [...texts, "-_8=", "-/8=", "AA A", "AAAA\n", "é", "YWJjZA==", "YWJjZA="]) {
      see(() => [text, base64.test(text)]);
      if (base64.test(text)) see(() => [text, base64.length(text)]);
      see(() => {
        const bytes = new Uint8Array(9);
        return [text, base64.decode(text, bytes, 1), bytes];
      });
    }
    const bytes = Buffer.from(Array.from({ length: 20000 }, (_, i) => i * 7));
    for (const end of [1, 2, 3, 4, 5, 40, 20000]) {
      for (const input of [bytes, new Uint8Array(bytes), [...bytes]]) see(() => base64.encode(input, 1, end));
    }
  });

  agree("utf8", ({ util: { utf8 } }, see) => {
    for (const text of ["", "a", "é", "日本", "😀", "\ufeffa", "\0", "a日😀".repeat(5000)]) {
      for (const target of [new Uint8Array(utf8.length(text) + 1), Buffer.alloc(utf8.length(text) + 1)]) {
        see(() => [utf8.write(text, target, 1), target, utf8.read(target, 1, target.length)]);
        see(() => utf8.readStrict(target, 1, target.length));
      }
    }
    for (const hex of ["c081", "e08080", "eda080", "f4908080", "e697", "80", "61ff62"]) {
      const bytes = Buffer.from(hex, "hex");
      see(() => [hex, utf8.read(bytes, 0, bytes.length)]);
      see(() => [hex, withoutPlace(() => utf8.readStrict(bytes, 0, bytes.length))]);
    }
    see(() => [utf8.read([97], 1, 0), utf8.length("\ud83d"), utf8.length("\ud83dx")]);
  });

  agree("float", ({ util: { float } }, see) => {
    for (const access of [float, float({})]) {
      for (const layout of ["FloatLE", "FloatBE", "DoubleLE", "DoubleBE"]) {
        for (const value of [0, -0, 1.1, 1e-40, 5e-324, 1e39, -Infinity, Number.NaN]) {
          const bytes = new Uint8Array(10);
          see(() => [access[`write${layout}`](value, bytes, 1), bytes, access[`read${layout}`](bytes, 1)]);
        }
      }
    }
  });

  agree("LongBits and 64-bit keys", ({ util }, see) => {
    const { LongBits } = util;
    const values = [0, 1, -1, 127, 128, 2 ** 28, 2 ** 32, -(2 ** 32), 2 ** 53, "0", "-5", "18446744073709551615"];
    for (const value of [...values, Long.MAX_VALUE, Long.MIN_VALUE, Long.ZERO, { low: 1, high: 2 }]) {
      const bits = LongBits.from(value);
      see(() => [value, bits.lo, bits.hi, bits.length(), bits.toHash()]);
      see(() => [value, bits.toNumber(), bits.toNumber(true), bits.toLong(), bits.toLong(true)]);
      see(() => [value, { ...LongBits.from(value).zzEncode() }.lo, LongBits.from(value).zzDecode().hi]);
      const hash = util.longToHash(value);
      see(() => [hash, util.longFromHash(hash), util.longFromHash(hash, true), LongBits.fromHash(hash).lo]);
      see(() => [util.longFromKey(hash, true), util.key64Re.test(hash)]);
    }
    see(() =>
      [LongBits.fromNumber(0), LongBits.from(Long.ZERO), LongBits.fromHash(LongBits.zeroHash)].map(
        (bits) => bits === LongBits.zero,
      ),
    );
    see(() => [new LongBits(-1, -1), LongBits.fromNumber(-1.5), LongBits.fromNumber(1.5)]);
    for (const key of ["", "0", "1", "-0", "01", "-12", "12345678", "true", "false", "xtrue", "1.5"]) {
      see(() => [key, util.key2Re.test(key), util.key32Re.test(key), util.key64Re.test(key), util.boolFromKey(key)]);
      see(() => [key, util.longFromKey(key)]);
    }
  });

  agree("objects", ({ util }, see) => {
    see(() => util.merge({ a: 1, b: undefined }, { a: 2, b: 2 }, null, { c: 3 }));
    see(() => util.merge({ a: 1, b: undefined }, { a: 2, b: 2, toString: 1 }, true));
    see(() => util.merge({ a: 1 }, { a: 2 }, false));
    see(() => Object.keys(util.merge({}, JSON.parse('{"__proto__": {"x": 1}, "constructor": 1, "prototype": 1}'))));
    for (const enumerable of [undefined, false]) {
      const object = { kept: 1 };
      for (const key of ["__proto__", "kept"]) util.makeProp(object, key, enumerable);
      see(() => Object.entries(Object.getOwnPropertyDescriptors(object)));
    }
    see(() => [util.newBuffer(2).length, util.newBuffer([1, 2]), util.newBuffer([])]);
    see(() => util.rawField(300, 0, Uint8Array.of(5)));
    const message = Object.defineProperty({ b: 1, a: 2, c: null, other: 3 }, "choice", {
      get: util.oneOfGetter(["a", "b", "c"]),
      set: util.oneOfSetter(["a", "b", "c"]),
    });
    for (const choice of ["b", undefined]) see(() => [message.choice, { ...Object.assign(message, { choice }) }]);
  });

  agree("errors", ({ util }, see) => {
    for (const Class of [util.newError("Custom"), util.ProtocolError]) {
      for (const error of [new Class("why", { instance: 1 }), Class("why", { instance: 1 })]) {
        see(() => [error instanceof Class, error instanceof Error, error.constructor === Class, typeof error.stack]);
        see(() => [error.name, error.message, error.instance, String(error)]);
      }
    }
  });

  agree("pool", ({ util }, see) => {
    const allocate = util.pool((size) => new Uint8Array(size), Uint8Array.prototype.subarray, 64);
    for (const size of [0, 1, 8, 9, 32, 33, 30, 3]) {
      const bytes = allocate(size);
      see(() => [bytes.length, bytes.byteOffset, bytes.buffer.byteLength]);
    }
  });

  agree("asPromise", async ({ util }, see) => {
    const results = await Promise.allSettled([
      util.asPromise(
        function (this: object, a, b, callback) {
          callback(null, [this, a, b], "second");
        },
        { self: 1 },
        1,
        2,
      ),
      util.asPromise((callback) => callback(new Error("no")), null),
      util.asPromise((callback) => [callback(null, 1), callback(new Error("late"))], null),
      util.asPromise(() => JSON.parse("null").x, null).catch(() => "rejected"),
    ]);
    see(() => results);
  });

  agree("EventEmitter", ({ util }, see) => {
    const emitter = new util.EventEmitter();
    const log: unknown[] = [];
    function listener(this: object, ...args) {
      log.push([this === emitter || this, args]);
    }
    const emit = (name: string) => [emitter.emit(name, 1, 2) === emitter, log.splice(0)];
    see(() => emitter.on("a", listener).on("a", listener, { own: 1 }).on("__proto__", listener) === emitter);
    see(() => [emit("a"), emit("__proto__"), emit("toString")]);
    see(() => [emitter.off("a", () => {}).off("none", listener) === emitter, emit("a")]);
    see(() => [emitter.off("a", listener) === emitter, emit("a"), emit("__proto__")]);
    see(() => [
      emitter.on("a", listener).off("a") === emitter,
      emit("a"),
      emitter.off() === emitter,
      emit("__proto__"),
    ]);
    see(() => Object.keys(emitter._listeners));
  });
});

describe.each([
  ["8", undefined],
  ["7", protobufjs7],
])("rpc.Service, as protobuf.js %s", (_, peer) => {
  agree(
    "callbacks, promises and events",
    async (pb, see) => {
      const { ctor } = pb.parse('syntax = "proto3"; message M { int32 n = 1; }').root.lookupType("M");
      const answers = [
        (data, respond) => respond(null, data),
        (data, respond) => [respond(null, data), respond(null, data), respond(null, null)],
        (_, respond) => respond(null, ctor.create({ n: 9 })),
        (_, respond) => respond(new Error("refused")),
        (_, respond) => respond(null, Uint8Array.of(8)),
        () => {
          throw new Error("thrown");
        },
      ];
      for (const answer of answers) {
        for (const delimited of [false, true]) {
          const log: unknown[] = [];
          const record = (...args) =>
            log.push(args.map((arg) => (arg instanceof RangeError ? "RangeError" : arg instanceof ctor ? arg.n : arg)));
          const send = (method, data, respond) => record("send", method, data) && method && answer(data, respond);
          const service = new pb.rpc.Service(send, delimited, delimited);
          for (const event of ["data", "error", "end"]) service.on(event, (...args) => record(event, ...args));
          service.rpcCall("first", ctor, ctor, { n: 1 }, record);
          record(await service.rpcCall("second", ctor, ctor, { n: 2 }).catch((error) => error));
          record(service.end() === service, service.rpcImpl, service.end(true) === service);
          record(await service.rpcCall("third", ctor, ctor, {}).catch((error) => error));
          see(() => log);
        }
      }
      see(() => new pb.rpc.Service());
      see(() => new pb.rpc.Service(() => {}).rpcCall("method", ctor, ctor, null, () => {}));
    },
    peer,
  );
});
