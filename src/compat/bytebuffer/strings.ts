import { halves } from "../../wire/int64.js";
import { decodeUtf8, encodeUtf8, utf8Length } from "../../wire/utf8.js";
import { checkString, illegalRange, illegalType, unsupported } from "./errors.js";
import { NumberStore, scanVarint, varintBytes } from "./numbers.js";
import type { Store } from "./store.js";

/** What an absolute read of a string gives. `length` is in bytes. */
export interface StringRead {
  string: string;
  length: number;
}

export type Metrics = "b" | "c";

/** Adds strings with each kind of delimiter, JSON and bit sets. */
export class StringStore extends NumberStore {
  static readonly METRICS_BYTES = "b";
  static readonly METRICS_CHARS = "c";

  static calculateUTF8Bytes = utf8Length;
  static calculateString = utf8Length;
  static calculateUTF8String = utf8Length;

  /** Counts code points. */
  static calculateUTF8Chars(text: string): number {
    return [...text].length;
  }

  static calculateUTF8Char(code: number): number {
    return characterBytes(code).length;
  }

  /** Returns the number of bytes written. */
  static encodeUTF8Char(code: number, target: Store, offset: number): number {
    return target.put(offset, characterBytes(code)) as number;
  }

  static decodeUTF8Char(source: Store, offset: number): { char: number; length: number } {
    const lead = source.bytes[source.position(offset, 1)];
    if (lead < 0x80) return { char: lead, length: 1 };
    const length = Math.clz32(~lead << 24);
    if (length < 2 || length > 6) throw illegalRange(`starting byte: ${lead}`);
    source.position(offset, length);
    let char = lead & (0x7f >> length);
    for (let i = 1; i < length; i++) char = (char << 6) | (source.bytes[offset + i] & 0x3f);
    return { char, length };
  }

  /** Writes the text with no delimiter. */
  writeUTF8String(text: string): this;
  writeUTF8String(text: string, offset: number): number;
  writeUTF8String(text: string, offset?: number): this | number {
    return this.put(offset, utf8(text));
  }

  /** Reads `count` code points, or with `METRICS_BYTES` that many bytes. */
  readUTF8String(count: number, metrics?: Metrics): string;
  readUTF8String(count: number, offset: number): StringRead;
  readUTF8String(count: number, metrics: Metrics | undefined, offset: number): StringRead;
  readUTF8String(count: number, metrics: Metrics | number = "c", offset?: number): unknown {
    if (typeof metrics === "number") return this.readUTF8String(count, "c", metrics);
    if (metrics !== "b" && metrics !== "c") throw unsupported("metrics", metrics);
    count = this.integer(count, "length");
    if (count < 0) throw illegalRange(`length: 0 <= ${count}`);
    if (metrics === "b") return this.takeText(offset, 0, count);
    const start = this.position(offset);
    let end = start;
    for (let found = 0; found < count; found++) {
      if (end >= this.limit) throw illegalRange(`range: Truncated data, ${found} == ${count}`);
      end += StringStore.decodeUTF8Char(this, end).length;
    }
    return this.takeText(offset, 0, end - start);
  }

  declare writeString: this["writeUTF8String"];
  declare readString: this["readUTF8String"];

  readUTF8StringBytes(size: number): string;
  readUTF8StringBytes(size: number, offset: number): StringRead;
  readUTF8StringBytes(size: number, offset?: number): unknown {
    return this.readUTF8String(size, "b", offset as number);
  }

  /** Writes the text and a NUL, which the count of an absolute write leaves out. */
  writeCString(text: string): this;
  writeCString(text: string, offset: number): number;
  writeCString(text: string, offset?: number): this | number {
    const bytes = utf8(text);
    if (!this.noAssert && bytes.includes(0)) throw illegalRange("str: Contains NULL-characters");
    this.put(offset, bytes, [0]);
    return offset === undefined ? this : bytes.length;
  }

  readCString(): string;
  readCString(offset: number): StringRead;
  readCString(offset?: number): unknown {
    const start = this.position(offset, 1);
    const end = this.bytes.indexOf(0, start);
    if (end < 0) throw illegalRange(`range: Truncated data, no NUL after offset ${start}`);
    return this.takeText(offset, 0, end - start, 1);
  }

  /** Writes the number of bytes as a varint, then the text. */
  writeVString(text: string): this;
  writeVString(text: string, offset: number): number;
  writeVString(text: string, offset?: number): this | number {
    const bytes = utf8(text);
    return this.put(offset, varintBytes(bytes.length), bytes);
  }

