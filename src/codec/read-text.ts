import { type NativeText, NodeBuffer } from "../wire/buffers.js";
import { decodeUtf8 } from "../wire/utf8.js";
import { decoding } from "./decoding.js";
import { Fault } from "./fault.js";

/** Text of this many bytes is left to native code. */
export const LONG_TEXT = 64;
/** A string that is cut from the window keeps all of it alive, so this is as much as one can pin. */
const WINDOW_BYTES = 256;

const fromCharCode = String.fromCharCode;

/** The input from `window.start` to `decoding.windowEnd`. */
const window = { text: "", start: 0 };
/** A list of each length, so that none is allocated for a string. */
const unitLists: number[][] = [];

/** One to eight bytes, if they are ASCII. Outside Node, a call with a fixed number of arguments is the cheapest. */
function spell(bytes: Uint8Array, pos: number, size: number): string | undefined {
  const a = bytes[pos];
  const b = bytes[pos + 1];
  const c = bytes[pos + 2];
  const d = bytes[pos + 3];
  if (size === 1) return a > 127 ? undefined : fromCharCode(a);
  if (size === 2) return (a | b) > 127 ? undefined : fromCharCode(a, b);
  if (size === 3) return (a | b | c) > 127 ? undefined : fromCharCode(a, b, c);
  if (size === 4) return (a | b | c | d) > 127 ? undefined : fromCharCode(a, b, c, d);
  const e = bytes[pos + 4];
  const f = bytes[pos + 5];
  const g = bytes[pos + 6];
  const h = bytes[pos + 7];
  if (size === 5) return (a | b | c | d | e) > 127 ? undefined : fromCharCode(a, b, c, d, e);
  if (size === 6) return (a | b | c | d | e | f) > 127 ? undefined : fromCharCode(a, b, c, d, e, f);
  if (size === 7) return (a | b | c | d | e | f | g) > 127 ? undefined : fromCharCode(a, b, c, d, e, f, g);
  return (a | b | c | d | e | f | g | h) > 127 ? undefined : fromCharCode(a, b, c, d, e, f, g, h);
}

// The next two read a character for each byte, and give undefined if a byte is above `highest`.

function copyUnits(bytes: Uint8Array, pos: number, size: number, highest: number): string | undefined {
  while (unitLists.length <= size) unitLists.push(unitLists.map(() => 0));
  const units = unitLists[size];
  let seen = 0;
  for (let i = 0; i < size; i++) seen |= units[i] = bytes[pos + i];
  return seen > highest ? undefined : fromCharCode.apply(null, units);
}

/** In Node, one native call serves all the strings nearby. */
function cutFromWindow(bytes: Uint8Array, pos: number, size: number, highest: number): string | undefined {
  const end = pos + size;
  let seen = 0;
  let i = pos;
  for (; i + 3 < end; i += 4) seen |= bytes[i] | bytes[i + 1] | bytes[i + 2] | bytes[i + 3];
  for (; i < end; i++) seen |= bytes[i];
  if (seen > highest) return undefined;
  if (end > decoding.windowEnd || pos < window.start) {
    window.start = pos;
    decoding.windowEnd = Math.min(pos + WINDOW_BYTES, bytes.length);
    window.text = ((NodeBuffer as BufferConstructor).prototype as NativeText).latin1Slice.call(
      bytes,
      pos,
      decoding.windowEnd,
    );
  }
  return window.text.substring(pos - window.start, end - window.start);
}

const readShort = NodeBuffer ? cutFromWindow : copyUnits;

/** Fewer than `LONG_TEXT` bytes, each as one character. */
export function latin1At(bytes: Uint8Array, pos: number, size: number): string {
  return readShort(bytes, pos, size, 255) as string;
}

/** With `validate`, invalid UTF-8 is a fault rather than U+FFFD. */
export function stringAt(bytes: Uint8Array, pos: number, size: number, validate: boolean): string {
  if (size === 0) return "";
  let text: string | undefined;
  if (!NodeBuffer && size <= 8 && pos + 8 <= bytes.length) text = spell(bytes, pos, size);
  else if (size < LONG_TEXT) text = readShort(bytes, pos, size, 127);
  text ??= decodeUtf8(bytes, pos, pos + size, validate);
  if (text === undefined) throw new Fault("invalid-utf8", "The encoded data was not valid for encoding utf-8", pos);
  return text;
}
