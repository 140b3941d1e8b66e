import { NodeBuffer } from "../../wire/buffers.js";
import { illegalRange, illegalType } from "./errors.js";

/** What a `ByteBuffer` is backed by: a `Buffer` in Node, and an `ArrayBuffer` elsewhere. */
export type Backing = Uint8Array & ArrayBuffer;

/** Zeroed bytes that fill their own `ArrayBuffer`. */
export function zeroed(size: number): Uint8Array {
  return NodeBuffer ? NodeBuffer.alloc(size) : new Uint8Array(size);
}

/** Buffers that have not been flipped or given other bytes since their constructor. Equality does not see this. */
const fresh = new WeakMap<Store, { limit: number; wroteLast: boolean }>();

/** Growable bytes with an offset, a limit and a mark. */
export class Store {
  declare buffer: Backing;
  /** The bytes of `buffer`, where that is an `ArrayBuffer`. */
  declare view?: Uint8Array;
  /** Where the next relative read or write happens. */
  offset = 0;
  /** -1 when there is no mark. */
  markedOffset = -1;
  /** The end of the readable bytes. Writes do not move it. */
  limit: number;
  littleEndian: boolean;
  /** Whether arguments of the wrong type are coerced rather than refused. */
  noAssert: boolean;

  constructor(capacity: number, littleEndian: boolean, noAssert: boolean) {
    if (capacity < 0) throw illegalRange("capacity");
    this.replaceBytes(zeroed(capacity));
    this.limit = capacity;
    fresh.set(this, { limit: capacity, wroteLast: false });
    this.littleEndian = littleEndian;
    this.noAssert = noAssert;
  }

  /** Version 2's name for `limit`. */
  get length(): number {
    return this.limit;
  }

  set length(limit: number) {
    this.select(this.offset, limit);
  }

  capacity(): number {
    return this.bytes.length;
  }

  /** Negative when the offset has passed the limit. */
  remaining(): number {
    return this.limit - this.offset;
  }

  /** Makes what has been written readable. */
  flip(): this {
    return this.select(0, this.offset);
  }

  /** Selects the whole store and drops the mark. The bytes stay. */
  clear(): this {
    this.markedOffset = -1;
    return this.select(0, this.capacity());
  }

  mark(offset?: number): this {
    this.markedOffset = this.position(offset);
    return this;
  }

  /** Returns to the mark and drops it, or without one to the start. */
  reset(): this {
    this.offset = Math.max(this.markedOffset, 0);
    this.markedOffset = -1;
    return this;
  }

  skip(length: number): this {
    const offset = this.offset + this.integer(length, "length");
    if (!this.noAssert && (offset < 0 || offset > this.capacity())) {
      throw illegalRange(`length: 0 <= ${this.offset} + ${length} <= ${this.capacity()}`);
    }
    this.offset = offset;
    return this;
  }

  order(littleEndian: boolean): this {
    if (!this.noAssert && typeof littleEndian !== "boolean") throw illegalType("littleEndian: Not a boolean");
    return this.LE(!!littleEndian);
  }

  LE(littleEndian = true): this {
    this.littleEndian = !!littleEndian;
    return this;
  }

  BE(bigEndian = true): this {
    return this.LE(!bigEndian);
  }

  assert(assert: boolean): this {
    this.noAssert = !assert;
    return this;
  }

  /** Grows to exactly `capacity`; never shrinks. */
  resize(capacity: number): this {
    capacity = this.integer(capacity, "capacity");
    if (capacity < 0) throw illegalRange(`capacity: 0 <= ${capacity}`);
    if (capacity > this.capacity()) {
      const bytes = zeroed(capacity);
      bytes.set(this.bytes);
      this.replaceBytes(bytes);
    }
    return this;
  }

  /** Grows to at least `capacity`, and to at least double. */
  ensureCapacity(capacity: number): this {
    return capacity > this.capacity() ? this.resize(Math.max(capacity, this.capacity() * 2)) : this;
  }

