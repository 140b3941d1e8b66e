import { halves } from "../wire/int64.js";
import { addUnknown, setUnknowns, UNKNOWN_TEXT, type WithUnknowns } from "../wire/unknown.js";
import { decoding } from "./decoding.js";
import { HEADROOM, type Output, overflow } from "./output.js";
import { bytesAt, readTag } from "./read.js";
import { LONG_TEXT, latin1At } from "./read-text.js";
import { skipValue } from "./skip.js";
import { writeRaw } from "./write.js";

/** Keeps `bytes[start..end)`, a whole field, among the message's unknown ones. */
export function keepUnknown(message: WithUnknowns, bytes: Uint8Array, start: number, end: number): void {
  if (!decoding.discardUnknown && end <= bytes.length) addUnknown(message, bytesAt(bytes, start, end - start));
}

/**
 * Like `keepUnknown`, for types that keep unknown fields as a matter of course. A view and a hidden property cost five
 * times as much as decoding a small message, so short fields are kept as text until someone reads `$unknowns`.
 */
export function keepUnknownCheaply(message: WithUnknowns, bytes: Uint8Array, start: number, end: number): void {
  if (decoding.discardUnknown || end > bytes.length) return;
  const earlier = message[UNKNOWN_TEXT];
  if (end - start >= LONG_TEXT || (earlier === undefined && message.$unknowns)) keepUnknown(message, bytes, start, end);
  else {
    if (!("$unknowns" in message)) Object.defineProperty(Object.getPrototypeOf(message), "$unknowns", ON_DEMAND);
    message[UNKNOWN_TEXT] = (earlier ?? "") + latin1At(bytes, start, end - start);
  }
}

const ON_DEMAND: PropertyDescriptor & ThisType<WithUnknowns> = {
  get() {
    const text = this[UNKNOWN_TEXT];
    if (text === undefined) return undefined;
    const bytes = Uint8Array.from(text, (unit) => unit.charCodeAt(0));
    const fields: Uint8Array[] = [];
    for (let pos = 0; pos < bytes.length; ) {
      const start = pos;
      // A field shorter than `LONG_TEXT` cannot nest that deep, so this sets no limit.
      pos = skipValue(bytes, start, readTag(bytes, start), bytes.length, LONG_TEXT, halves.low);
      fields.push(bytes.subarray(start, pos));
    }
    if (Object.isExtensible(this)) setUnknowns(this, fields);
    return fields;
  },
  set(fields) {
    setUnknowns(this, fields);
  },
  configurable: true,
};

/** The numbers of a packed run that its closed enum declares. Each other becomes an unknown field with this tag. */
export function keepDeclared(
  message: object,
  tag: number,
  run: number[],
  isDeclared: (word: number) => boolean,
): number[] {
  return run.filter((word) => isDeclared(word) || (!decoding.discardUnknown && keepNumber(message, tag, word)));
}

function keepNumber(message: object, tag: number, value: number): void {
  const bytes: number[] = [];
  for (let low of [tag, value]) {
    for (let high = bytes.length && low >> 31; high || low >>> 7; high >>>= 7) {
      bytes.push(low | 128);
      low = (low >>> 7) | (high << 25);
    }
    bytes.push(low);
  }
  addUnknown(message, Uint8Array.from(bytes));
}

export function writeUnknowns(out: Output, pos: number, message: WithUnknowns): number {
  const text = message[UNKNOWN_TEXT];
  if (text === undefined) {
    const fields = message.$unknowns ?? [];
    for (let i = fields.length; i-- > 0; ) pos = writeRaw(out, pos, fields[i]);
    return pos;
  }
  if (pos < text.length + HEADROOM) return overflow(out, pos, text.length);
  for (let i = text.length; i-- > 0; ) {
    const byte = text.charCodeAt(i);
    out.setUint8(--pos, byte);
  }
  return pos;
}
