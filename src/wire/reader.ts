import { DecodeError, TagwireError } from "../errors.js";
import { bufferChoice } from "./buffer-choice.js";
import { halves, int32At, joinLong, zigzagDecodeHalves } from "./int64.js";
import { useLong } from "./long.js";
import { asNativeError } from "./native-errors.js";
import { type LongLike, settings } from "./settings.js";
import { decodeUtf8 } from "./utf8.js";

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** From this many bytes, a packed run pays for a `DataView` of its own. */
const VIEW_BYTES = 128;

/** Reads the wire format one value at a time. Nothing is read at or past `len`. */
export class Reader {
  buf: Uint8Array;
  pos = 0;
  len: number;
  /** A view of `buf`, made for each long packed run. */
  view: DataView | null = null;
  /** Whether decoding from this reader drops unknown fields. */
  discardUnknown: boolean = settings.discardUnknown;

  constructor(buffer: Uint8Array) {
    useLong();
    this.buf = Array.isArray(buffer) ? new Uint8Array(buffer) : buffer;
    this.len = buffer.length;
  }

  /** How many levels a message may nest when it is decoded. Until it is assigned, it is `util.recursionLimit`. */
  static get recursionLimit(): number {
    return settings.readerLimit ?? settings.recursionLimit;
  }
  static set recursionLimit(limit: number) {
    settings.readerLimit = limit;
  }

  /** Whether decoding drops unknown fields, unless a reader says otherwise. */
  static get discardUnknown(): boolean {
    return settings.discardUnknown;
  }
  static set discardUnknown(discard: boolean) {
    settings.discardUnknown = discard;
  }

  /** A `BufferReader` for a `Buffer`, and a `Reader` for other bytes. */
  static create(buffer: Uint8Array | ArrayBuffer): Reader | BufferReader {
    const { Buffer } = bufferChoice;
    if (Buffer && buffer instanceof Buffer) return new BufferReader(buffer as Uint8Array);
    if (ArrayBuffer.isView(buffer) ? buffer.BYTES_PER_ELEMENT === 1 : Array.isArray(buffer)) {
      return new Reader(buffer as Uint8Array);
    }
    if (buffer instanceof ArrayBuffer) return new Reader(new Uint8Array(buffer));
    throw new TagwireError("not-bytes", "illegal buffer");
  }

  /** A view of part of the input. The position stays. */
  raw(start: number, end: number): Uint8Array {
    return this.buf.subarray(start, end);
  }

  uint32(): number {
    const byte = this.buf[this.pos];
    if (!(byte < 0x80 && this.pos < this.len)) return readVarint32(this) >>> 0;
    this.pos++;
    return byte;
  }

  /** A field's tag: a varint that must fit 32 bits. */
  tag(): number {
    const byte = this.buf[this.pos];
    if (!(byte < 0x80 && this.pos < this.len)) return readBounded(this, 0x0f, "tag");
    this.pos++;
    return byte;
  }

  /** A length prefix: a varint that must fit 31 bits. */
  size(): number {
    const byte = this.buf[this.pos];
    if (!(byte < 0x80 && this.pos < this.len)) return readBounded(this, 0x07, "length");
    this.pos++;
    return byte;
  }

  int32(): number {
    return this.uint32() | 0;
  }

  sint32(): number {
    const value = this.uint32();
    return (value >>> 1) ^ -(value & 1);
  }

  int64(): LongLike {
    readVarint64(this);
    return joinLong(halves.low, halves.high, false) as LongLike;
  }

  uint64(): LongLike {
    readVarint64(this);
    return joinLong(halves.low, halves.high, true) as LongLike;
  }

  sint64(): LongLike {
    readVarint64(this);
    zigzagDecodeHalves();
    return joinLong(halves.low, halves.high, false) as LongLike;
  }

  bool(): boolean {
    const start = this.pos;
    if (this.uint32() !== 0) return true;
    for (let i = start + 4; i < this.pos; i++) if (this.buf[i] & 0x7f) return true;
    return false;
  }

  fixed32(): number {
    return int32At(this.buf, advance(this, 4)) >>> 0;
  }

  sfixed32(): number {
    return int32At(this.buf, advance(this, 4));
  }

  fixed64(): LongLike {
    return longAt(this.buf, advance(this, 8), true);
  }

  sfixed64(): LongLike {
    return longAt(this.buf, advance(this, 8), false);
  }

  float(): number {
    scratch.setInt32(0, int32At(this.buf, advance(this, 4)), true);
    return scratch.getFloat32(0, true);
  }

