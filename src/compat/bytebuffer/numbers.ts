import Long from "long";
import { halves, splitCoerced, zigzagDecodeHalves, zigzagEncodeHalves } from "../../wire/int64.js";
import { illegalRange, illegalType, truncated } from "./errors.js";
import { Store } from "./store.js";

export type LongInput = Long | bigint | number | string;

/** A write whose size varies: relative ones chain, and absolute ones give the number of bytes. */
export interface SizedWrite<Value> {
  <Self>(this: Self, value: Value): Self;
  (value: Value, offset: number): number;
}

/** A read whose size varies: absolute ones give the number of bytes beside the value. */
export interface SizedRead<Value, Key extends string = "value"> {
  (): Value;
  (offset: number): Record<Key, Value> & { length: number };
}

/** Each fixed-width type's names, after the `DataView` type that holds it. */
const FIXED_NAMES = {
  Int8: ["Int8", "Byte"],
  Uint8: ["Uint8", "UInt8"],
  Int16: ["Int16", "Short"],
  Uint16: ["Uint16", "UInt16"],
  Int32: ["Int32", "Int"],
  Uint32: ["Uint32", "UInt32"],
  Float32: ["Float32", "Float"],
  Float64: ["Float64", "Double"],
} as const;
const INT64_NAMES = ["Int64", "Long"] as const;
const UINT64_NAMES = ["Uint64", "UInt64"] as const;
const VARINT32_NAMES = ["Varint32", "Varint"] as const;
const ZIGZAG32_NAMES = ["Varint32ZigZag", "ZigZagVarint32", "ZigZagVarint"] as const;
const VARINT64_NAMES = ["Varint64"] as const;
const ZIGZAG64_NAMES = ["Varint64ZigZag", "ZigZagVarint64"] as const;

type FixedType = keyof typeof FIXED_NAMES;
type FixedMethods<Name extends string, Input, Output> = Record<
  `${"write" | "put"}${Name}`,
  <Self>(this: Self, value: Input, offset?: number) => Self
> &
  Record<`${"read" | "get"}${Name}`, (offset?: number) => Output>;
type VarintMethods<Name extends string, Input, Output> = Record<`write${Name}`, SizedWrite<Input>> &
  Record<`read${Name}`, SizedRead<Output>>;

export interface NumberStore
  extends FixedMethods<(typeof FIXED_NAMES)[FixedType][number], number, number>,
    FixedMethods<(typeof INT64_NAMES | typeof UINT64_NAMES)[number], LongInput, Long>,
    VarintMethods<(typeof VARINT32_NAMES | typeof ZIGZAG32_NAMES)[number], number, number>,
    VarintMethods<(typeof VARINT64_NAMES | typeof ZIGZAG64_NAMES)[number], LongInput, Long> {}

/** Adds integers of every width, floats and varints. */
export class NumberStore extends Store {
  static Long = Long;
  static readonly MAX_VARINT32_BYTES = 5;
  static readonly MAX_VARINT64_BYTES = 10;

  static calculateVarint32(value: number): number {
    return varintBytes(value).length;
  }

  static calculateVarint64(value: LongInput): number {
    split(value, true);
    return varintBytes(halves.low, halves.high).length;
  }

  static zigZagEncode32(value: number): number {
    return ((value << 1) ^ (value >> 31)) >>> 0;
  }

  static zigZagDecode32(value: number): number {
    return (value >>> 1) ^ -(value & 1);
  }

  static zigZagEncode64(value: LongInput): Long {
    split(value, false);
    zigzagEncodeHalves();
    return new Long(halves.low, halves.high, true);
  }

  static zigZagDecode64(value: LongInput): Long {
    split(value, true);
    zigzagDecodeHalves();
    return new Long(halves.low, halves.high, false);
  }
}

/** Puts a 64-bit value into `halves`. Numbers out of range are clamped, as `Long` does it. */
function split(value: LongInput, unsigned: boolean, noAssert = false): void {
  if (typeof value === "number") value = Long.fromNumber(value, unsigned && value >= 0);
  const valid =
    typeof value === "string" ? /^-?\d+$/.test(value) : typeof value === "bigint" || typeof value?.low === "number";
  if (!valid && !noAssert) throw illegalType(`value: ${value} (not an integer or Long)`);
  splitCoerced(value);
}

export function varintBytes(low: number, high = 0): number[] {
  const bytes: number[] = [];
  for (; high !== 0 || low >>> 7 !== 0; high >>>= 7) {
    bytes.push((low & 0x7f) | 0x80);
    low = (low >>> 7) | (high << 25);
  }
  bytes.push(low & 0x7f);
  return bytes;
}

