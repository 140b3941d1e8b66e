import type { Fields, LongType } from "../plan/plan.js";
import { halves, splitExact, zigzagEncodeHalves } from "../wire/int64.js";
import type { LongLike } from "../wire/settings.js";
import { prependUtf8 } from "../wire/utf8.js";
import { refit } from "./encoding.js";
import { tooDeep } from "./fault.js";

// Each writer checks one value, writes it so that it ends at `pos`, and returns where it starts.

export type Write = (bytes: Uint8Array, pos: number, value: unknown) => number;

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Below this many bytes, a loop copies faster than `set`. */
const SHORT_COPY = 24;

/** Writes 32 bits as an unsigned varint. */
export function writeVarint(bytes: Uint8Array, pos: number, bits: number): number {
  if (bits >>> 7) return writeWideVarint(bytes, pos, bits | 0, 0);
  bytes[--pos] = bits;
  return pos;
}

function writeWideVarint(bytes: Uint8Array, end: number, low: number, high: number): number {
  const width = high ? 64 - Math.clz32(high) : 32 - Math.clz32(low);
  // The quotient by 7, rounded up, and 1 for zero.
  const start = end - ((width * 9 + 64) >> 6);
  for (let pos = start; pos < end - 1; pos++) {
    bytes[pos] = low | 128;
    low = (low >>> 7) | (high << 25);
    high >>>= 7;
  }
  bytes[end - 1] = low;
  return start;
}

function writeWord(bytes: Uint8Array, pos: number, bits: number): number {
  bytes[pos - 4] = bits;
  bytes[pos - 3] = bits >> 8;
  bytes[pos - 2] = bits >> 16;
  bytes[pos - 1] = bits >> 24;
  return pos - 4;
}

function asInt32(value: unknown): number {
  return typeof value === "number" && (value | 0) === value ? value | 0 : (refit(value, "int32") as number);
}

function asUint32(value: unknown): number {
  return typeof value === "number" && value >>> 0 === value ? value | 0 : (refit(value, "uint32") as number);
}

export function writeInt32(bytes: Uint8Array, pos: number, value: unknown): number {
  const bits = asInt32(value);
  return bits < 0 ? writeWideVarint(bytes, pos, bits, -1) : writeVarint(bytes, pos, bits);
}

export function writeUint32(bytes: Uint8Array, pos: number, value: unknown): number {
  return writeVarint(bytes, pos, asUint32(value));
}

export function writeSint32(bytes: Uint8Array, pos: number, value: unknown): number {
  const bits = asInt32(value);
  return writeVarint(bytes, pos, (bits << 1) ^ (bits >> 31));
}

export function writeFixed32(bytes: Uint8Array, pos: number, value: unknown): number {
  return writeWord(bytes, pos, asUint32(value));
}

export function writeSfixed32(bytes: Uint8Array, pos: number, value: unknown): number {
  return writeWord(bytes, pos, asInt32(value));
}

export function writeBool(bytes: Uint8Array, pos: number, value: unknown): number {
  bytes[--pos] = value === true || (value !== false && refit(value, "bool")) ? 1 : 0;
  return pos;
}

/** Puts a value into `halves`. Coercing does that too. */
function split(value: unknown, type: LongType): void {
  if (!splitExact(value, type === "uint64")) refit(value, type);
}

/** Whether a 64-bit value, in any form, is what a field without presence leaves out. */
export function isZero64(value: unknown): boolean {
  if (typeof value === "object") return (value as LongLike).low === 0 && (value as LongLike).high === 0;
  return typeof value === "bigint" ? !value : value === 0 || value === "0";
}

export function writeInt64(bytes: Uint8Array, pos: number, value: unknown): number {
  split(value, "int64");
  return writeWideVarint(bytes, pos, halves.low, halves.high);
}

export function writeUint64(bytes: Uint8Array, pos: number, value: unknown): number {
  split(value, "uint64");
  return writeWideVarint(bytes, pos, halves.low, halves.high);
}

export function writeSint64(bytes: Uint8Array, pos: number, value: unknown): number {
  split(value, "int64");
  zigzagEncodeHalves();
  return writeWideVarint(bytes, pos, halves.low, halves.high);
}

export function writeFixed64(bytes: Uint8Array, pos: number, value: unknown): number {
  split(value, "uint64");
  return writeWord(bytes, writeWord(bytes, pos, halves.high), halves.low);
}

export function writeSfixed64(bytes: Uint8Array, pos: number, value: unknown): number {
  split(value, "int64");
  return writeWord(bytes, writeWord(bytes, pos, halves.high), halves.low);
}

/** The smallest magnitude that rounds to an infinite float. */
const FLOAT_OVERFLOW = 3.4028235677973366e38;

export function fitsFloat(value: unknown): value is number {
  return typeof value === "number" && !(Math.abs(value) >= FLOAT_OVERFLOW && Math.abs(value) < Infinity);
}

export function writeFloat(bytes: Uint8Array, pos: number, value: unknown): number {
  scratch.setFloat32(0, fitsFloat(value) ? value : (refit(value, "float") as number), true);
  return writeWord(bytes, pos, scratch.getInt32(0, true));
}

export function writeDouble(bytes: Uint8Array, pos: number, value: unknown): number {
  scratch.setFloat64(0, typeof value === "number" ? value : (refit(value, "double") as number), true);
  return writeWord(bytes, writeWord(bytes, pos, scratch.getInt32(4, true)), scratch.getInt32(0, true));
}

export function writeString(bytes: Uint8Array, pos: number, value: unknown): number {
  const start = prependUtf8(bytes, pos, typeof value === "string" ? value : (refit(value, "string") as string));
  return writeVarint(bytes, start, pos - start);
}

export function isBytes(value: unknown): value is Uint8Array {
  // The tag also recognises what another realm made.
  return value instanceof Uint8Array || (value as Uint8Array | undefined)?.[Symbol.toStringTag] === "Uint8Array";
}

export function writeBytes(bytes: Uint8Array, pos: number, value: unknown): number {
  const start = writeRaw(bytes, pos, isBytes(value) ? value : (refit(value, "bytes") as Uint8Array));
  return writeVarint(bytes, start, pos - start);
}

export function writeRaw(bytes: Uint8Array, pos: number, source: Uint8Array): number {
  const size = source.length >>> 0;
  pos -= size;
  if (size < SHORT_COPY) for (let i = 0; i < size; i++) bytes[pos + i] = source[i];
  else if (pos >= 0) bytes.set(source, pos);
  return pos;
}

export function asMessage(value: unknown, depth: number): Fields {
  if (depth < 0) throw tooDeep();
  return (typeof value === "object" && value && !Array.isArray(value) ? value : refit(value, "message")) as Fields;
}

export function asList(value: unknown): unknown[] {
  return (
    Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value) ? value : refit(value, "list")
  ) as [];
}
