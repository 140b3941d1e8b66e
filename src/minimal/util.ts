import { oneofGetter, oneofSetter } from "../codec/message-class.js";
import type { IConversionOptions } from "../convert/options.js";
import { EMPTY_LIST, EMPTY_MAP, isString } from "../plan/fields.js";
import { uncapitalised } from "../plan/names.js";
import { base64Length, decodeBase64, toBase64 } from "../wire/base64.js";
import { bufferChoice, newBuffer } from "../wire/buffer-choice.js";
import { halves, joinLong } from "../wire/int64.js";
import { useLong } from "../wire/long.js";
import { BOOL_KEY, DECIMAL_KEY, isHashKey, LONG_KEY, splitHash } from "../wire/map-keys.js";
import { pool } from "../wire/pool.js";
import { ProtocolError } from "../wire/protocol-error.js";
import { invalidUtf8 } from "../wire/reader.js";
import { type LongLike, settings } from "../wire/settings.js";
import { decodeUtf8, encodeUtf8, utf8Length } from "../wire/utf8.js";
import { type LongInput, Writer } from "../wire/writer.js";
import { asPromise } from "./as-promise.js";
import { callable } from "./callable.js";
import { EventEmitter } from "./event-emitter.js";
import { addFloatAccess } from "./float.js";
import { LongBits } from "./long-bits.js";
import { isSet, isUnsafeProperty, makeProp, merge, newError } from "./objects.js";
import type { Buffer, Constructor, OneOfGetter, OneOfSetter } from "./types.js";

/** Whether text is padded base64, or URL-safe base64 with or without its padding. */
function isBase64(text: string): boolean {
  const urlSafe = /[-_]/.test(text);
  if (!(urlSafe ? /^[\w-]*={0,2}$/ : /^[A-Za-z\d+/]*={0,2}$/).test(text)) return false;
  return text.length % 4 === 0 || (urlSafe && !text.endsWith("=") && text.length % 4 > 1);
}

function asBytes(buffer: Uint8Array): Uint8Array {
  return Array.isArray(buffer) ? new Uint8Array(buffer) : buffer;
}

function longFromHash(hash: string, unsigned?: boolean): LongLike | number {
  useLong();
  splitHash(hash);
  return joinLong(halves.low, halves.high, !!unsigned);
}

function createUtil() {
  return {
    asPromise,
    base64: {
      length: base64Length,
      encode: toBase64,
      decode: decodeBase64,
      test: isBase64,
    },
    EventEmitter,
    float: addFloatAccess(<Target extends object>(target: Target) => addFloatAccess(target)),
    utf8: {
      length: utf8Length,
      /** Invalid UTF-8 reads as U+FFFD. */
      read: (buffer: Uint8Array, start: number, end: number): string =>
        decodeUtf8(asBytes(buffer), start, Math.min(end, buffer.length), false),
      /** Invalid UTF-8 is an error. */
      readStrict(buffer: Uint8Array, start: number, end: number): string {
        const text = decodeUtf8(asBytes(buffer), start, Math.min(end, buffer.length), true);
        if (text === undefined) throw invalidUtf8(start);
        return text;
      },
      /** Returns the number of bytes written. */
      write(string: string, buffer: Uint8Array, offset: number): number {
        const bytes = encodeUtf8(string);
        for (let i = 0; i < bytes.length; i++) buffer[offset + i] = bytes[i];
        return bytes.length;
      },
    },
    pool,
    LongBits,
    isNode: !!globalThis.process?.versions?.node,
    global: globalThis as object,
    emptyArray: EMPTY_LIST as never[],
    emptyObject: EMPTY_MAP as object,
    isInteger: Number.isInteger,
    isString: isString as (value: unknown) => boolean,
    isObject: (value: unknown): boolean => (value && typeof value === "object") as boolean,
    isUnsafeProperty,
    isSet,
    isset: isSet,
    newBuffer,
    /** @deprecated Use `Uint8Array`. */
    Array: Uint8Array as Constructor<Uint8Array>,

    /** Node's `Buffer`, or `null`. */
    get Buffer(): Constructor<Buffer> {
      return bufferChoice.Buffer as Constructor<Buffer>;
    },
    set Buffer(Class: Constructor<Buffer> | null | undefined) {
      bufferChoice.Buffer = (Class ?? null) as BufferConstructor | null;
    },
    /** The class of decoded 64-bit integers. Unset it to get numbers, which round beyond 2^53. */
    get Long(): Constructor<LongLike> {
      useLong();
      return settings.Long as Constructor<LongLike>;
    },
    set Long(Class: Constructor<LongLike> | null | undefined) {
      settings.Long = Class ?? null;
    },
    /** How many levels a message may nest. */
    get recursionLimit(): number {
      return settings.recursionLimit;
    },
    set recursionLimit(limit: number) {
      settings.recursionLimit = limit;
    },
    /** How many levels the declarations of a schema may nest. */
    get nestingLimit(): number {
      return settings.nestingLimit;
    },
    set nestingLimit(limit: number) {
      settings.nestingLimit = limit;
    },

    key2Re: BOOL_KEY,
    key32Re: DECIMAL_KEY,
    key64Re: LONG_KEY,
    /** The eight characters that stand for a 64-bit map key. */
    longToHash: (value: LongInput): string => LongBits.from(value).toHash(),
    longFromHash,
    /** The value of a 64-bit map key that is a hash. A decimal key is returned as it is. */
    longFromKey: (key: string, unsigned?: boolean): LongLike | number | string =>
      isHashKey(key) ? longFromHash(key, unsigned) : key,
    boolFromKey: (key: string): boolean => key === "true" || key === "1",
    /** A whole field: its tag, then `data`. */
    rawField: (fieldNumber: number, wireType: number, data: Uint8Array): Uint8Array =>
      Writer.create()
        .uint32(fieldNumber * 8 + wireType)
        .raw(data)
        .finish(),

    merge,
    makeProp,
    lcFirst: uncapitalised,
    newError,
    ProtocolError: callable("ProtocolError", ProtocolError),
    oneOfGetter: oneofGetter as (fieldNames: string[]) => OneOfGetter,
    oneOfSetter: oneofSetter as (fieldNames: string[]) => OneOfSetter,
    /** The options with which a message's `toJSON` calls `toObject`. */
    toJSONOptions: { longs: String, enums: String, bytes: String, json: true } as IConversionOptions,
  };
}

/** protobuf.js's helpers and settings. Members may be assigned; the larger builds add their own. */
export const util = /* @__PURE__ */ createUtil();

export declare namespace util {
  type EventEmitter = import("./event-emitter.js").EventEmitter;
  type LongBits = import("./long-bits.js").LongBits;
  type ProtocolError<T = object> = import("../wire/protocol-error.js").ProtocolError<T>;
}
