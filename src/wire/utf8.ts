import { type NativeText, NodeBuffer } from "./buffers.js";

const fromCharCode = String.fromCharCode;

// Below these sizes, calling native code costs more than the work it does.
const NATIVE_DECODE_BYTES = 40;
const NATIVE_ENCODE_UNITS = 36;
const ENCODE_INTO_UNITS = 100;

let decoder: TextDecoder | undefined;
let encoder: TextEncoder | undefined;

/** Reads UTF-8, keeping a byte-order mark. Invalid input gives `undefined` if `strict`, and U+FFFD otherwise. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, strict: false): string;
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, strict: boolean): string | undefined;
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, strict: boolean): string | undefined {
  if (end - start >= NATIVE_DECODE_BYTES) {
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

/** Follows the Encoding Standard, so that it accepts and replaces exactly what the native decoders do. */
function decodeByHand(bytes: Uint8Array, pos: number, end: number, strict: boolean): string | undefined {
  let text = "";
  let units: number[] = [];
  while (pos < end) {
    let point = bytes[pos++];
    if (point > 0x7f) {
      let missing = point < 0xc2 || point > 0xf4 ? -1 : point < 0xe0 ? 1 : point < 0xf0 ? 2 : 3;
      // The second byte's range rules out overlong forms, surrogates and anything past U+10FFFF.
      let lowest = point === 0xe0 ? 0xa0 : point === 0xf0 ? 0x90 : 0x80;
      let highest = point === 0xed ? 0x9f : point === 0xf4 ? 0x8f : 0xbf;
      point &= 0x3f >> missing;
      for (; missing > 0 && pos < end && bytes[pos] >= lowest && bytes[pos] <= highest; missing--) {
        point = (point << 6) | (bytes[pos++] & 0x3f);
        lowest = 0x80;
        highest = 0xbf;
      }
      if (missing) {
        if (strict) return undefined;
        point = 0xfffd;
      } else if (point > 0xffff) {
        units.push(0xd7c0 + (point >> 10));
        point = 0xdc00 | (point & 0x3ff);
      }
    }
    if (units.push(point) > 4096) {
      text += fromCharCode(...units);
      units = [];
    }
  }
  return text + fromCharCode(...units);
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
    const size = room < 0 ? 0 : encodeNatively(bytes, room, end, text);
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

/** Returns the size, or 0 if there is no native encoder that is worth calling. */
function encodeNatively(bytes: Uint8Array, start: number, end: number, text: string): number {
  if (NodeBuffer) return (NodeBuffer.prototype as NativeText).utf8Write.call(bytes, text, start, end - start);
  encoder ??= globalThis.TextEncoder && new TextEncoder();
  return text.length >= ENCODE_INTO_UNITS && encoder?.encodeInto
    ? encoder.encodeInto(text, bytes.subarray(start, end)).written
    : 0;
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
