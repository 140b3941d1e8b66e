import { DecodeError } from "../errors.js";
import { isLongType, isUnsigned, wireTypeOf } from "../plan/fields.js";
import type { ValueType } from "../plan/plan.js";
import { Reader } from "../wire/reader.js";
import { Writer } from "../wire/writer.js";
import type { FieldDescriptor } from "./model.js";
import { type Assignment, OptionMessage, type Options, type OptionValue } from "./option-values.js";
import { checkRecordDepth, readDelimited, readUnknown } from "./records.js";
import { readText, writeText } from "./wire-text.js";

const DELIMITED = 2;
const START_GROUP = 3;
const END_GROUP = 4;

/** The tags of a message set's item: its start, type id, message and end. */
const ITEM = { start: 11, id: 16, message: 26, end: 12 };

const tagOf = (field: FieldDescriptor, wireType: number): number => field.number * 8 + wireType;

function wireTypeOfField(field: FieldDescriptor): number {
  return field.isDelimited ? START_GROUP : field.messageType ? DELIMITED : wireTypeOf(field.type as ValueType);
}

/** Whether protoc leaves an option out of descriptor sets, unless it is told to retain options. */
export const isSourceOnly = (field: FieldDescriptor): boolean => field.option("retention") === "RETENTION_SOURCE";

/** Writes the fields in order of number, as protoc does once it has merged them. */
export function writeMessage(writer: Writer, message: OptionMessage, retain: boolean): void {
  for (const [field, values] of message.present()) {
    if (retain || !isSourceOnly(field)) writeField(writer, field, values, retain);
  }
  for (const record of message.unknown ?? []) writer.raw(record);
}

export function messageBytes(message: OptionMessage): Uint8Array {
  const writer = new Writer();
  writeMessage(writer, message, true);
  return writer.finish();
}

/** Writes options as `--retain_options` has them: standard ones merged, then each custom one as it was written. */
export function writeRetained(writer: Writer, options: Options): void {
  if (options.bytes) writer.raw(options.bytes);
  else writeAsAssigned(writer, options.value as OptionMessage, options.assignments, 0);
}

/** protoc merges the options that it has compiled in, which include a few extensions. */
function isKnownToProtoc({ isExtension, file }: FieldDescriptor): boolean {
  return !isExtension || /^google\/protobuf\/(?:cpp|java|c_sharp|json)_\w+\.proto$/.test(file.name);
}

function writeAsAssigned(writer: Writer, message: OptionMessage, assignments: Assignment[], depth: number): void {
  for (const [field, values] of message.present()) {
    if (!isKnownToProtoc(field)) continue;
    const inside = assignments.filter(({ path }) => path[depth] === field);
    if (inside.length === 0 || inside.some(({ path }) => path.length === depth + 1)) {
      writeField(writer, field, values, true);
    } else nest(writer, field, () => writeAsAssigned(writer, values[0] as OptionMessage, inside, depth + 1));
  }
  for (const assignment of assignments) {
    if (!isKnownToProtoc(assignment.path[depth])) writeAssignment(writer, assignment, depth);
  }
}

function writeAssignment(writer: Writer, assignment: Assignment, depth: number): void {
  const field = assignment.path[depth];
  if (depth === assignment.path.length - 1) writeValue(writer, field, assignment.value, true);
  else nest(writer, field, () => writeAssignment(writer, assignment, depth + 1));
}

function writeField(writer: Writer, field: FieldDescriptor, values: OptionValue[], retain: boolean): void {
  if (field.isPacked) {
    writer.uint32(tagOf(field, DELIMITED)).fork();
    for (const value of values) writeScalar(writer, field, value);
    writer.ldelim();
  } else if (field.isExtension && field.owner?.isMessageSet) {
    writer.uint32(ITEM.start).uint32(ITEM.id).uint32(field.number).uint32(ITEM.message).fork();
    writeMessage(writer, values[0] as OptionMessage, retain);
    writer.ldelim().uint32(ITEM.end);
  } else for (const value of values) writeValue(writer, field, value, retain);
}

function writeValue(writer: Writer, field: FieldDescriptor, value: OptionValue, retain: boolean): void {
  if (value instanceof OptionMessage) nest(writer, field, () => writeMessage(writer, value, retain));
  else writeScalar(writer.uint32(tagOf(field, wireTypeOfField(field))), field, value);
}

function nest(writer: Writer, field: FieldDescriptor, writeInside: () => void): void {
  const isGroup = field.isDelimited;
  if (isGroup) writer.uint32(tagOf(field, START_GROUP));
  else writer.uint32(tagOf(field, DELIMITED)).fork();
  writeInside();
  if (isGroup) writer.uint32(tagOf(field, END_GROUP));
  else writer.ldelim();
}

function writeScalar(writer: Writer, { type }: FieldDescriptor, value: OptionValue): void {
  if (typeof value === "string") writeText(writer, value);
  else writer[type === "enum" ? "int32" : (type as "int32")](value as number);
}

/** Merges `bytes` into `message`. Throws a `DecodeError` if they are damaged. */
export function readMessage(bytes: Uint8Array, message: OptionMessage): void {
  readFields(new Reader(bytes), message, 0);
}

function readFields(reader: Reader, message: OptionMessage, depth: number, endTag?: number): void {
  checkRecordDepth(reader, depth);
  while (reader.pos < reader.len) {
    const start = reader.pos;
    const tag = reader.tag();
    if (tag === endTag) return;
    const field = message.type.byNumber.get(tag >>> 3);
    if (field?.type && (tag & 7) === wireTypeOfField(field)) readValue(reader, message, field, depth);
    else if (field?.type && (tag & 7) === DELIMITED && field.isPackable) {
      readDelimited(reader, () => {
        while (reader.pos < reader.len) readValue(reader, message, field, depth);
      });
    } else {
      const record = readUnknown(reader, tag, start);
      const isItem = tag === ITEM.start && message.type.isMessageSet && readItem(record, message, depth);
      if (!isItem) (message.unknown ??= []).push(record);
    }
  }
  if (endTag) throw new DecodeError("truncated", "a group is never closed", "", reader.pos);
}

/** Reads a message set's item, if its extension is known. */
function readItem(record: Uint8Array, set: OptionMessage, depth: number): boolean {
  const reader = new Reader(record).skip(1);
  const field = reader.tag() === ITEM.id ? set.type.byNumber.get(reader.uint32()) : undefined;
  if (!field?.messageType || reader.tag() !== ITEM.message) return false;
  readDelimited(reader, () => readFields(reader, set.child(field), depth + 1));
  return true;
}

function readValue(reader: Reader, message: OptionMessage, field: FieldDescriptor, depth: number): void {
  if (!field.messageType) {
    message.add(field, readScalar(reader, field.type as ValueType));
    return;
  }
  const child = field.isRepeated ? new OptionMessage(field.messageType) : message.child(field);
  if (field.isRepeated) message.add(field, child);
  if (field.isDelimited) readFields(reader, child, depth + 1, tagOf(field, END_GROUP));
  else readDelimited(reader, () => readFields(reader, child, depth + 1));
}

function readScalar(reader: Reader, type: ValueType): OptionValue {
  if (type === "string" || type === "bytes") return readText(reader);
  if (!isLongType(type)) return reader[type === "enum" ? "int32" : (type as "int32")]();
  const value = BigInt(String(reader[type]()));
  return isUnsigned(type) ? BigInt.asUintN(64, value) : value;
}
