import { encodeBase64, toBase64 } from "../wire/base64.js";
import { allocate, type NativeText, NodeBuffer } from "../wire/buffers.js";
import { joinNumber } from "../wire/int64.js";
import { decodeUtf8 } from "../wire/utf8.js";
import {
  BACKSLASH,
  COMMA,
  hasLoneSurrogate,
  isPlainWord,
  MINUS,
  POINT,
  POWERS_OF_TEN,
  QUOTE,
  SPACE,
  wordsOf,
  ZERO,
} from "./characters.js";
import { writeDigits, writeNineDigits } from "./digits.js";

const BUFFER_SIZE = 16384;
/** Longer text is not copied into the buffer: a native scan and an insertion cost less. */
const SHORT_TEXT = 64;
/** In Node, text between these lengths is copied by native code. */
const NATIVE_COPY = 24;
const LONG_TEXT = 512;
/** Only `punctuation` makes room, so this much must be left for the key and the value that may follow it. */
const MARGIN = 2 * LONG_TEXT;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what JSON escapes
const NEEDS_CARE = /["\\\x00-\x1f\ud800-\udfff]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: likewise
const NEEDS_ESCAPE = /["\\\x00-\x1f]/;
const LONE_SURROGATES = /[\ud800-\udfff]/gu;

// V8 has many kinds of string. Where more than four meet, looking the method up on each is slower than calling it.
const { charCodeAt } = String.prototype;

/** Constant JSON text. If it is short and ASCII, `words` holds it four characters apiece. */
export interface Token {
  readonly text: string;
  readonly length: number;
  readonly words: readonly number[] | undefined;
}

export function tokenOf(text: string): Token {
  if (text.length > SHORT_TEXT || /[^ -~]/.test(text)) return { text, length: text.length, words: undefined };
  return { text, length: text.length, words: wordsOf(text) };
}

let spare: Output | undefined;

/**
 * Collects JSON text. Short ASCII goes into a small buffer of bytes, which is several times faster than joining
 * strings. Other text stays a string, so that it is never converted to UTF-8 and back.
 */
export class Output {
  private readonly bytes = allocate(BUFFER_SIZE);
  private readonly view = new DataView(this.bytes.buffer, this.bytes.byteOffset, BUFFER_SIZE);
  private at = 0;
  /** Text that belongs between the bytes of the buffer. */
  private insertions: { at: number; text: string }[] = [];
  private flushed = "";

  /** An empty output. A getter that writes JSON while its message is being written gets one of its own. */
  static open(): Output {
    const output = spare ?? new Output();
    spare = undefined;
    return output;
  }

  /** Gives the text written, and the output up for reuse. */
  close(): string {
    spare = this;
    this.flush();
    const text = this.flushed;
    this.flushed = "";
    return text;
  }

  private takeBuffer(): string {
    const { bytes, at } = this;
    const text = NodeBuffer ? (bytes as Uint8Array & NativeText).latin1Slice(0, at) : decodeUtf8(bytes, 0, at, false);
    this.at = 0;
    return text;
  }

  private flush(): void {
    const buffered = this.takeBuffer();
    let start = 0;
    let { flushed } = this;
    for (const { at, text } of this.insertions) flushed = flushed + buffered.slice(start, (start = at)) + text;
    this.flushed = flushed + buffered.slice(start);
    if (this.insertions.length > 0) this.insertions = [];
  }

  /** A bracket, comma or colon. */
  punctuation(code: number): void {
    if (this.at > BUFFER_SIZE - MARGIN) this.flush();
    this.bytes[this.at++] = code;
  }

  token(token: Token): void {
    const { words } = token;
    if (words === undefined) this.verbatim(token.text);
    else {
      const { view, at } = this;
      for (let i = 0; i < words.length; i++) view.setInt32(at + 4 * i, words[i], true);
      this.at = at + token.length;
    }
  }

  /** A word or a number, as it is. */
  ascii(text: string): void {
    const { bytes, at } = this;
    const { length } = text;
    for (let i = 0; i < length; i++) bytes[at + i] = charCodeAt.call(text, i);
    this.at = at + length;
  }

  /** Text of any length, as it is. */
  verbatim(text: string): void {
    this.insertions.push({ at: this.at, text });
  }

  /** A lone surrogate becomes U+FFFD, as in the binary format. */
  string(text: string): void {
    const { length } = text;
    if (NodeBuffer && length >= NATIVE_COPY) {
      // Finding out natively that text is not ASCII is slow, and its two ends usually tell.
      const seemsAscii = (charCodeAt.call(text, 0) | charCodeAt.call(text, length - 2)) < 0x80;
      if (seemsAscii && length <= LONG_TEXT && this.copyNativelyIfPlain(text, length)) return;
    } else if (length <= SHORT_TEXT && this.copyIfPlain(text, length)) return;
    if (NEEDS_CARE.test(text)) this.unusualString(text);
    else this.insertQuoted(text);
  }

  private unusualString(text: string): void {
    const whole = hasLoneSurrogate(text) ? text.replace(LONE_SURROGATES, "\ufffd") : text;
    if (NEEDS_ESCAPE.test(whole)) this.verbatim(JSON.stringify(whole));
    else this.insertQuoted(whole);
  }

  private copyIfPlain(text: string, length: number): boolean {
    const { bytes } = this;
    let { at } = this;
    bytes[at++] = QUOTE;
    for (let i = 0; i < length; i++) {
      const code = charCodeAt.call(text, i);
      if (code < SPACE || code > 0x7f || code === QUOTE || code === BACKSLASH) return false;
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.at = at;
    return true;
  }

  private copyNativelyIfPlain(text: string, length: number): boolean {
    const { bytes, view } = this;
    const start = this.at + 1;
    const end = start + length;
    // With room for one more character of any size, only ASCII takes exactly a byte apiece.
    if ((bytes as Uint8Array & NativeText).utf8Write(text, start, length + 4) !== length) return false;
    for (let at = start; at < end - 4; at += 4) if (!isPlainWord(view.getInt32(at, true))) return false;
    if (!isPlainWord(view.getInt32(end - 4, true))) return false;
    bytes[start - 1] = bytes[end] = QUOTE;
    this.at = end + 1;
    return true;
  }

  private insertQuoted(text: string): void {
    this.bytes[this.at++] = QUOTE;
    this.verbatim(text);
    this.bytes[this.at++] = QUOTE;
  }

  base64(bytes: Uint8Array): void {
    if (bytes.length > SHORT_TEXT) this.insertQuoted(toBase64(bytes));
    else {
      this.bytes[this.at] = QUOTE;
      this.at = encodeBase64(bytes, 0, bytes.length, this.bytes, this.at + 1);
      this.bytes[this.at++] = QUOTE;
    }
  }

  /** Signed or unsigned. */
  int32(value: number): void {
    if (value < 0) this.bytes[this.at++] = MINUS;
    this.digits(Math.abs(value));
  }

  /** From signed halves; in quotes, since many readers round a bare number. */
  int64(low: number, high: number, unsigned: boolean): void {
    this.bytes[this.at++] = QUOTE;
    if (high < 0 && !unsigned) {
      this.bytes[this.at++] = MINUS;
      high = ~high + (low === 0 ? 1 : 0);
      low = -low | 0;
    }
    if (high === 0) this.digits(low >>> 0);
    else {
      // The quotient may be off by one. The remainder is exact, as it fits in the low half, and sets that right.
      let billions = Math.floor(joinNumber(low, high, true) / 1e9);
      let rest = (low - Math.imul(billions, 1e9)) | 0;
      const carry = Math.floor(rest / 1e9);
      billions += carry;
      rest -= carry * 1e9;
      if (billions < 1e9) this.digits(billions);
      else {
        const top = Math.floor(billions / 1e9);
        this.digits(top);
        this.at = writeNineDigits(this.view, this.at, billions - top * 1e9);
      }
      this.at = writeNineDigits(this.view, this.at, rest);
    }
    this.bytes[this.at++] = QUOTE;
  }

  /**
   * Writes the elements of a list, with commas between, as long as they are integers from 0 to 2^31 - 1, which every
   * 32-bit type holds. Returns how many that was.
   */
  naturals(list: ArrayLike<unknown>): number {
    const { bytes, view } = this;
    let { at } = this;
    let count = 0;
    for (; count < list.length; count++) {
      const value = list[count];
      if (typeof value !== "number" || (value & 0x7fffffff) !== value) break;
      if (at > BUFFER_SIZE - MARGIN) {
        this.at = at;
        this.flush();
        at = 0;
      }
      if (count > 0) bytes[at++] = COMMA;
      at = writeDigits(view, at, value);
    }
    this.at = at;
    return count;
  }

  private digits(value: number): void {
    this.at = writeDigits(this.view, this.at, value);
  }

  double(value: number): void {
    if (Object.is(value, -0)) this.ascii("-0");
    else if ((value | 0) === value) this.int32(value);
    else this.ascii(Number.isFinite(value) ? `${value}` : `"${value}"`);
  }

  /** With the fewest digits that read back as the same 32-bit float: 0.1, not 0.10000000149011612. */
  float(double: number): void {
    const value = Math.fround(double);
    const size = Math.abs(value);
    if (!(size >= 1e-6 && size < 1e9)) {
      this.double(shortestFloat(value));
      return;
    }
    // The search starts at six digits, which hold any shorter decimal, followed by zeros.
    let decimals = 0;
    while (size * POWERS_OF_TEN[decimals] < 1e5) decimals++;
    let scale = POWERS_OF_TEN[decimals];
    while (Math.fround(Math.floor(size * scale + 0.5) / scale) !== size) scale = POWERS_OF_TEN[++decimals];
    const whole = size | 0;
    let fraction = (Math.floor(size * scale + 0.5) - whole * scale) | 0;
    if (value < 0) this.bytes[this.at++] = MINUS;
    this.digits(whole);
    if (fraction === 0) return;
    this.bytes[this.at++] = POINT;
    while (fraction < POWERS_OF_TEN[--decimals]) this.bytes[this.at++] = ZERO;
    while (fraction % 10 === 0) fraction = (fraction / 10) | 0;
    this.digits(fraction);
  }
}

function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  // Six digits lose nothing of a shorter decimal, except in a subnormal float.
  for (let precision = Math.abs(value) < 2 ** -126 ? 1 : 6; ; precision++) {
    const short = Number(value.toPrecision(precision));
    if (Math.fround(short) === value) return short;
  }
}
