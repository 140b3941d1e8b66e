import { type LongLike, settings } from "./settings.js";

/** The result of the last split or 64-bit read, as signed 32-bit numbers. Shared, so that nothing is allocated. */
export const halves = { low: 0, high: 0 };

/** Makes one form of a 64-bit integer from its signed halves. */
export type Join64<Value = unknown> = (low: number, high: number, unsigned: boolean) => Value;

const TWO_32 = 0x100000000;

// Going through memory is several times faster than bigint shifts.
const words = /* @__PURE__ */ new Int32Array([1, 0]);
const LOW = /* @__PURE__ */ (() => 1 - new Uint8Array(words.buffer)[0])();
const signed64 = /* @__PURE__ */ (() => globalThis.BigInt64Array && new BigInt64Array(words.buffer))();
const unsigned64 = /* @__PURE__ */ (() => globalThis.BigUint64Array && new BigUint64Array(words.buffer))();

export function joinBigInt(low: number, high: number, unsigned: boolean): bigint {
  words[LOW] = low;
  words[1 - LOW] = high;
  return unsigned ? unsigned64[0] : signed64[0];
}

/** Rounds beyond 2^53. */
export function joinNumber(low: number, high: number, unsigned: boolean): number {
  return (unsigned ? high >>> 0 : high) * TWO_32 + (low >>> 0);
}

export function joinString(low: number, high: number, unsigned: boolean): string {
  const rounded = joinNumber(low, high, unsigned);
  return `${Number.isSafeInteger(rounded) ? rounded : joinBigInt(low, high, unsigned)}`;
}

export function joinLong(low: number, high: number, unsigned: boolean): LongLike | number {
  const Long = settings.Long;
  return Long ? new Long(low, high, unsigned) : joinNumber(low, high, unsigned);
}

/** By `LongForm`. */
export const join64 = { long: joinLong, bigint: joinBigInt, string: joinString, number: joinNumber };

/**
 * Puts a bigint, `Long`, safe integer or decimal string into `halves`.
 * Returns false if the value is none of these or is out of range.
 */
export function splitExact(value: unknown, unsigned: boolean): boolean {
  if (typeof value === "object") {
    const { low, high, unsigned: flag } = (value ?? {}) as LongLike;
    if (typeof low !== "number" || typeof high !== "number") return false;
    halves.low = low | 0;
    halves.high = high | 0;
    return halves.high >= 0 || flag !== !unsigned;
  }
  if (typeof value === "string" && /^-?\d{1,20}$/.test(value)) value = value.length < 16 ? +value : BigInt(value);
  if (typeof value === "bigint") {
    signed64[0] = value;
    halves.low = words[LOW];
    halves.high = words[1 - LOW];
    return (unsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value)) === value;
  }
  if (!Number.isSafeInteger(value)) return false;
  splitNumber(value as number);
  return !unsigned || (value as number) >= 0;
}

function splitNumber(integer: number): void {
  halves.low = integer | 0;
  halves.high = Math.floor(integer / TWO_32) | 0;
}

/** Puts any value into `halves` as protobuf.js does: fractions are cut, the rest wraps, and nonsense is zero. */
export function splitCoerced(value: unknown): void {
  if (typeof value === "string" || value instanceof String) splitDigits(`${value}`);
  else if (typeof value === "number") splitNumber(Math.trunc(value));
  else if (typeof value === "bigint") splitExact(value, false);
  else {
    halves.low = (value as LongLike)?.low | 0;
    halves.high = (value as LongLike)?.high | 0;
  }
}

function splitDigits(text: string): void {
  const [, sign, digits] = /^\s*([-+]?)(\d*)/.exec(text) as string[];
  const step = sign === "-" ? -1 : 1;
  let low = 0;
  let high = 0;
  // Without bigint, which older game engines lack. 10^64 is a multiple of 2^64, so earlier digits cannot matter.
  for (let i = Math.max(digits.length - 64, 0); i < digits.length; i++) {
    const sum = (low >>> 0) * 10 + step * (digits.charCodeAt(i) - 48);
    low = sum | 0;
    high = (high * 10 + Math.floor(sum / TWO_32)) | 0;
  }
  halves.low = low;
  halves.high = high;
}

export function zigzagEncodeHalves(): void {
  const { low, high } = halves;
  const sign = high >> 31;
  halves.high = ((high << 1) | (low >>> 31)) ^ sign;
  halves.low = (low << 1) ^ sign;
}

export function zigzagDecodeHalves(): void {
  const { low, high } = halves;
  const sign = -(low & 1);
  halves.low = ((low >>> 1) | (high << 31)) ^ sign;
  halves.high = (high >>> 1) ^ sign;
}

/** Four bytes, lowest first. */
export function int32At(bytes: Uint8Array, pos: number): number {
  return bytes[pos] | (bytes[pos + 1] << 8) | (bytes[pos + 2] << 16) | (bytes[pos + 3] << 24);
}
