import { NativeView, NodeBuffer } from "../../wire/buffers.js";
import { debugColumns, debugRow, parseDebug } from "./debug.js";
import { bytesToText, type TextEncoding, textToBytes } from "./encodings.js";
import { illegalType } from "./errors.js";
import { type Backing, zeroed } from "./store.js";
import { StringStore } from "./strings.js";

export type Encoding = TextEncoding | "debug";
export type ByteSource = ByteBuffer | Uint8Array | ArrayBuffer | readonly number[] | string;

/**
 * bytebuffer.js 5, with the methods that only version 2 had. Without an `offset` argument a call is relative: it
 * happens at `offset` and moves it. With one, nothing moves. Writes grow the store.
 */
export class ByteBuffer extends StringStore {
  static readonly VERSION = "5.0.1";
  static readonly LITTLE_ENDIAN = true;
  static readonly BIG_ENDIAN = false;
  static DEFAULT_CAPACITY = 16;
  static DEFAULT_ENDIAN = false;
  static DEFAULT_NOASSERT = false;

  /** For code compiled from ES modules. */
  static readonly default: typeof ByteBuffer = ByteBuffer;
  static readonly ByteBuffer: typeof ByteBuffer = ByteBuffer;

  /** A boolean in place of the capacity is the byte order. */
  constructor(
    capacity: number | boolean = ByteBuffer.DEFAULT_CAPACITY,
    littleEndian = typeof capacity === "boolean" ? capacity : ByteBuffer.DEFAULT_ENDIAN,
    noAssert = ByteBuffer.DEFAULT_NOASSERT,
  ) {
    super(typeof capacity === "boolean" ? ByteBuffer.DEFAULT_CAPACITY : capacity | 0, !!littleEndian, !!noAssert);
  }

  static allocate(capacity?: number | boolean, littleEndian?: boolean, noAssert?: boolean): ByteBuffer {
    return new ByteBuffer(capacity, littleEndian, noAssert);
  }

  /** Also true of the buffers of bytebuffer.js 5 and of other copies of this class. */
  static isByteBuffer(value: unknown): value is ByteBuffer {
    return (value as { __isByteBuffer__?: boolean } | undefined)?.__isByteBuffer__ === true;
  }

  /** The class of `buffer`. */
  static type(): unknown {
    return NodeBuffer ?? ArrayBuffer;
  }

  /** The class that the bytes are reached through. */
  static accessor(): unknown {
    return NodeBuffer ?? Uint8Array;
  }

  /** Text is UTF-8 by default. A ByteBuffer's bytes are shared; others are copied in Node and shared elsewhere. */
  static wrap(source: ByteSource, littleEndian?: boolean, noAssert?: boolean): ByteBuffer;
  static wrap(source: ByteSource, encoding?: Encoding, littleEndian?: boolean, noAssert?: boolean): ByteBuffer;
  static wrap(source: ByteSource, ...rest: unknown[]): ByteBuffer {
    const [encoding, littleEndian, noAssert] = withEncoding<[boolean?, boolean?]>(rest);
    if (ByteBuffer.isByteBuffer(source)) {
      const clone = new ByteBuffer(0, source.littleEndian, source.noAssert);
      clone.replaceBytes(source.view ?? source.buffer);
      return clone.select(source.offset, source.limit);
    }
    if (typeof source === "string" && encoding === "debug") return ByteBuffer.fromDebug(source, littleEndian, noAssert);
    const bytes = bytesOf(source, encoding);
    return over(NodeBuffer ? copyOf(bytes) : bytes, littleEndian, noAssert);
  }

  static concat(sources: readonly ByteSource[], littleEndian?: boolean, noAssert?: boolean): ByteBuffer;
  static concat(
    sources: readonly ByteSource[],
    encoding?: Encoding,
    littleEndian?: boolean,
    noAssert?: boolean,
  ): ByteBuffer;
  static concat(sources: readonly ByteSource[], ...rest: unknown[]): ByteBuffer {
    const [encoding, littleEndian, noAssert] = withEncoding<[boolean?, boolean?]>(rest);
    const parts = sources.map((source) => bytesOf(source, encoding));
    const size = parts.reduce((sum, part) => sum + part.length, 0);
    const joined = new ByteBuffer(size, littleEndian, noAssert);
    for (const part of parts) joined.put(undefined, part);
    return joined.flip();
  }

  static fromUTF8 = reading("utf8");
  static fromHex = reading("hex");
  static fromBase64 = reading("base64");
  static fromBinary = reading("binary");
  static decodeHex = reading("hex");
  static decode64 = reading("base64");
  static decodeBinary = reading("binary");

  /** Reads what `toDebug()` writes. */
  static fromDebug(text: string, littleEndian?: boolean, noAssert?: boolean): ByteBuffer {
    const { bytes, offset, limit, markedOffset } = parseDebug(text);
    const buffer = over(bytes, littleEndian, noAssert).select(offset, limit);
    buffer.markedOffset = markedOffset;
    return buffer;
  }

  /** In upper case, as version 2 wrote it. */
  static encodeHex(source: ByteSource): string {
    return bytesToText(bytesOf(source), "hex").toUpperCase();
  }