  /** @internal */
  get bytes(): Uint8Array {
    return this.view ?? this.buffer;
  }

  /** @internal Outside Node, `bytes` must fill its `ArrayBuffer`. */
  replaceBytes(bytes: Uint8Array): void {
    this.buffer = (NodeBuffer ? bytes : bytes.buffer) as Backing;
    if (!NodeBuffer) this.view = bytes;
  }

  /** @internal */
  select(offset: number, limit: number): this {
    this.offset = offset;
    this.limit = limit;
    fresh.delete(this);
    return this;
  }

  /** @internal Whether this is a new buffer that has been written to and not yet flipped. */
  get unflipped(): boolean {
    const state = fresh.get(this);
    return this.offset > 0 && this.limit === state?.limit && state.wroteLast;
  }

  /** @internal Whether no position has moved since the constructor. To version 2, such a buffer is empty. */
  get untouched(): boolean {
    return this.offset === 0 && this.limit === fresh.get(this)?.limit;
  }

  /** @internal Checks a range, by default the readable one. */
  range(begin = this.offset, end = this.limit): [begin: number, end: number] {
    begin = this.integer(begin, "begin");
    end = this.integer(end, "end");
    if (begin < 0 || begin > end || end > this.capacity()) {
      throw illegalRange(`range: 0 <= ${begin} <= ${end} <= ${this.capacity()}`);
    }
    return [begin, end];
  }

  /** @internal As `range`, but by default an unflipped buffer gives what was written, as in version 2. */
  contentRange(begin?: number, end?: number): [begin: number, end: number] {
    return begin === undefined && end === undefined && this.unflipped ? [0, this.offset] : this.range(begin, end);
  }

  /** @internal A view of `contentRange`. */
  content(begin?: number, end?: number): Uint8Array {
    return this.bytes.subarray(...this.contentRange(begin, end));
  }

  /** @internal */
  integer(value: number, name: string): number {
    if (Number.isInteger(value)) return value;
    if (this.noAssert) return value | 0;
    throw illegalType(`${name}: ${value} (not an integer)`);
  }

  /** @internal Where `size` bytes lie: at `offset` if it is given, else at the current one. */
  position(offset: number | undefined, size = 0): number {
    const at = this.integer(offset === undefined ? this.offset : offset, "offset");
    if (at < 0 || (at + size > this.capacity() && (size > 0 || !this.noAssert))) {
      throw illegalRange(`offset: 0 <= ${at >>> 0} (+${size}) <= ${this.capacity()}`);
    }
    return at;
  }

  /** @internal Makes room to write `size` bytes and returns where; a relative write moves past them. */
  claim(offset: number | undefined, size: number): number {
    const at = this.position(offset);
    this.ensureCapacity(at + size);
    if (offset === undefined) {
      this.offset = at + size;
      noteAccess(this, true);
    }
    return at;
  }

  /** @internal Moves past `size` bytes that a relative read has taken. */
  consume(size: number): void {
    this.offset += size;
    noteAccess(this, false);
  }

  /** @internal Writes `parts` one after another. A relative write gives `this`, and an absolute one their size. */
  put(offset: number | undefined, ...parts: ArrayLike<number>[]): this | number {
    const size = parts.reduce((sum, part) => sum + part.length, 0);
    let at = this.claim(offset, size);
    for (const part of parts) {
      this.bytes.set(part, at);
      at += part.length;
    }
    return offset === undefined ? this : size;
  }

  /** @internal Ends a read of `length` bytes: a relative one gives the value, and an absolute one the length too. */
  take<Value>(offset: number | undefined, length: number, key: string, value: Value): Value | object {
    if (offset !== undefined) return { [key]: value, length };
    this.consume(length);
    return value;
  }
}

function noteAccess(store: Store, wrote: boolean): void {
  const state = fresh.get(store);
  if (state) state.wroteLast = wrote;
}
