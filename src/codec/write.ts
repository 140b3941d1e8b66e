import { halves, int32At, splitExact, zigzagEncodeHalves } from "../wire/int64.js";
import type { LongLike } from "../wire/settings.js";
import { tooDeep } from "./fault.js";
import { HEADROOM, type Output, overflow, refit } from "./output.js";

// Each writer checks one value, writes it so that it ends at `pos`, and returns where it starts.
// It may spill into the bytes before that, which are yet to be written, and it leaves room for a tag of two bytes.

export type Write = (out: Output, pos: number, value: unknown) => number;

/** Below this size, a loop is faster than a call of native code. */
const SHORT_BYTES = 40;

/** Writes 32 bits as an unsigned varint. */
export function writeVarint(out: Output, pos: number, bits: number): number {
  if (bits >>> 14 || pos < HEADROOM) return writeWideVarint(out, pos, bits | 0, 0);
  const more = (127 - bits) >> 31;
  out.setUint16(pos - 2, ((bits >> (more & 7)) << 8) | (bits & 127) | 128, true);
  return pos + more - 1;
}

function writeWideVarint(out: Output, pos: number, low: number, high: number): number {
  if (pos < HEADROOM) return overflow(out, pos, 0);
  const spread = (low & 127) | ((low << 1) & 0x7f00) | ((low << 2) & 0x7f0000) | ((low << 3) & 0x7f000000);
  const rest = (low >>> 28) | (high << 4);
  if ((rest | high) === 0) {
    const spare = Math.clz32(spread | 1) >> 3;
    out.setInt32(pos - 4, (spread << (spare * 8)) | 0x808080, true);
    return pos - 4 + spare;
  }
  if (high >>> 3 === 0) out.setUint8(--pos, rest);
  else pos = writeWideVarint(out, pos, rest, high >>> 28);
  out.setInt32(pos - 4, spread | 0x80808080, true);
  return pos - 4;
}

function writeWord(out: Output, pos: number, bits: number): number {
  if (pos < HEADROOM) return overflow(out, pos, 0);
  out.setInt32(pos - 4, bits, true);
  return pos - 4;
}

function asInt32(out: Output, value: unknown): number {
  return (typeof value === "number" && (value | 0) === value ? value : (refit(out, value, "int32") as number)) | 0;
}

function asUint32(out: Output, value: unknown): number {
  return (typeof value === "number" && value >>> 0 === value ? value : (refit(out, value, "uint32") as number)) | 0;
}

export function writeInt32(out: Output, pos: number, value: unknown): number {
  const bits = asInt32(out, value);
  return bits < 0 ? writeWideVarint(out, pos, bits, -1) : writeVarint(out, pos, bits);
}

export function writeUint32(out: Output, pos: number, value: unknown): number {
  return writeVarint(out, pos, asUint32(out, value));
}

export function writeSint32(out: Output, pos: number, value: unknown): number {
  const bits = asInt32(out, value);
  return writeVarint(out, pos, (bits << 1) ^ (bits >> 31));
}

export function writeFixed32(out: Output, pos: number, value: unknown): number {
  return writeWord(out, pos, asUint32(out, value));
}

export function writeSfixed32(out: Output, pos: number, value: unknown): number {
  return writeWord(out, pos, asInt32(out, value));
}

export function writeBool(out: Output, pos: number, value: unknown): number {
  return writeVarint(out, pos, value === true || (value !== false && refit(out, value, "bool")) ? 1 : 0);
}

/** Puts a value into `halves`. Coercing does that too. */
function split(out: Output, value: unknown, unsigned: boolean): void {
  if (!splitExact(value, unsigned)) refit(out, value, unsigned ? "uint64" : "int64");
}

/** Whether a 64-bit value, in any form, is what a field without presence leaves out. */
export function isZero64(value: unknown): boolean {
  if (typeof value === "object") return (value as LongLike).low === 0 && (value as LongLike).high === 0;
  return typeof value === "bigint" ? !value : value === 0 || value === "0";
}

export function writeInt64(out: Output, pos: number, value: unknown): number {
  split(out, value, false);
  return writeWideVarint(out, pos, halves.low, halves.high);
}

export function writeUint64(out: Output, pos: number, value: unknown): number {
  split(out, value, true);
  return writeWideVarint(out, pos, halves.low, halves.high);
}

export function writeSint64(out: Output, pos: number, value: unknown): number {
  split(out, value, false);
  zigzagEncodeHalves();
  return writeWideVarint(out, pos, halves.low, halves.high);
}

export function writeFixed64(out: Output, pos: number, value: unknown): number {
  split(out, value, true);
  return writeWord(out, writeWord(out, pos, halves.high), halves.low);
}

export function writeSfixed64(out: Output, pos: number, value: unknown): number {
  split(out, value, false);
  return writeWord(out, writeWord(out, pos, halves.high), halves.low);
}

export function fitsFloat(value: unknown): value is number {
  return typeof value === "number" && (Math.abs(Math.fround(value)) !== Infinity || Math.fround(value) === value);
}

export function writeFloat(out: Output, pos: number, value: unknown): number {
  if (pos < HEADROOM) return overflow(out, pos, 0);
  // V8 compiles a `DataView` call in line only if no branch lies among its arguments.
  if (!fitsFloat(value)) value = refit(out, value, "float");
  out.setFloat32(pos - 4, value as number, true);
  return pos - 4;
}

export function writeDouble(out: Output, pos: number, value: unknown): number {
  if (pos < HEADROOM) return overflow(out, pos, 0);
  if (typeof value !== "number") value = refit(out, value, "double");
  out.setFloat64(pos - 8, value as number, true);
  return pos - 8;
}

export function isBytes(value: unknown): value is Uint8Array {
  // The tag also recognises what another realm made.
  return value instanceof Uint8Array || (value as Uint8Array | undefined)?.[Symbol.toStringTag] === "Uint8Array";
}

export function writeBytes(out: Output, pos: number, value: unknown): number {
  const source = isBytes(value) ? value : (refit(out, value, "bytes") as Uint8Array);
  return writeVarint(out, writeRaw(out, pos, source), source.length);
}

export function writeRaw(out: Output, pos: number, source: Uint8Array): number {
  const size = source.length;
  if (pos < size + HEADROOM) return overflow(out, pos, size);
  pos -= size;
  if (size >= SHORT_BYTES) out.bytes.set(source, pos);
  else {
    let i = 0;
    for (; i + 3 < size; i += 4) out.setInt32(pos + i, int32At(source, i), true);
    for (; i < size; i++) out.setUint8(pos + i, source[i]);
  }
  return pos;
}

export function checkMessage(out: Output, value: unknown, depth: number): void {
  if (depth < 0) throw tooDeep();
  // A `Date` given for a `Timestamp` has none of its fields, and would be written as 1970.
  const fits = typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
  if (!fits) refit(out, value, "message");
}

export function asList(out: Output, value: unknown): unknown[] {
  const fits = Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
  return (fits ? value : refit(out, value, "list")) as unknown[];
}