  readVString(): string;
  readVString(offset: number): StringRead;
  readVString(offset?: number): unknown {
    const prefix = scanVarint(this.bytes, this.position(offset, 1));
    return this.takeText(offset, prefix, halves.low >>> 0);
  }

  /** Writes the number of bytes as a uint32, then the text. */
  writeIString(text: string): this;
  writeIString(text: string, offset: number): number;
  writeIString(text: string, offset?: number): this | number {
    const bytes = utf8(text);
    const prefix = [24, 16, 8, 0].map((shift) => bytes.length >>> shift);
    return this.put(offset, this.littleEndian ? prefix.reverse() : prefix, bytes);
  }

  readIString(): string;
  readIString(offset: number): StringRead;
  readIString(offset?: number): unknown {
    return this.takeText(offset, 4, this.readUint32(this.position(offset, 4)));
  }

  /** Writes the number of UTF-16 units as one UTF-8 character, then the text. */
  writeLString(text: string): this;
  writeLString(text: string, offset: number): number;
  writeLString(text: string, offset?: number): this | number {
    text = String(text);
    return this.put(offset, characterBytes(text.length), utf8(text));
  }

  readLString(): string;
  readLString(offset: number): StringRead;
  readLString(offset?: number): unknown {
    const start = this.position(offset);
    const prefix = StringStore.decodeUTF8Char(this, start);
    let end = start + prefix.length;
    let text = "";
    // One character at a time, which also joins the 3-byte surrogates that version 2 wrote.
    while (text.length < prefix.char) {
      const { char, length } = StringStore.decodeUTF8Char(this, end);
      text += String.fromCodePoint(char > 0x10ffff ? 0xfffd : char);
      end += length;
    }
    return this.take(offset, end - start, "string", text);
  }

  /** Writes JSON text as an LString. */
  writeJSON(data: unknown, offset?: undefined, stringify?: (data: unknown) => string): this;
  writeJSON(data: unknown, offset: number, stringify?: (data: unknown) => string): number;
  writeJSON(data: unknown, offset?: number, stringify: (data: unknown) => string = JSON.stringify): unknown {
    return this.writeLString(stringify(data), offset as number);
  }

  readJSON<Data = unknown>(offset?: undefined, parse?: (text: string) => Data): Data;
  readJSON<Data = unknown>(offset: number, parse?: (text: string) => Data): { data: Data; length: number };
  readJSON(offset?: number, parse: (text: string) => unknown = JSON.parse): unknown {
    const { string, length } = this.readLString(this.position(offset));
    return this.take(offset, length, "data", parse(string));
  }

  /** Writes the number of bits as a varint, then the bits, lowest first. */
  writeBitSet(bits: readonly unknown[]): this;
  writeBitSet(bits: readonly unknown[], offset: number): number;
  writeBitSet(bits: readonly unknown[], offset?: number): this | number {
    if (!Array.isArray(bits)) throw illegalType("BitSet: Not an array");
    const bytes = new Uint8Array(Math.ceil(bits.length / 8));
    for (let i = 0; i < bits.length; i++) if (bits[i]) bytes[i >> 3] |= 1 << (i & 7);
    return this.put(offset, varintBytes(bits.length), bytes);
  }

  readBitSet(offset?: number): boolean[] {
    const prefix = scanVarint(this.bytes, this.position(offset, 1));
    const length = halves.low >>> 0;
    const size = prefix + Math.ceil(length / 8);
    const start = this.position(offset, size) + prefix;
    if (offset === undefined) this.consume(size);
    return Array.from({ length }, (_, i) => !!((this.bytes[start + (i >>> 3)] >> (i & 7)) & 1));
  }

  /** Reads `size` bytes of text that lie between a prefix and a suffix. */
  private takeText(offset: number | undefined, prefix: number, size: number, suffix = 0): unknown {
    const length = prefix + size + suffix;
    const start = this.position(offset, length) + prefix;
    return this.take(offset, length, "string", decodeUtf8(this.bytes, start, start + size, false));
  }
}

StringStore.prototype.writeString = StringStore.prototype.writeUTF8String;
StringStore.prototype.readString = StringStore.prototype.readUTF8String;

function utf8(text: string): Uint8Array {
  return encodeUtf8(checkString(text));
}

/** Any 31-bit number in UTF-8's original form, of up to six bytes. */
function characterBytes(code: number): number[] {
  if (!(code >= 0 && code <= 0x7fffffff)) throw illegalRange(`character code: ${code}`);
  if (code < 0x80) return [code];
  const bytes: number[] = [];
  do {
    bytes.unshift(0x80 | (code & 0x3f));
    code >>= 6;
  } while (code > 0x3f >> bytes.length);
  return [((0xff80 >> bytes.length) & 0xff) | code, ...bytes];
}
