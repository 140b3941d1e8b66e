import { halves, int32At, type Join64 } from "../wire/int64.js";
import { truncated } from "./fault.js";
import { doubleAt, floatAt, readFixed64, readVarint } from "./read.js";

// Each reader turns the packed run `bytes[pos..end)` into a new list. It counts first, so that the list is allocated
// once and has no spare room. They are apart so that each list's elements are stored in the form that suits them.

/** From this many values, a run pays for a `DataView` of its own. */
const VIEW_VALUES = 24;

function countVarints(bytes: Uint8Array, pos: number, end: number): number {
  if (pos < end && bytes[end - 1] > 127) throw truncated(end, 1, end);
  let count = end - pos;
  for (; pos + 1 < end; pos += 2) count -= (bytes[pos] >> 7) + (bytes[pos + 1] >> 7);
  return count;
}

function countFixed(pos: number, end: number, width: number): number {
  const spare = (end - pos) % width;
  if (spare) throw truncated(end - spare, width, end);
  return (end - pos) / width;
}

export function readInts(bytes: Uint8Array, pos: number, end: number, unsigned: boolean): number[] {
  const count = countVarints(bytes, pos, end);
  const list = new Array<number>(count);
  if (count === end - pos) {
    for (let index = 0; index < count; index++) list[index] = bytes[pos + index];
    return list;
  }
  for (let index = 0; index < count; index++) {
    // The inner loop calls nothing, and no branch in it tells one byte from two.
    for (pos |= 0; index < count; index++) {
      const first = bytes[pos];
      const more = first >> 7;
      const last = bytes[pos + more];
      if (last < 128) {
        list[index] = (first & 127) | ((last << 7) & -more);
        pos += 1 + more;
      } else {
        const third = bytes[pos + 2];
        if (third > 127) break;
        list[index] = (first & 127) | ((last & 127) << 7) | (third << 14);
        pos += 3;
      }
    }
    if (index === count) break;
    pos = readVarint(bytes, pos);
    list[index] = unsigned ? halves.low >>> 0 : halves.low;
  }
  return list;
}

export function readSints(bytes: Uint8Array, pos: number, end: number): number[] {
  const list = readInts(bytes, pos, end, false);
  for (let index = 0; index < list.length; index++) list[index] = (list[index] >>> 1) ^ -(list[index] & 1);
  return list;
}

export function readBools(bytes: Uint8Array, pos: number, end: number): boolean[] {
  const list = new Array<boolean>(countVarints(bytes, pos, end));
  for (let index = 0; pos < end; index++) {
    let word = bytes[pos++];
    if (word > 127) {
      pos = readVarint(bytes, pos - 1);
      word = halves.low | halves.high;
    }
    list[index] = word !== 0;
  }
  return list;
}

export function readFixedInts(bytes: Uint8Array, pos: number, end: number, unsigned: boolean): number[] {
  const list = new Array<number>(countFixed(pos, end, 4));
  for (let index = 0; pos < end; pos += 4) list[index++] = unsigned ? int32At(bytes, pos) >>> 0 : int32At(bytes, pos);
  return list;
}

export function readLongs(
  bytes: Uint8Array,
  pos: number,
  end: number,
  unsigned: boolean,
  read: typeof readVarint,
  join: Join64,
): unknown[] {
  const list = new Array(read === readFixed64 ? countFixed(pos, end, 8) : countVarints(bytes, pos, end));
  for (let index = 0; pos < end; index++) {
    pos = read(bytes, pos);
    list[index] = join(halves.low, halves.high, unsigned);
  }
  return list;
}

export function readFloats(bytes: Uint8Array, pos: number, end: number, double: boolean): number[] {
  const count = countFixed(pos, end, double ? 8 : 4);
  const list = new Array<number>(count);
  if (count < VIEW_VALUES) {
    for (let i = 0; i < count; i++) list[i] = double ? doubleAt(bytes, pos + i * 8) : floatAt(bytes, pos + i * 4);
    return list;
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset + pos, end - pos);
  if (double) for (let i = 0; i < count; i++) list[i] = view.getFloat64(i * 8, true);
  else for (let i = 0; i < count; i++) list[i] = view.getFloat32(i * 4, true);
  return list;
}

/** The field's list after a packed run. Later runs are appended in place, since concatenating would be quadratic. */
export function withRun(list: unknown[], run: unknown[]): unknown[] {
  if (list.length === 0) return run;
  for (const value of run) list.push(value);
  return list;
}
