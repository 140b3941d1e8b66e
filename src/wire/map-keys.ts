import { halves, joinString, splitCoerced } from "./int64.js";

// How protobuf.js spells map keys.

export const BOOL_KEY = /^(?:true|false|0|1)$/;
export const DECIMAL_KEY = /^-?(?:0|[1-9][0-9]*)$/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a hash is eight arbitrary bytes
export const LONG_KEY = /^(?:[\x00-\xff]{8}|-?(?:0|[1-9][0-9]*))$/;

/** Whether a 64-bit key is an 8-character hash, rather than decimal. */
export function isHashKey(key: string): boolean {
  return key.length === 8 && (key.charCodeAt(7) >> 4 !== 3 || !DECIMAL_KEY.test(key));
}

/** protobuf.js's hash of a 64-bit integer: its eight bytes, lowest first, as characters. */
export function joinHash(low: number, high: number): string {
  // biome-ignore format: one half a line
  return String.fromCharCode(
    low & 255, (low >>> 8) & 255, (low >>> 16) & 255, low >>> 24,
    high & 255, (high >>> 8) & 255, (high >>> 16) & 255, high >>> 24,
  );
}

/** Puts a hash into `halves`. */
export function splitHash(hash: string): void {
  halves.low = hashWord(hash, 0);
  halves.high = hashWord(hash, 4);
}

function hashWord(hash: string, at: number): number {
  return (
    hash.charCodeAt(at) |
    (hash.charCodeAt(at + 1) << 8) |
    (hash.charCodeAt(at + 2) << 16) |
    (hash.charCodeAt(at + 3) << 24)
  );
}

/** A new string must be looked up among all property names before it can be a key, so the commonest are kept. */
const smallHashes: (string | undefined)[] = /* @__PURE__ */ Array.from({ length: 256 });

/** A 64-bit map key under protobuf.js's defaults: the hash, unless that would be read back as a decimal number. */
export function joinHashKey(low: number, high: number, unsigned: boolean): string {
  if (high === 0 && low >>> 8 === 0) return (smallHashes[low] ??= joinHash(low, 0));
  const hash = joinHash(low, high);
  return high >>> 28 === 3 && DECIMAL_KEY.test(hash) ? joinString(low, high, unsigned) : hash;
}

/** Puts a 64-bit map key, decimal or hash, into `halves`. */
export function splitHashKey(key: string): void {
  if (isHashKey(key)) splitHash(key);
  else splitCoerced(key);
}
