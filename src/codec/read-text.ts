import { type NativeText, NodeBuffer } from "../wire/buffers.js";
import { decodeUtf8 } from "../wire/utf8.js";
import { decoding } from "./decoding.js";
import { Fault } from "./fault.js";

/** Text of this many bytes is left to native code. */
export const LONG_TEXT = 64;
/** A string that is cut from the window keeps all of it alive, so this is as much as one can pin. */
const WINDOW_BYTES = 256;

/** The input from `window.start` to `decoding.windowEnd`. */
const window = { text: "", start: 0 };

/** Fewer than `LONG_TEXT` bytes, each as one character. */
export function latin1At(bytes: Uint8Array, pos: number, end: number): string {
  if (!NodeBuffer) {
    const units = new Array<number>(end - pos);
    for (let i = 0; pos < end; ) units[i++] = bytes[pos++];
    return String.fromCharCode.apply(null, units);
  }
  // One native call serves all the strings nearby.
  if (end > decoding.windowEnd || pos < window.start) {
    window.start = pos;
    decoding.windowEnd = Math.min(pos + WINDOW_BYTES, bytes.length);
    window.text = (NodeBuffer.prototype as NativeText).latin1Slice.call(bytes, pos, decoding.windowEnd);
  }
  return window.text.substring(pos - window.start, end - window.start);
}

/** With `validate`, invalid UTF-8 is a fault rather than U+FFFD. */
export function stringAt(bytes: Uint8Array, pos: number, size: number, validate: boolean): string {
  const end = pos + size;
  if (size < LONG_TEXT && NodeBuffer) {
    let seen = 0;
    let i = pos;
    for (; i + 3 < end; i += 4) seen |= bytes[i] | bytes[i + 1] | bytes[i + 2] | bytes[i + 3];
    for (; i < end; i++) seen |= bytes[i];
    if (seen < 128) return latin1At(bytes, pos, end);
  }
  const text = decodeUtf8(bytes, pos, end, validate);
  if (text === undefined) throw new Fault("invalid-utf8", "The encoded data was not valid for encoding utf-8", pos);
  return text;
}