  double(): number {
    const start = advance(this, 8);
    scratch.setInt32(0, int32At(this.buf, start), true);
    scratch.setInt32(4, int32At(this.buf, start + 4), true);
    return scratch.getFloat64(0, true);
  }

  /** A view of the input, not a copy. */
  bytes(): Uint8Array {
    return this.raw(advance(this, this.size()), this.pos);
  }

  /** Invalid UTF-8 reads as U+FFFD. */
  string(): string {
    const start = advance(this, this.size());
    return shortAscii(this.buf, start, this.pos) ?? decodeUtf8(this.buf, start, this.pos, false);
  }

  /** Invalid UTF-8 is an error. */
  stringVerify(): string {
    const start = advance(this, this.size());
    const text = shortAscii(this.buf, start, this.pos) ?? decodeUtf8(this.buf, start, this.pos, true);
    if (text === undefined) throw invalidUtf8(start);
    return text;
  }

  // Each of these reads one packed run, and appends it to `array`.

  uint32s(array: number[] = []): number[] {
    const outer = enterRun(this);
    while (this.pos < this.len) array.push(this.uint32());
    this.len = outer;
    return array;
  }

  int32s(array: number[] = []): number[] {
    const outer = enterRun(this);
    while (this.pos < this.len) array.push(this.int32());
    this.len = outer;
    return array;
  }

  sint32s(array?: number[]): number[] {
    return readRun(this, this.sint32, array);
  }

  bools(array?: boolean[]): boolean[] {
    return readRun(this, this.bool, array);
  }

  uint64s(array?: (LongLike | number)[]): (LongLike | number)[] {
    return readRun(this, this.uint64, array);
  }

  int64s(array?: (LongLike | number)[]): (LongLike | number)[] {
    return readRun(this, this.int64, array);
  }

  sint64s(array?: (LongLike | number)[]): (LongLike | number)[] {
    return readRun(this, this.sint64, array);
  }

  fixed32s(array?: number[]): number[] {
    return readFixedRun(this, 4, this.fixed32, array);
  }

  sfixed32s(array?: number[]): number[] {
    return readFixedRun(this, 4, this.sfixed32, array);
  }

  fixed64s(array?: (LongLike | number)[]): (LongLike | number)[] {
    return readFixedRun(this, 8, this.fixed64, array);
  }

  sfixed64s(array?: (LongLike | number)[]): (LongLike | number)[] {
    return readFixedRun(this, 8, this.sfixed64, array);
  }

  floats(array: number[] = []): number[] {
    return readFloatRun(this, 4, array);
  }

  doubles(array: number[] = []): number[] {
    return readFloatRun(this, 8, array);
  }

  /** Skips `length` bytes, or else one varint. */
  skip(length?: number): Reader {
    if (typeof length === "number") advance(this, length);
    else while (this.buf[advance(this, 1)] & 0x80);
    return this;
  }

  /** Skips one value. With `fieldNumber`, a group must end with the matching tag. */
  skipType(wireType: number, depth = 0, fieldNumber?: number): Reader {
    if (depth > Reader.recursionLimit) throw fault("too-deep", "max depth exceeded", this.pos);
    if (fieldNumber === 0) throw fault("invalid-tag", "illegal tag: field number 0", this.pos);
    if (wireType === 0) return this.skip();
    if (wireType === 1) return this.skip(8);
    if (wireType === 2) return this.skip(this.size());
    if (wireType === 5) return this.skip(4);
    if (wireType !== 3) throw fault("invalid-wire-type", `invalid wire type ${wireType}`, this.pos);
    let tag = this.tag();
    for (; (tag & 7) !== 4 || tag < 8; tag = this.tag()) this.skipType(tag & 7, depth + 1, tag >>> 3);
    if (fieldNumber !== undefined && tag >>> 3 !== fieldNumber) {
      throw fault("invalid-group", "invalid end group tag", this.pos);
    }
    return this;
  }
}

/** A reader of a Node `Buffer`: the bytes that it returns are `Buffer`s too. */
export class BufferReader extends Reader {}

function fault(code: string, reason: string, offset: number): DecodeError {
  return asNativeError(new DecodeError(code, reason, "", offset));
}

export function invalidUtf8(offset: number): DecodeError {
  return fault("invalid-utf8", "The encoded data was not valid for encoding utf-8", offset);
}

export function truncated(pos: number, needed: number, len: number): DecodeError {
  return fault("truncated", `index out of range: ${pos} + ${needed} > ${len}`, pos);
}

