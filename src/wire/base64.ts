import { TagwireError } from "../errors.js";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PAD = 61;
/** Bytes a `fromCharCode` call: a multiple of three, and far below any engine's limit on arguments. */
const CHUNK = 3072;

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
  for (let at = start; at < end; at += CHUNK) {
    const codes: number[] = [];
    encodeBase64(bytes, at, Math.min(at + CHUNK, end), codes, 0);
    text += String.fromCharCode.apply(null, codes);
  }
  return text;
}

/** Writes the character codes of standard, padded base64 from `offset` on, and returns where they end. */
export function encodeBase64(
  bytes: ArrayLike<number>,
  start: number,
  end: number,
  target: { [index: number]: number },
  offset: number,
): number {
  for (let i = start; i < end; i += 3) {
    const left = end - i;
    const bits =
      ((bytes[i] & 255) << 16) | (left > 1 ? (bytes[i + 1] & 255) << 8 : 0) | (left > 2 ? bytes[i + 2] & 255 : 0);
    target[offset++] = ALPHABET.charCodeAt(bits >> 18);
    target[offset++] = ALPHABET.charCodeAt((bits >> 12) & 63);
    target[offset++] = left > 1 ? ALPHABET.charCodeAt((bits >> 6) & 63) : PAD;
    target[offset++] = left > 2 ? ALPHABET.charCodeAt(bits & 63) : PAD;
  }
  return offset;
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