  static encode64(source: ByteSource): string {
    return bytesToText(bytesOf(source), "base64");
  }

  static encodeBinary(source: ByteSource): string {
    return bytesToText(bytesOf(source), "binary");
  }

  static btoa(binary: string): string {
    return bytesToText(textToBytes(binary, "binary"), "base64");
  }

  static atob(base64: string): string {
    return bytesToText(textToBytes(base64, "base64"), "binary");
  }

  /** The same positions on the same bytes, or with `copy` on a copy of them. */
  clone(copy = false): ByteBuffer {
    const clone = ByteBuffer.wrap(this);
    if (copy) clone.replaceBytes(copyOf(this.bytes));
    clone.markedOffset = this.markedOffset;
    return clone;
  }

  /** A clone that selects another range of the same bytes. */
  slice(begin?: number, end?: number): ByteBuffer {
    return this.clone().select(...this.range(begin, end));
  }

  /** A new buffer that holds only a copy of the range. */
  copy(begin?: number, end?: number): ByteBuffer {
    return over(copyOf(this.content(begin, end)), this.littleEndian, this.noAssert);
  }

  /** Each side's offset moves past the bytes, unless it is given. */
  copyTo(target: ByteBuffer, targetOffset?: number, sourceOffset?: number, sourceLimit?: number): this {
    if (!ByteBuffer.isByteBuffer(target)) throw illegalType("target: Not a ByteBuffer");
    const bytes = this.bytes.subarray(...this.range(sourceOffset, sourceLimit));
    target.append(bytes, targetOffset);
    if (sourceOffset === undefined) this.consume(bytes.length);
    return this;
  }

  /** Drops every byte outside the range. */
  compact(begin?: number, end?: number): this {
    const [start, stop] = this.contentRange(begin, end);
    if (stop - start === this.capacity() && !this.unflipped) return this;
    this.replaceBytes(copyOf(this.bytes.subarray(start, stop)));
    this.markedOffset = Math.max(this.markedOffset - start, -1);
    return this.select(0, stop - start);
  }

  /** Drops every byte. */
  destroy(): this {
    this.replaceBytes(zeroed(0));
    return this.clear();
  }

  reverse(begin?: number, end?: number): this {
    this.bytes.subarray(...this.range(begin, end)).reverse();
    return this;
  }

  /** A string stands for its first character. Without `begin`, the offset moves to the end. */
  fill(value: number | string, begin?: number, end?: number): this {
    const byte = typeof value === "string" && value ? value.charCodeAt(0) : this.integer(value as number, "value");
    const [start, stop] = this.range(begin, end);
    this.bytes.fill(byte, start, stop);
    if (begin === undefined) this.offset = stop;
    return this;
  }

  /** A slice of the next `size` bytes. */
  readBytes(size: number, offset?: number): ByteBuffer {
    const at = this.position(offset, size);
    const slice = this.slice(at, at + size);
    if (offset === undefined) this.consume(size);
    return slice;
  }

  /** Writes the bytes of `source`. A ByteBuffer's offset moves past them. */
  append(source: ByteSource, offset?: number): this;
  append(source: ByteSource, encoding?: Encoding, offset?: number): this;
  append(source: ByteSource, ...rest: unknown[]): this {
    const [encoding, offset] = withEncoding<[number?]>(rest);
    this.put(offset, bytesOf(source, encoding));
    if (source !== this) drain(source);
    return this;
  }

  declare writeBytes: this["append"];

  /** Writes the bytes of `source` so that they end at the offset, growing at the front if need be. */
  prepend(source: ByteSource, offset?: number): this;
  prepend(source: ByteSource, encoding?: Encoding, offset?: number): this;
  prepend(source: ByteSource, ...rest: unknown[]): this {
    const [encoding, offset] = withEncoding<[number?]>(rest);
    const bytes = bytesOf(source, encoding);
    const start = this.position(offset) - bytes.length;
    if (start < 0) this.growFront(-start);
    this.bytes.set(bytes, Math.max(start, 0));
    if (offset === undefined) this.select(this.offset - bytes.length, this.limit);
    if (source !== this) drain(source);
    return this;
  }

  private growFront(size: number): void {
    const grown = zeroed(size + this.capacity());
    grown.set(this.bytes, size);
    this.replaceBytes(grown);
    this.select(this.offset + size, this.limit + size);
    if (this.markedOffset >= 0) this.markedOffset += size;
  }

  appendTo(target: ByteBuffer, offset?: number): this {
    target.append(this, offset);
    return this;
  }

  prependTo(target: ByteBuffer, offset?: number): this {
    target.prepend(this, offset);
    return this;
  }

  /** A `Buffer` that shares the bytes unless `forceCopy` is set; outside Node, `toArrayBuffer`. */
  toBuffer(forceCopy = false): Backing {
    if (!NodeBuffer) return this.toArrayBuffer(forceCopy) as Backing;
    return (forceCopy ? copyOf(this.content()) : this.content()) as Backing;
  }

