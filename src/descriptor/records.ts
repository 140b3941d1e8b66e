import { DecodeError } from "../errors.js";
import type { Reader } from "../wire/reader.js";

/** As deep as protoc reads messages. */
export const MAX_DEPTH = 100;

export function checkRecordDepth(reader: Reader, depth: number): void {
  if (depth > MAX_DEPTH) throw new DecodeError("too-deep", `messages nest over ${MAX_DEPTH} deep`, "", reader.pos);
}

/** Reads a length and calls `read` with the reader cut off there. */
export function readDelimited(reader: Reader, read: () => void): void {
  const { pos: start, len } = reader;
  const size = reader.size();
  if (size > len - reader.pos) throw new DecodeError("truncated", "a length runs past the end", "", start);
  reader.len = reader.pos + size;
  read();
  reader.len = len;
}

/** Moves past a field whose tag, just read, started at `start`, and gives all of its bytes. */
export function readUnknown(reader: Reader, tag: number, start: number): Uint8Array {
  reader.skipType(tag & 7, 0, tag >>> 3);
  return reader.buf.subarray(start, reader.pos);
}