/** Moves past `count` bytes, and returns where they start. */
function advance(reader: Reader, count: number): number {
  const start = reader.pos;
  if (start + count > reader.len) throw truncated(start, count, reader.len);
  reader.pos = start + count;
  return start;
}

/** One array for each length, so that a short string is the only allocation. */
const unitsByLength: number[][] = [];

function shortAscii(buf: Uint8Array, start: number, end: number): string | undefined {
  const count = end - start;
  if (count >= 40) return undefined;
  const units = (unitsByLength[count] ??= new Array(count).fill(0));
  for (let i = 0; i < count; i++) if ((units[i] = buf[start + i]) > 0x7f) return undefined;
  return String.fromCharCode.apply(null, units);
}

function longAt(buf: Uint8Array, pos: number, unsigned: boolean): LongLike {
  return joinLong(int32At(buf, pos), int32At(buf, pos + 4), unsigned) as LongLike;
}

/** The low 32 bits of a varint. */
function readVarint32(reader: Reader): number {
  const { buf, pos } = reader;
  if (pos + 2 <= reader.len && buf[pos + 1] < 0x80) {
    reader.pos = pos + 2;
    return (buf[pos] & 0x7f) | (buf[pos + 1] << 7);
  }
  readVarint64(reader);
  return halves.low;
}

/** Puts a varint into `halves`. */
function readVarint64(reader: Reader): void {
  const { buf, len } = reader;
  let pos = reader.pos;
  let low = 0;
  let high = 0;
  for (let shift = 0; shift < 70; shift += 7) {
    if (pos >= len) throw truncated((reader.pos = pos), 1, len);
    const byte = buf[pos++];
    if (shift < 32) low |= (byte & 0x7f) << shift;
    if (shift > 32) high |= (byte & 0x7f) << (shift - 32);
    else if (shift === 28) high = (byte & 0x7f) >> 4;
    if (byte < 0x80) {
      reader.pos = pos;
      halves.low = low;
      halves.high = high;
      return;
    }
  }
  throw fault("invalid-varint", "invalid varint encoding", reader.pos);
}

/** A varint of at most five bytes, whose fifth is at most `highest`. */
function readBounded(reader: Reader, highest: number, what: "tag" | "length"): number {
  const start = reader.pos;
  let value = 0;
  for (let shift = 0; ; shift += 7) {
    const byte = reader.buf[advance(reader, 1)];
    if (shift === 28 && byte > highest) throw fault(`invalid-${what}`, `invalid ${what} encoding`, start);
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value >>> 0;
  }
}

/** Reads a length prefix and returns where its bytes end, staying at their start. */
function runEnd(reader: Reader): number {
  const size = reader.size();
  if (reader.pos + size > reader.len) throw truncated(reader.pos, size, reader.len);
  return reader.pos + size;
}

/** Narrows `len` to a packed run, and returns what it was. */
function enterRun(reader: Reader): number {
  const outer = reader.len;
  reader.len = runEnd(reader);
  return outer;
}

function readRun<Value>(reader: Reader, read: () => Value, array: Value[] = []): Value[] {
  const outer = enterRun(reader);
  while (reader.pos < reader.len) array.push(read.call(reader));
  reader.len = outer;
  return array;
}

function fixedRunEnd(reader: Reader, width: number): number {
  const end = runEnd(reader);
  const spare = (end - reader.pos) % width;
  if (spare) throw truncated(end - spare, width, reader.len);
  return end;
}

function readFixedRun<Value>(reader: Reader, width: number, read: () => Value, array: Value[] = []): Value[] {
  for (const end = fixedRunEnd(reader, width); reader.pos < end; ) array.push(read.call(reader));
  return array;
}

function readFloatRun(reader: Reader, width: 4 | 8, array: number[]): number[] {
  const end = fixedRunEnd(reader, width);
  let { buf, pos } = reader;
  if (end - pos < VIEW_BYTES) {
    while (reader.pos < end) array.push(width === 4 ? reader.float() : reader.double());
    return array;
  }
  // Not kept from the last run: some programs point one reader at new bytes by assigning `buf`.
  const view = (reader.view = new DataView(buf.buffer, buf.byteOffset, buf.length));
  let count = array.length;
  // Growing to the exact size copies the array, which is only linear while each run at least doubles it.
  if ((end - pos) / width > count) array.length += (end - pos) / width;
  for (; pos < end; pos += width)
    array[count++] = width === 4 ? view.getFloat32(pos, true) : view.getFloat64(pos, true);
  reader.pos = end;
  return array;
}
