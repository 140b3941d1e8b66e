import { halves } from "../wire/int64.js";
import { Fault, overrun, tooDeep, truncated } from "./fault.js";
import { readLength, readTag, readVarint } from "./read.js";

/** Returns where the value at `pos` ends. Its `tag` began at `start`. */
export function skipValue(
  bytes: Uint8Array,
  start: number,
  pos: number,
  end: number,
  depth: number,
  tag: number,
): number {
  if (pos > end) throw truncated(end, 1, end);
  if (tag >>> 3 === 0) throw new Fault("invalid-tag", "illegal tag: field number 0", start);
  const wireType = tag & 7;
  if (wireType === 2) {
    let size = bytes[pos++];
    if (size > 127) {
      pos = readLength(bytes, pos - 1);
      size = halves.low | 0;
    }
    if (!(size <= end - pos)) throw truncated(pos, size, end);
    return pos + size;
  }
  if (wireType === 3) {
    if (depth < 1) throw tooDeep(pos);
    while (pos < end) {
      const next = readTag(bytes, pos);
      if ((halves.low & 7) === 4 && halves.low > 7 && next <= end) {
        if (halves.low === tag + 1) return next;
        throw new Fault("invalid-group", "invalid end group tag", pos);
      }
      pos = skipValue(bytes, pos, next, end, depth - 1, halves.low);
    }
    throw unfinished(0, end, end);
  }
  if (wireType === 4 || wireType > 5) {
    throw new Fault(wireType > 5 ? "invalid-wire-type" : "invalid-group", `invalid wire type ${wireType}`, start);
  }
  pos = wireType ? pos + (wireType === 1 ? 8 : 4) : readVarint(bytes, pos);
  if (pos > end) throw overrun(tag, pos, end);
  return pos;
}

/** Why a message that was read up to `pos` is not whole: its last value ran over, or it is a group without an end. */
export function unfinished(tag: number, pos: number, end: number): Fault {
  return pos > end ? overrun(tag, pos, end) : new Fault("invalid-group", "missing end group", end);
}
