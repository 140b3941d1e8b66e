import { DecodeError, TagwireError } from "../errors.js";
import { Reader } from "../wire/reader.js";
import { type Column, FILE_LAYOUT, isVarintType, Layout } from "./layouts.js";
import type { FileDescriptor } from "./model.js";
import { Options } from "./option-values.js";
import { checkRecordDepth, readDelimited, readUnknown } from "./records.js";
import { readText } from "./wire-text.js";

type Target = Record<string, unknown> & { unknown?: Uint8Array[] };

const SET_LAYOUT = new Layout(() => ({ file: [] })).many(1, "file", FILE_LAYOUT);

/** The files of a `FileDescriptorSet`, not yet linked or checked. */
export function readDescriptorSet(bytes: Uint8Array): FileDescriptor[] {
  return readWhole<{ file: FileDescriptor[] }>(bytes, SET_LAYOUT, "descriptor set").file;
}

/** Reads a message by its layout. `what` names it in the error for damaged bytes. */
export function readWhole<Result>(bytes: Uint8Array, layout: Layout, what: string): Result {
  const result = layout.create();
  try {
    readFields(Reader.create(bytes), layout, result as Target, 0);
  } catch (error) {
    if (!(error instanceof TagwireError)) throw error;
    throw new TagwireError("invalid-descriptor", `not a valid ${what}: ${error.message}`, { cause: error });
  }
  return result as Result;
}

function readFields(reader: Reader, layout: Layout, target: Target, depth: number): void {
  checkRecordDepth(reader, depth);
  while (reader.pos < reader.len) {
    const start = reader.pos;
    const tag = reader.tag();
    const column = layout.byNumber[tag >>> 3];
    const isVarint = column && isVarintType(column.type);
    if (column && (tag & 7) === (isVarint ? 0 : 2)) readColumn(reader, column, target, depth);
    else if (isVarint && column.repeated && (tag & 7) === 2) {
      readDelimited(reader, () => {
        while (reader.pos < reader.len) readColumn(reader, column, target, depth);
      });
    } else (target.unknown ??= []).push(readUnknown(reader, tag, start));
  }
}

function readColumn(reader: Reader, { property, type, repeated }: Column, target: Target, depth: number): void {
  let value: unknown;
  if (type === "string") value = readText(reader);
  else if (type === "bool") value = reader.bool();
  else if (type === "options") value = new Options([], join((target.options as Options)?.bytes, reader.bytes()));
  else if (type instanceof Layout) {
    value = (!repeated && target[property]) || type.create();
    readDelimited(reader, () => readFields(reader, type, value as Target, depth + 1));
  } else if (Array.isArray(type)) {
    const { pos } = reader;
    value = type[reader.int32()];
    if (!value) throw new DecodeError("invalid-enum", `unknown ${property}`, "", pos);
  } else value = reader.int32();
  if (repeated) ((target[property] ??= []) as unknown[]).push(value);
  else target[property] = value;
}

/** A message that occurs twice is merged. The first part is already in a buffer with room, so this stays linear. */
function join(first: Uint8Array | undefined, second: Uint8Array): Uint8Array {
  const size = (first?.length ?? 0) + second.length;
  const fits = first && first.buffer.byteLength >= size;
  const joined = new Uint8Array(fits ? first.buffer : new ArrayBuffer(first ? size * 2 : size), 0, size);
  if (first && !fits) joined.set(first);
  joined.set(second, size - second.length);
  return joined;
}
