import { base64Length, decodeBase64 } from "./base64.js";
import { bufferChoice } from "./buffer-choice.js";
import { allocate, type NativeText, NativeView, NodeBuffer } from "./buffers.js";
import { halves, splitCoerced, zigzagEncodeHalves } from "./int64.js";
import { pool } from "./pool.js";
import type { LongLike } from "./settings.js";
import { prependUtf8 } from "./utf8.js";

/** Anything that is written as a 64-bit integer. */
export type LongInput = LongLike | number | string | bigint;

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
const allocatePlain = /* @__PURE__ */ pool((size) => new Uint8Array(size), Uint8Array.prototype.subarray);

/** Below this many bytes or characters, a loop is faster than a call of native code. */
const SHORT = 32;

/** Writes the wire format one value at a time, into a buffer that grows. */
export class Writer {
  /** How many bytes are written. */
  pos = 0;
  buf: Uint8Array;
  /** A view of `buf`, made for the first long packed run. */
  view: DataView | null = null;
  /** Where the length prefix of each open fork goes. */
  states: number[] | null = null;
  /** @internal Set while `buf` is bytes from `adopt`. They fill it, so any write moves to a new buffer first. */
  adopted: "held" | "returned" | undefined;

  /** The size of a new writer's buffer. */
  static initialBufferSize = 128;

  constructor();
  /** @internal */
  constructor(finished: Uint8Array);
  constructor(finished?: Uint8Array) {
    this.buf = finished ?? allocateFor(this, Writer.initialBufferSize);
    this.adopted = finished && "held";
    if (finished) this.pos = finished.length;
  }

  /** @deprecated Use `pos`. */
  get len(): number {
    return this.pos;
  }

  /** A `BufferWriter` in Node, and a `Writer` elsewhere. */
  static create(): BufferWriter | Writer {
    return bufferChoice.Buffer ? new BufferWriter() : new Writer();
  }

  /** Allocates every buffer of this class's writers. It may be replaced. */
  static alloc(size: number): Uint8Array {
    return allocatePlain(size);
  }

  uint32(value: number): Writer {
    const { buf, pos } = this;
    // Most calls write a one-byte tag. This much is small enough to be inlined at each of them.
    if (!(typeof value === "number" && value >>> 7 === 0 && pos < buf.length)) return writeVarint32(this, value);
    buf[pos] = value;
    this.pos = pos + 1;
    return this;
  }

  int32(value: number): Writer {
    const bits = toInt32(value);
    reserve(this, 10);
    this.pos = bits < 0 ? putVarint64(this.buf, this.pos, bits, -1) : putVarint32(this.buf, this.pos, bits);
    return this;
  }

  sint32(value: number): Writer {
    const bits = toInt32(value);
    return this.uint32((bits << 1) ^ (bits >> 31));
  }

  uint64(value: LongInput): Writer {
    splitCoerced(value);
    return writeHalves(this);
  }

  int64(value: LongInput): Writer {
    splitCoerced(value);
    return writeHalves(this);
  }

  sint64(value: LongInput): Writer {
    splitCoerced(value);
    zigzagEncodeHalves();
    return writeHalves(this);
  }

  bool(value: boolean): Writer {
    reserve(this, 1);
    this.buf[this.pos++] = value ? 1 : 0;
    return this;
  }

  fixed32(value: number): Writer {
    return writeWord(this, toInt32(value));
  }

  sfixed32(value: number): Writer {
    return writeWord(this, toInt32(value));
  }

  fixed64(value: LongInput): Writer {
    splitCoerced(value);
    const { low, high } = halves;
    return writeWord(writeWord(this, low), high);
  }

  sfixed64(value: LongInput): Writer {
    return this.fixed64(value);
  }

  float(value: number): Writer {
    scratch.setFloat32(0, Number(value), true);
    return writeWord(this, scratch.getInt32(0, true));
  }

  double(value: number): Writer {
    scratch.setFloat64(0, Number(value), true);
    const high = scratch.getInt32(4, true);
    return writeWord(writeWord(this, scratch.getInt32(0, true)), high);
  }

  /** Bytes, or base64 text, after their length. */
  bytes(value: Uint8Array | string): Writer {
    if (typeof value !== "string") return value.length > 0 ? this.uint32(value.length).raw(value) : this.uint32(0);
    const size = base64Length(value);
    reserve(this, 5 + size);
    const start = putVarint32(this.buf, this.pos, size);
    this.pos = start + decodeBase64(value, this.buf, start);
    return this;
  }

  /** Bytes, without a length. */
  raw(value: Uint8Array): Writer {
    const size = value.length >>> 0;
    reserve(this, size);
    const { buf, pos } = this;
    if (size < SHORT) for (let i = 0; i < size; i++) buf[pos + i] = value[i];
    else buf.set(value, pos);
    this.pos = pos + size;
    return this;
  }

