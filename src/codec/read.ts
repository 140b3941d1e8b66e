import { NativeView } from "../wire/buffers.js";
import { halves, int32At, zigzagDecodeHalves } from "../wire/int64.js";
import { decoding } from "./decoding.js";
import { Fault } from "./fault.js";

// Numbers are read without looking at the end of the message; the caller compares positions afterwards.
// A function that returns a position leaves its value in `halves`.

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function readVarint(bytes: Uint8Array, pos: number): number {
  let byte = bytes[pos++];
  let low = byte & 127;
  let high = 0;
  if (byte > 127) low |= ((byte = bytes[pos++]) & 127) << 7;
  if (byte > 127) low |= ((byte = bytes[pos++]) & 127) << 14;
  if (byte > 127) low |= ((byte = bytes[pos++]) & 127) << 21;
  if (byte > 127) {
    low |= (byte = bytes[pos++]) << 28;
    high = (byte & 127) >> 4;
    for (let shift = 3; byte > 127; shift += 7) {
      if (shift > 31) throw new Fault("invalid-varint", "invalid varint encoding", pos - 10);
      high |= ((byte = bytes[pos++]) & 127) << shift;
    }
  }
  halves.low = low;
  halves.high = high;
  return pos;
}

export function readZigzag64(bytes: Uint8Array, pos: number): number {
  pos = readVarint(bytes, pos);
  zigzagDecodeHalves();
  return pos;
}

export function readTag(bytes: Uint8Array, pos: number): number {
  const next = readVarint(bytes, pos);
  if (halves.high || next - pos > 5) throw new Fault("invalid-tag", "invalid tag encoding", pos);
  return next;
}

export function readLength(bytes: Uint8Array, pos: number): number {
  const next = readVarint(bytes, pos);
  if (halves.high || halves.low < 0 || next - pos > 5) {
    throw new Fault("invalid-length", "invalid length encoding", pos);
  }
  return next;
}

export function readFixed64(bytes: Uint8Array, pos: number): number {
  halves.low = int32At(bytes, pos);
  halves.high = int32At(bytes, pos + 4);
  return pos + 8;
}

export function floatAt(bytes: Uint8Array, pos: number): number {
  scratch.setInt32(0, int32At(bytes, pos), true);
  return scratch.getFloat32(0, true);
}

export function doubleAt(bytes: Uint8Array, pos: number): number {
  scratch.setInt32(0, int32At(bytes, pos), true);
  scratch.setInt32(4, int32At(bytes, pos + 4), true);
  return scratch.getFloat64(0, true);
}

let View = NativeView;
let viewOffset = 0;

/** A view of the input: a `Buffer` if the input is one. */
export function bytesAt(bytes: Uint8Array, pos: number, size: number): Uint8Array {
  // Reading `buffer` costs as much as making the view.
  if (decoding.viewed !== bytes) {
    decoding.viewed = bytes;
    decoding.buffer = bytes.buffer;
    viewOffset = bytes.byteOffset;
    View = bytes instanceof NativeView ? NativeView : Uint8Array;
  }
  return new View(decoding.buffer as ArrayBufferLike, viewOffset + pos, size);
}

/**
 * How many values with this tag, of at most two bytes, follow each other from the value at `pos`. They are varints or
 * have a length. It stops at anything unusual, which the caller then meets as a new field.
 */
export function countRun(bytes: Uint8Array, pos: number, end: number, tag: number): number {
  for (let count = 1; ; count++) {
    if (pos + 2 >= end) return count;
    let size = bytes[pos++];
    if (size > 127) {
      if (bytes[pos] > 127) return count;
      size = (size & 127) | (bytes[pos++] << 7);
    }
    if (tag & 2) pos += size;
    if (pos + 1 >= end) return count;
    if (tag < 128 ? bytes[pos++] !== tag : bytes[pos++] !== ((tag & 127) | 128) || bytes[pos++] !== tag >> 7) {
      return count;
    }
  }
}