/** Reads the varint at `at` into `halves`, and returns its size. */
export function scanVarint(bytes: Uint8Array, at: number, end = bytes.length): number {
  halves.low = halves.high = 0;
  for (let size = 0, shift = 0; size < NumberStore.MAX_VARINT64_BYTES; shift += 7) {
    if (at + size >= end) throw truncated();
    const byte = bytes[at + size++];
    if (shift < 32) halves.low |= (byte & 0x7f) << shift;
    if (shift >= 28) halves.high |= shift === 28 ? (byte & 0x7f) >> 4 : (byte & 0x7f) << (shift - 32);
    if (byte < 0x80) return size;
  }
  throw illegalRange(`varint: longer than ${NumberStore.MAX_VARINT64_BYTES} bytes at offset ${at}`);
}

// Fixed-width values pass through these eight bytes, since a user may replace the store at any time.
const scratch = new DataView(new ArrayBuffer(8));

function putScratch(store: Store, size: number, offset: number | undefined): Store {
  const at = store.claim(offset, size);
  const { bytes, littleEndian } = store;
  for (let i = 0; i < size; i++) bytes[at + i] = scratch.getUint8(littleEndian ? size - 1 - i : i);
  return store;
}

function fillScratch(store: Store, size: number, offset: number | undefined): void {
  const at = store.position(offset, size);
  const { bytes, littleEndian } = store;
  for (let i = 0; i < size; i++) scratch.setUint8(littleEndian ? size - 1 - i : i, bytes[at + i]);
  if (offset === undefined) store.consume(size);
}

type Write<Value> = (this: Store, value: Value, offset?: number) => unknown;
type Read = (this: Store, offset?: number) => unknown;

function define<Value>(names: readonly string[], write: Write<Value>, read: Read, javaNames = false): void {
  for (const name of names) {
    Object.assign(NumberStore.prototype, { [`write${name}`]: write, [`read${name}`]: read });
    if (javaNames) Object.assign(NumberStore.prototype, { [`put${name}`]: write, [`get${name}`]: read });
  }
}

function defineFixed(type: FixedType): void {
  const size = Number(type.replace(/\D+/, "")) / 8;
  const isFloat = type.startsWith("Float");
  const set = scratch[`set${type}`].bind(scratch);
  const get = scratch[`get${type}`].bind(scratch);
  const write: Write<number> = function (value, offset) {
    if (!isFloat) value = this.integer(value, "value");
    else if (typeof value !== "number" && !this.noAssert) throw illegalType(`value: ${value} (not a number)`);
    set(0, value);
    return putScratch(this, size, offset);
  };
  const read: Read = function (offset) {
    fillScratch(this, size, offset);
    return get(0);
  };
  define(FIXED_NAMES[type], write, read, true);
}

function defineFixed64(names: readonly string[], unsigned: boolean): void {
  const write: Write<LongInput> = function (value, offset) {
    split(value, unsigned, this.noAssert);
    scratch.setInt32(0, halves.high);
    scratch.setInt32(4, halves.low);
    return putScratch(this, 8, offset);
  };
  const read: Read = function (offset) {
    fillScratch(this, 8, offset);
    return new Long(scratch.getInt32(4), scratch.getInt32(0), unsigned);
  };
  define(names, write, read, true);
}

function defineVarint32(names: readonly string[], zigzag: boolean): void {
  const write: Write<number> = function (value, offset) {
    value = this.integer(value, "value");
    return this.put(offset, varintBytes(zigzag ? NumberStore.zigZagEncode32(value) : value));
  };
  const read: Read = function (offset) {
    const at = this.position(offset, 1);
    // Length prefixes are read this way, so one that starts among the readable bytes must end among them.
    const size = scanVarint(this.bytes, at, Math.min(at < this.limit ? this.limit : Infinity, this.capacity()));
    return this.take(offset, size, "value", zigzag ? NumberStore.zigZagDecode32(halves.low) : halves.low);
  };
  define(names, write, read);
}

function defineVarint64(names: readonly string[], zigzag: boolean): void {
  const write: Write<LongInput> = function (value, offset) {
    split(value, !zigzag, this.noAssert);
    if (zigzag) zigzagEncodeHalves();
    return this.put(offset, varintBytes(halves.low, halves.high));
  };
  const read: Read = function (offset) {
    const size = scanVarint(this.bytes, this.position(offset, 1));
    if (zigzag) zigzagDecodeHalves();
    return this.take(offset, size, "value", new Long(halves.low, halves.high, false));
  };
  define(names, write, read);
}

for (const type of Object.keys(FIXED_NAMES)) defineFixed(type as FixedType);
defineFixed64(INT64_NAMES, false);
defineFixed64(UINT64_NAMES, true);
defineVarint32(VARINT32_NAMES, false);
defineVarint32(ZIGZAG32_NAMES, true);
defineVarint64(VARINT64_NAMES, false);
defineVarint64(ZIGZAG64_NAMES, true);