  /** A copy. Outside Node, the store itself if all of it is selected and `forceCopy` is not set. */
  toArrayBuffer(forceCopy = false): ArrayBuffer {
    const bytes = this.content();
    return !NodeBuffer && !forceCopy && bytes.length === this.capacity() ? this.buffer : new Uint8Array(bytes).buffer;
  }

  /** In lower case. `true` gives version 2's debug string. */
  toHex(begin?: number | boolean, end?: number): string {
    if (begin === true) return debugRow(unmarked(this));
    return bytesToText(this.content(begin === false ? undefined : begin, end), "hex");
  }

  toBase64(begin?: number, end?: number): string {
    return bytesToText(this.content(begin, end), "base64");
  }

  toBinary(begin?: number, end?: number): string {
    return bytesToText(this.content(begin, end), "binary");
  }

  toUTF8(begin?: number, end?: number): string {
    return bytesToText(this.content(begin, end), "utf8");
  }

  /** The whole store in hex: `<` is the offset, `>` the limit and `'` the mark; `|`, `[`, `]` and `!` combine them. */
  toDebug(columns = false): string {
    return columns ? `${debugColumns(this, 16, 2)}\n` : debugRow(this).trim();
  }

  /** Version 2's form of `toDebug(true)`. */
  toColumns(width = 16): string {
    return debugColumns(unmarked(this), width >= 1 ? Math.floor(width) : 16, 1);
  }

  /** Without an encoding, a summary of the positions. */
  override toString(encoding?: Encoding | "columns"): string {
    if (encoding === "debug" || encoding === "columns") return this.toDebug(encoding === "columns");
    if (encoding !== undefined) return bytesToText(this.content(), encoding);
    const positions = `offset=${this.offset},markedOffset=${this.markedOffset},limit=${this.limit}`;
    return `ByteBuffer${NodeBuffer ? "NB" : "AB"}(${positions},capacity=${this.capacity()})`;
  }

  printDebug(print: (text: string) => void = console.log): void {
    print(`${this}\n${"-".repeat(67)}\n${this.toDebug(true)}`);
  }
}

ByteBuffer.prototype.writeBytes = ByteBuffer.prototype.append;
Object.defineProperty(ByteBuffer.prototype, "__isByteBuffer__", { value: true });

/** A buffer that selects `bytes`, without copying them. */
export function over(bytes: Uint8Array, littleEndian?: boolean, noAssert?: boolean): ByteBuffer {
  // Not by the constructor, which would allocate a store: messages make one of these for each bytes field.
  const buffer: ByteBuffer = Object.create(ByteBuffer.prototype);
  buffer.offset = NodeBuffer ? 0 : bytes.byteOffset;
  buffer.markedOffset = -1;
  if (!NodeBuffer) buffer.replaceBytes(new Uint8Array(bytes.buffer));
  else
    buffer.replaceBytes(
      NodeBuffer.isBuffer(bytes as unknown) ? bytes : new NativeView(bytes.buffer, bytes.byteOffset, bytes.length),
    );
  buffer.limit = buffer.offset + bytes.length;
  buffer.littleEndian = !!(littleEndian ?? ByteBuffer.DEFAULT_ENDIAN);
  buffer.noAssert = !!(noAssert ?? ByteBuffer.DEFAULT_NOASSERT);
  return buffer;
}

/** The bytes that a source stands for, without copying them where it holds any. */
export function bytesOf(source: ByteSource, encoding: Encoding = "utf8"): Uint8Array {
  if (source instanceof ByteBuffer) return source.content();
  if (ByteBuffer.isByteBuffer(source)) return ByteBuffer.wrap(source).content();
  if (typeof source === "string") {
    return encoding === "debug" ? ByteBuffer.fromDebug(source).content() : textToBytes(source, encoding);
  }
  if (Array.isArray(source)) return Uint8Array.from(source);
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  // Not `instanceof`: a game engine's host may hand over an ArrayBuffer of another realm.
  if (Object.prototype.toString.call(source).endsWith("ArrayBuffer]")) return new Uint8Array(source as ArrayBuffer);
  throw illegalType("buffer");
}

export function copyOf(bytes: Uint8Array): Uint8Array {
  const copy = zeroed(bytes.length);
  copy.set(bytes);
  return copy;
}

function reading(encoding: TextEncoding): (text: string, littleEndian?: boolean, noAssert?: boolean) => ByteBuffer {
  return (text, littleEndian, noAssert) => over(textToBytes(text, encoding), littleEndian, noAssert);
}

/** Arguments that start with an encoding, which may be left out. */
function withEncoding<Rest extends unknown[]>(rest: unknown[]): [Encoding | undefined, ...Rest] {
  const hasEncoding = typeof rest[0] === "string" || (rest[0] == null && rest.length > 1);
  return (hasEncoding ? [rest[0] ?? undefined, ...rest.slice(1)] : [undefined, ...rest]) as [Encoding, ...Rest];
}

function drain(source: ByteSource): void {
  if (ByteBuffer.isByteBuffer(source) && !source.unflipped) source.offset = source.limit;
}

function unmarked({ bytes, offset, limit }: ByteBuffer) {
  return { bytes, offset, limit, markedOffset: -1 };
}
