// Finds where fields start and end. Unlike the codec it reports damage as data, so that reading can go on around it.

import { MAX_FIELD_NUMBER } from "../../plan/fields.js";

export const WireType = { varint: 0, i64: 1, len: 2, group: 3, endGroup: 4, i32: 5 } as const;

export interface Fault {
  code: string;
  reason: string;
  offset: number;
}

/** Where a value lies. A group's is empty; a length's own bytes are not part of it. */
export interface Span {
  start: number;
  end: number;
  /** What is wrong with the value. A length that runs over has what is there as its span. */
  fault?: Fault;
}

export interface WireRecord extends Span {
  number: number;
  wireType: number;
}

const MAX_VARINT_SIZE = 10;
const MAX_TAG_SIZE = 5;

/** Reads the tag at `offset` and finds its value. */
export function readRecord(bytes: Uint8Array, offset: number, limit: number): WireRecord | Fault {
  const tag = readSpan(bytes, WireType.varint, offset, limit);
  if (tag.fault) return { ...tag.fault, reason: tag.fault.reason.replace("varint", "tag") };
  const value = varintValue(bytes, tag);
  const number = Math.floor(value / 8);
  const wireType = value % 8;
  if (number === 0 || number > MAX_FIELD_NUMBER || tag.end - offset > MAX_TAG_SIZE) {
    return { code: "invalid-tag", reason: `invalid field number ${number}`, offset };
  }
  if (wireType > WireType.i32) return { code: "invalid-wire-type", reason: `invalid wire type ${wireType}`, offset };
  const { start, end, fault } = readSpan(bytes, wireType, tag.end, limit);
  return { number, wireType, start, end, fault };
}

export function readSpan(bytes: Uint8Array, wireType: number, start: number, limit: number): Span {
  if (wireType === WireType.varint) {
    let end = start;
    while (end < limit && end - start < MAX_VARINT_SIZE) if (bytes[end++] < 0x80) return { start, end };
    const [code, reason] =
      end - start < MAX_VARINT_SIZE
        ? ["truncated", "the varint is cut off"]
        : ["invalid-varint", "the varint is too long"];
    return { start, end, fault: { code, reason, offset: start } };
  }
  if (wireType !== WireType.len) {
    return sized(start, wireType === WireType.i64 ? 8 : wireType === WireType.i32 ? 4 : 0, limit, start);
  }
  const length = readSpan(bytes, WireType.varint, start, limit);
  return length.fault ? { ...length, start: length.end } : sized(length.end, varintValue(bytes, length), limit, start);
}

function sized(start: number, size: number, limit: number, offset: number): Span {
  if (size <= limit - start) return { start, end: start + size };
  const reason = `the value is cut off after ${limit - start} of its ${size} bytes`;
  return { start, end: limit, fault: { code: "truncated", reason, offset } };
}

function varintValue(bytes: Uint8Array, { start, end }: Span): number {
  let value = 0;
  for (let at = end - 1; at >= start; at--) value = value * 128 + (bytes[at] & 0x7f);
  return value;
}

/** Whether a span is a run of fields. The last may be cut off if the span itself is. */
export function isMessage(bytes: Uint8Array, { start, end, fault: cutOff }: Span): boolean {
  const groups: number[] = [];
  for (let at = start; at < end; ) {
    const record = readRecord(bytes, at, end);
    if ("code" in record) return cutOff !== undefined && record.code === "truncated";
    if (record.fault) return cutOff !== undefined && record.fault.code === "truncated";
    if (record.wireType === WireType.group) groups.push(record.number);
    if (record.wireType === WireType.endGroup && groups.pop() !== record.number) return false;
    at = record.end;
  }
  return groups.length === 0 || cutOff !== undefined;
}
