import { type NativeText, NodeBuffer } from "./buffers.js";

const fromCharCode = String.fromCharCode;

// Below these sizes, calling native code costs more than the work it does.
const NATIVE_ENCODE_UNITS = 26;
const ENCODE_INTO_UNITS = 100;

/** Engines limit the number of arguments. */
const CHUNK_UNITS = 4096;

let decoder: TextDecoder | undefined;
let encoder: TextEncoder | undefined;

/** Reads UTF-8, keeping a byte-order mark. Invalid input gives `undefined` if `strict`, and U+FFFD otherwise. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, strict: false): string;
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, strict: boolean): string | undefined;
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, strict: boolean): string | undefined {
  // Node's decoder is quick for ASCII alone, so a few bytes are sampled.
  const isNativeFaster = NodeBuffer
    ? end - start >= 40 && (bytes[start] | bytes[(start + end) >>> 1] | bytes[end - 2]) < 128
    : end - start >= 64;
  if (isNativeFaster) {
    const text = decodeNatively(bytes, start, end);
    if (text !== undefined && !(strict && text.includes("\ufffd"))) return text;
  }
  return decodeByHand(bytes, start, end, strict);
}

function decodeNatively(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (NodeBuffer) return (NodeBuffer.prototype as NativeText).utf8Slice.call(bytes, start, end);
  decoder ??= globalThis.TextDecoder && new TextDecoder("utf-8", { ignoreBOM: true });
  // Browsers refuse to decode shared memory.
  return bytes.buffer instanceof ArrayBuffer ? decoder?.decode(bytes.subarray(start, end)) : undefined;
}

/** Decoded code units: in Node, memory that it can copy into a string, on a machine of its byte order. */
let units: number[] | Uint16Array | undefined;
let unitBytes: NativeText | undefined;

function newUnits(): number[] | Uint16Array {
  const memory = new Uint16Array(CHUNK_UNITS + 1).fill(1);
  const bytes = NodeBuffer?.from(memory.buffer);
  if (!bytes?.[0]) return [];
  unitBytes = bytes as unknown as NativeText;
  return memory;
}

/** Follows the Encoding Standard, so that it accepts and replaces exactly what the native decoders do. */
function decodeByHand(bytes: Uint8Array, pos: number, end: number, strict: boolean): string | undefined {
  const target = (units ??= newUnits());
  let text = "";
  for (pos |= 0; pos < end; ) {
    let count = 0;
    while (pos < end && count < CHUNK_UNITS) {
      let point = bytes[pos++];
      if (point > 0x7f) {
        const second = pos < end ? bytes[pos] ^ 0x80 : 0xff;
        if (point < 0xe0 && point > 0xc1 && second < 0x40) {
          point = ((point & 0x1f) << 6) | second;
          pos++;
        } else {
          const length = point >> 4 === 14 ? 3 : 4;
          // The first two bytes show overlong forms, surrogates and anything past U+10FFFF.
          const head = ((point & 15) << 6) | second;
          const isSound =
            length === 3 ? head > 0x1f && head >> 5 !== 0x1b : point >> 4 === 15 && head > 15 && head < 0x110;
          let missing = length - 1;
          if (isSound && second < 0x40) {
            point = head;
            for (pos++; --missing > 0 && pos < end && bytes[pos] >> 6 === 2; )
              point = (point << 6) | (bytes[pos++] & 0x3f);
          }
          if (missing) {
            if (strict) return undefined;
            point = 0xfffd;
          } else if (point > 0xffff) {
            target[count++] = 0xd7c0 + (point >> 10);
            point = 0xdc00 | (point & 0x3ff);
          }
        }
      }
      target[count++] = point;
    }
    text += unitBytes
      ? unitBytes.ucs2Slice(0, count * 2)
      : fromCharCode.apply(null, target.slice(0, count) as number[]);
  }
  return text;
}

/**
 * Writes `text` so that it ends at `end`, and returns where it starts. A lone surrogate becomes U+FFFD.
 * It must fit, and the bytes before it may be overwritten.
 */
export function prependUtf8(bytes: Uint8Array, end: number, text: string): number {
  const count = text.length;
  if (count >= NATIVE_ENCODE_UNITS) {
    const room = end - count * 3;
    if (NodeBuffer && text.charCodeAt(0) < 128 && NodeBuffer.byteLength(text) === count) {
      return end - (NodeBuffer.prototype as NativeText).latin1Write.call(bytes, text, end - count, count);
    }
    const size = room < 0 || (!NodeBuffer && count < ENCODE_INTO_UNITS) ? 0 : encodeNatively(bytes, room, end, text);
    if (size) {
      bytes.copyWithin(end - size, room, room + size);
      return end - size;
    }
  }
  let pos = end;
  for (let i = count - 1; i >= 0; i--) {
    let point = text.charCodeAt(i);
    if (point < 0x80) bytes[--pos] = point;
    else {
      if (point >> 11 === 0x1b) {
        const paired = point > 0xdbff && i > 0 && text.charCodeAt(i - 1) >> 10 === 0x36;
        point = paired ? (text.codePointAt(--i) as number) : 0xfffd;
      }
      bytes[--pos] = 0x80 | (point & 0x3f);
      if (point < 0x800) bytes[--pos] = 0xc0 | (point >> 6);
      else {
        bytes[--pos] = 0x80 | ((point >> 6) & 0x3f);
        if (point < 0x10000) bytes[--pos] = 0xe0 | (point >> 12);
        else {
          bytes[--pos] = 0x80 | ((point >> 12) & 0x3f);
          bytes[--pos] = 0xf0 | (point >> 18);
        }
      }
    }
  }
  return pos;
}

/** Returns the size, or 0 if there is no native encoder. */
export function encodeNatively(bytes: Uint8Array, start: number, end: number, text: string): number {
  if (NodeBuffer) return (NodeBuffer.prototype as NativeText).utf8Write.call(bytes, text, start, end - start);
  encoder ??= globalThis.TextEncoder && new TextEncoder();
  return encoder?.encodeInto ? encoder.encodeInto(text, bytes.subarray(start, end)).written : 0;
}

export function utf8Length(text: string): number {
  if (NodeBuffer && text.length >= NATIVE_ENCODE_UNITS) return NodeBuffer.byteLength(text);
  let size = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) continue;
    size += unit < 0x800 ? 1 : 2;
    if (unit >> 10 === 0x36 && text.charCodeAt(i + 1) >> 10 === 0x37) i++;
  }
  return size;
}

export function encodeUtf8(text: string): Uint8Array {
  const bytes = new Uint8Array(utf8Length(text));
  prependUtf8(bytes, bytes.length, text);
  return bytes;
}
