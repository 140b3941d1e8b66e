import { truncated } from "./fault.js";
import { doubleAt, floatAt } from "./read.js";

// Lists are counted before they are read, so that each is allocated once and holds no spare room.

/** From this many values, a packed run pays for a `DataView` of its own. */
export const VIEW_VALUES = 24;

export function countVarints(bytes: Uint8Array, pos: number, end: number): number {
  let count = end - pos;
  while (pos < end) count -= bytes[pos++] >> 7;
  return count;
}

export function countFixed(pos: number, end: number, width: number): number {
  const spare = (end - pos) % width;
  if (spare) throw truncated(end - spare, width, end);
  return (end - pos) / width;
}

/**
 * How many values with this tag, of at most two bytes, follow each other from the value at `pos`. They are varints or
 * have a length. It stops at anything unusual, which the caller then meets as a new field.
 */
export function countRun(bytes: Uint8Array, pos: number, end: number, tag: number): number {
  for (let count = 1; ; count++) {
    let size = 0;
    let shift = 0;
    let byte = 0;
    do {
      if (pos >= end || shift > 21) return count;
      byte = bytes[pos++];
      size |= (byte & 127) << shift;
      shift += 7;
    } while (byte > 127);
    if (tag & 2) pos += size;
    if (pos + 1 >= end) return count;
    if (tag < 128 ? bytes[pos++] !== tag : bytes[pos++] !== ((tag & 127) | 128) || bytes[pos++] !== tag >> 7) {
      return count;
    }
  }
}

/** Reads a packed run of floats or doubles, and returns `list` with them appended, or a new list. */
export function readFloats(bytes: Uint8Array, pos: number, end: number, width: number, list: number[]): number[] {
  const count = countFixed(pos, end, width);
  let index = list.length;
  if (!index) list = new Array(count);
  if (count < VIEW_VALUES) {
    for (; pos < end; pos += width) list[index++] = width === 4 ? floatAt(bytes, pos) : doubleAt(bytes, pos);
    return list;
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset + pos, end - pos);
  if (width === 4) for (let i = 0; i < count; i++) list[index++] = view.getFloat32(i * 4, true);
  else for (let i = 0; i < count; i++) list[index++] = view.getFloat64(i * 8, true);
  return list;
}