  /** UTF-8 after its length. A lone surrogate becomes U+FFFD. */
  string(value: string): Writer {
    const count = value.length;
    if (!count) return this.uint32(0);
    if (count >= SHORT) return writeUtf8(this, value);
    reserve(this, 1 + count);
    const buf = this.buf;
    let pos = this.pos;
    buf[pos++] = count;
    for (let i = 0; i < count; i++) {
      const unit = value.charCodeAt(i);
      if (unit > 0x7f) return writeUtf8(this, value);
      buf[pos++] = unit;
    }
    this.pos = pos;
    return this;
  }

  // Each of these writes one packed run, after its length.

  uint32s(value: number[]): Writer {
    const start = openRun(this, value.length * 5);
    const buf = this.buf;
    let pos = start + 1;
    for (let i = 0; i < value.length; i++) pos = putVarint32(buf, pos, toInt32(value[i]));
    this.pos = pos;
    return closeRun(this, start);
  }

  int32s(value: number[]): Writer {
    const start = openRun(this, value.length);
    for (let i = 0; i < value.length; i++) this.int32(value[i]);
    return closeRun(this, start);
  }

  sint32s(value: number[]): Writer {
    return writeRun(this, this.sint32, value);
  }

  uint64s(value: LongInput[]): Writer {
    return writeRun(this, this.uint64, value);
  }

  int64s(value: LongInput[]): Writer {
    return writeRun(this, this.uint64, value);
  }

  sint64s(value: LongInput[]): Writer {
    return writeRun(this, this.sint64, value);
  }

  bools(value: boolean[]): Writer {
    return writeRun(this, this.bool, value);
  }

  fixed32s(value: number[]): Writer {
    return writeRun(this, this.fixed32, value);
  }

  sfixed32s(value: number[]): Writer {
    return writeRun(this, this.fixed32, value);
  }

  fixed64s(value: LongInput[]): Writer {
    return writeRun(this, this.fixed64, value);
  }

  sfixed64s(value: LongInput[]): Writer {
    return writeRun(this, this.fixed64, value);
  }

  floats(value: number[]): Writer {
    return value.length < SHORT ? writeRun(this, this.float, value) : writeFloatRun(this, 4, value);
  }

  doubles(value: number[]): Writer {
    return value.length < SHORT ? writeRun(this, this.double, value) : writeFloatRun(this, 8, value);
  }

  /** Starts a length-delimited value, which `ldelim` ends and `reset` drops. */
  fork(): Writer {
    const start = openRun(this, 0);
    if (this.states) this.states.push(start);
    else this.states = [start];
    return this;
  }

  /** Drops what was written since the last `fork`, or else everything. */
  reset(): Writer {
    this.pos = this.states?.pop() ?? 0;
    if (this.adopted) grow(this, 0);
    return this;
  }

  /** Puts the length before what was written since the last `fork`, or else before everything. */
  ldelim(): Writer {
    const start = this.states?.pop();
    if (start !== undefined) return closeRun(this, start);
    placeAfterLength(this, 0, 0, this.pos);
    return this;
  }

  /** The bytes written: a copy, or with `shared` a view of this writer's buffer. */
  finish(shared?: boolean): Uint8Array {
    if (this.adopted === "held") {
      this.adopted = "returned";
      return this.buf;
    }
    return shared ? this.buf.subarray(0, this.pos) : this.finishInto(allocateFor(this, this.pos));
  }

  /** Copies the bytes written into `buf`, and returns it. Throws a `RangeError` if they do not fit. */
  finishInto<T extends Uint8Array>(buf: T, offset = 0): T {
    const { buf: source, pos: size } = this;
    if (size < 2 * SHORT && offset >= 0 && offset + size <= buf.length) {
      for (let i = 0; i < size; i++) buf[offset + i] = source[i];
    } else buf.set(new NativeView(source.buffer, source.byteOffset, size), offset);
    return buf;
  }
}

/** A writer whose results are Node `Buffer`s. */
export class BufferWriter extends Writer {
  static override alloc(size: number): Uint8Array {
    return allocate(size);
  }

  /** As in protobuf.js, text is read by Node, which skips line breaks and whatever else is not base64. */
  override bytes(value: Uint8Array | string): Writer {
    return super.bytes(typeof value === "string" && NodeBuffer ? NodeBuffer.from(value, "base64") : value);
  }
}

/** A writer that holds finished bytes. `finish` returns them as they are, and further writes leave them alone. */
export function adopt(bytes: Uint8Array): Writer {
  if (bufferChoice.Buffer) return new BufferWriter(bytes);
  return new Writer(NodeBuffer ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length) : bytes);
}

