import { TagwireError } from "../errors.js";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PAD = 61;
/** Characters a `fromCharCode` call: far below any engine's limit on arguments. */
const CHUNK = 4096;

let sextets: Int8Array | undefined;

/** The value of each ASCII character, in either alphabet, or -1. */
function sextetTable(): Int8Array {
  const table = new Int8Array(128).fill(-1);
  for (let i = 0; i < 64; i++) table[ALPHABET.charCodeAt(i)] = i;
  table[45] = 62;
  table[95] = 63;
  return table;
}

/** How many bytes valid base64 text holds, padded or not. */
export function base64Length(text: string): number {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === PAD) end--;
  return Math.floor((end * 3) / 4);
}

/** Standard, padded base64. */
export function toBase64(bytes: ArrayLike<number>, start = 0, end = bytes.length): string {
  // Node's Buffer has a native encoder, which pays for its call from a few dozen bytes.
  if (end - start > 24 && end <= bytes.length && (bytes as { base64Slice?: unknown }).base64Slice) {
    return (bytes as { toString(encoding: string, start: number, end: number): string }).toString("base64", start, end);
  }
  let text = "";
  let codes: number[] = [];
  for (let i = start; i < end; i += 3) {
    const left = end - i;
    const bits =
      ((bytes[i] & 255) << 16) | (left > 1 ? (bytes[i + 1] & 255) << 8 : 0) | (left > 2 ? bytes[i + 2] & 255 : 0);
    codes.push(
      ALPHABET.charCodeAt(bits >> 18),
      ALPHABET.charCodeAt((bits >> 12) & 63),
      left > 1 ? ALPHABET.charCodeAt((bits >> 6) & 63) : PAD,
      left > 2 ? ALPHABET.charCodeAt(bits & 63) : PAD,
    );
    if (codes.length === CHUNK) {
      text += String.fromCharCode.apply(null, codes);
      codes = [];
    }
  }
  return text + String.fromCharCode.apply(null, codes);
}

/**
 * Decodes standard or URL-safe base64, padded or not, and returns the number of bytes written. Throws
 * `invalid-base64` for any other character, for text after the padding, and for a lone last character.
 */
export function decodeBase64(text: string, target: { [index: number]: number }, offset = 0): number {
  const table = (sextets ??= sextetTable());
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === PAD) end--;
  if (end % 4 === 1 || (end % 4 === 0 && end < text.length)) throw invalidBase64();
  let position = offset;
  let bits = 0;
  for (let i = 0; i < end; i++) {
    const sextet = table[text.charCodeAt(i)];
    if (!(sextet >= 0)) throw invalidBase64();
    bits = (bits << 6) | sextet;
    if (i & 3) target[position++] = (bits >> (6 - 2 * (i & 3))) & 255;
  }
  return position - offset;
}

/** As `decodeBase64`, into new bytes. */
export function fromBase64(text: string): Uint8Array {
  const bytes = new Uint8Array(base64Length(text));
  decodeBase64(text, bytes);
  return bytes;
}

function invalidBase64(): TagwireError {
  return new TagwireError("invalid-base64", "invalid encoding");
}