function allocateFor(writer: Writer, size: number): Uint8Array {
  return (writer instanceof BufferWriter ? BufferWriter : Writer).alloc(size);
}

function reserve(writer: Writer, size: number): void {
  if (writer.pos + size > writer.buf.length) grow(writer, size);
}

function grow(writer: Writer, size: number): void {
  const needed = writer.pos + size;
  // Small buffers are cheap and copying is not, so they grow faster.
  writer.buf = writer.finishInto(allocateFor(writer, size + writer.pos * (needed < 0x10000 ? 4 : 2) + SHORT));
  writer.view = null;
  writer.adopted = undefined;
}

function toInt32(value: number | bigint): number {
  return typeof value === "bigint" ? Number(BigInt.asIntN(32, value)) : value | 0;
}

function putVarint32(buf: Uint8Array, pos: number, bits: number): number {
  for (; bits & ~0x7f; bits >>>= 7) buf[pos++] = bits | 0x80;
  buf[pos] = bits;
  return pos + 1;
}

function putVarint64(buf: Uint8Array, pos: number, low: number, high: number): number {
  for (; high !== 0; high >>>= 7) {
    buf[pos++] = low | 0x80;
    low = (low >>> 7) | (high << 25);
  }
  return putVarint32(buf, pos, low);
}

function writeVarint32(writer: Writer, value: number): Writer {
  reserve(writer, 5);
  writer.pos = putVarint32(writer.buf, writer.pos, toInt32(value));
  return writer;
}

function writeHalves(writer: Writer): Writer {
  const { low, high } = halves;
  reserve(writer, 10);
  writer.pos = putVarint64(writer.buf, writer.pos, low, high);
  return writer;
}

function writeWord(writer: Writer, bits: number): Writer {
  reserve(writer, 4);
  const { buf, pos } = writer;
  buf[pos] = bits;
  buf[pos + 1] = bits >> 8;
  buf[pos + 2] = bits >> 16;
  buf[pos + 3] = bits >> 24;
  writer.pos = pos + 4;
  return writer;
}

function varintSize(value: number): number {
  return value < 0x80 ? 1 : value < 0x4000 ? 2 : value < 0x200000 ? 3 : value < 0x10000000 ? 4 : 5;
}

/** Writes `size` at `at`, moves that many bytes from `from` to just after it, and ends the output there. */
function placeAfterLength(writer: Writer, at: number, from: number, size: number): void {
  const start = at + varintSize(size);
  if (start + size > writer.buf.length) grow(writer, 5);
  if (start !== from) writer.buf.copyWithin(start, from, from + size);
  putVarint32(writer.buf, at, size);
  writer.pos = start + size;
}

function writeUtf8(writer: Writer, text: string): Writer {
  const most = text.length * 3;
  reserve(writer, 5 + most);
  const { buf, pos } = writer;
  if (NodeBuffer) {
    const from = pos + varintSize(text.length);
    placeAfterLength(
      writer,
      pos,
      from,
      (NodeBuffer.prototype as NativeText).utf8Write.call(buf, `${text}`, from, most),
    );
  } else {
    const from = prependUtf8(buf, pos + 5 + most, text);
    placeAfterLength(writer, pos, from, pos + 5 + most - from);
  }
  return writer;
}

/** Leaves one byte for a length, which is usually enough, and returns its position. */
function openRun(writer: Writer, room: number): number {
  reserve(writer, 1 + room);
  writer.buf[writer.pos] = 0;
  return writer.pos++;
}

function closeRun(writer: Writer, start: number): Writer {
  const size = writer.pos - start - 1;
  if (size < 0x80) writer.buf[start] = size;
  else placeAfterLength(writer, start, start + 1, size);
  return writer;
}

function writeRun<Value>(writer: Writer, write: (value: Value) => void, values: Value[]): Writer {
  const start = openRun(writer, values.length);
  for (let i = 0; i < values.length; i++) write.call(writer, values[i]);
  return closeRun(writer, start);
}

function writeFloatRun(writer: Writer, width: 4 | 8, values: number[]): Writer {
  const count = values.length;
  reserve(writer.uint32(count * width), count * width);
  const view = (writer.view ??= new DataView(writer.buf.buffer, writer.buf.byteOffset, writer.buf.length));
  const start = writer.pos;
  if (width === 4) for (let i = 0; i < count; i++) view.setFloat32(start + i * 4, Number(values[i]), true);
  else for (let i = 0; i < count; i++) view.setFloat64(start + i * 8, Number(values[i]), true);
  writer.pos = start + count * width;
  return writer;
}
