import { hasField, isLongType, isPackable, isUnsigned, setOwn, tagOf, wireTypeOf } from "../plan/fields.js";
import { type EnumPlan, type FieldPlan, type Fields, type MessagePlan, perPlan } from "../plan/plan.js";
import { halves, int32At } from "../wire/int64.js";
import {
  closedEnumOf,
  keeperName,
  keySlot,
  packedReader,
  reader64Name,
  type Slot,
  valueSlot,
  widthOf,
} from "./choices.js";
import type { Codec } from "./codec.js";
import { decoding } from "./decoding.js";
import { atIndex, tooDeep, truncated, withinTag } from "./fault.js";
import { helperTable } from "./helper-table.js";
import { keepSparse } from "./map-keys.js";
import { ITEM_TAG, readItem } from "./message-set.js";
import { bytesAt, doubleAt, floatAt, readLength, readTag, readVarint } from "./read.js";
import { type readLongs, withRun } from "./read-packed.js";
import { stringAt } from "./read-text.js";
import { auditLater } from "./required.js";
import { skipValue, unfinished } from "./skip.js";
import { keepDeclared } from "./unknown.js";

/** Finds the codec of another message type. */
export type CodecLookup = (plan: MessagePlan) => Codec;

/** Reads the value at `pos` and leaves its end in `cursor`. A message is merged into `previous`. */
type Read = (bytes: Uint8Array, pos: number, end: number, depth: number, previous?: unknown) => unknown;

/** Reads a field whose tag spans `start..pos` into the message, and returns where it ends. */
type Step = (bytes: Uint8Array, start: number, pos: number, end: number, depth: number, message: Fields) => number;

const cursor = { pos: 0 };

/** Tags below this are looked up in an array. */
const DENSE_TAGS = 2048;

export function interpretDecoder(plan: MessagePlan, codecOf: CodecLookup): Codec["decode"] {
  const dense: (Step | undefined)[] = [];
  const sparse = new Map<number, Step>();
  const register = (tag: number, step: Step): void => {
    // Only an item of a message set has a number that no tag can hold.
    if (tag >= 2 ** 32) return;
    if (tag >= DENSE_TAGS) sparse.set(tag | 0, step);
    else {
      while (dense.length < tag) dense.push(undefined);
      dense[tag] = step;
    }
  };
  for (const field of plan.fields) {
    const read = field.message ? messageReader(field, codecOf(field.message)) : scalarReader(valueSlot(field));
    const make = field.shape === "map" ? entryStep : field.shape === "list" ? elementStep : singularStep;
    register(tagOf(field), make(field, read, plan));
    if (field.shape === "list" && isPackable(field.type)) register(field.number * 8 + 2, packedStep(field));
  }
  if (plan.messageSet) register(ITEM_TAG, (...args) => readItem(plan, codecOf, ...args));
  const keepUnknown = helperTable[keeperName(plan)];
  const required = plan.fields.filter((field) => field.presence === "required");

  return function (this: Codec, bytes, pos, end, depth, into, endTag) {
    if (depth < 0) throw tooDeep(pos);
    const message = into || new this.ctor();
    let tag = 0;
    try {
      while (pos < end) {
        const start = pos;
        tag = 0;
        let word = bytes[pos++];
        if (word > 127) {
          pos = readTag(bytes, start);
          word = halves.low;
        }
        tag = word;
        const step = tag >= 0 && tag < dense.length ? dense[tag] : sparse.get(tag);
        if (step) pos = step(bytes, start, pos, end, depth, message);
        else if (tag === endTag && tag !== 0) {
          decoding.groupEnd = pos;
          break;
        } else {
          pos = skipValue(bytes, start, pos, end, depth, tag);
          keepUnknown(message, bytes, start, pos);
        }
      }
      if (pos > end || (endTag !== 0 && tag !== endTag)) throw unfinished(pos > end ? tag : (tag = 0), pos, end);
    } catch (error) {
      throw withinTag(error, plan, tag);
    }
    for (let i = 0; i < required.length; i++) if (!hasField(message, required[i])) auditLater();
    return message;
  };
}

/** Reads a length, checks it, and leaves the start of its bytes in `cursor`. */
function lengthAt(bytes: Uint8Array, pos: number, end: number): number {
  let size = bytes[pos++];
  if (size > 127) {
    pos = readLength(bytes, pos - 1);
    size = halves.low;
  }
  if (!(size <= end - pos)) throw truncated(pos, size, end);
  cursor.pos = pos;
  return size;
}

function varintAt(bytes: Uint8Array, pos: number): number {
  const byte = bytes[pos];
  cursor.pos = byte < 128 ? pos + 1 : readVarint(bytes, pos);
  return byte < 128 ? byte : halves.low;
}

function scalarReader({ type, join, validateUtf8 }: Slot): Read {
  const unsigned = isUnsigned(type);
  const width = widthOf(type);
  if (type === "string" || type === "bytes") {
    const isText = type === "string";
    return (bytes, pos, end) => {
      const size = lengthAt(bytes, pos, end);
      const start = (cursor.pos += size) - size;
      return isText ? stringAt(bytes, start, size, validateUtf8) : bytesAt(bytes, start, size);
    };
  }
  if (isLongType(type)) {
    const read = helperTable[reader64Name(type)];
    const make = helperTable[join];
    return (bytes, pos) => {
      cursor.pos = read(bytes, pos);
      return make(halves.low, halves.high, unsigned);
    };
  }
  if (width) {
    const read = type === "double" ? doubleAt : type === "float" ? floatAt : int32At;
    return (bytes, pos) => {
      cursor.pos = pos + width;
      return unsigned ? read(bytes, pos) >>> 0 : read(bytes, pos);
    };
  }
  if (type === "bool") {
    return (bytes, pos) => {
      cursor.pos = readVarint(bytes, pos);
      return (halves.low | halves.high) !== 0;
    };
  }
  if (type !== "sint32") return unsigned ? (bytes, pos) => varintAt(bytes, pos) >>> 0 : varintAt;
  return (bytes, pos) => {
    const word = varintAt(bytes, pos);
    return (word >>> 1) ^ -(word & 1);
  };
}

function messageReader(field: FieldPlan, codec: Codec): Read {
  const endTag = field.delimited ? (tagOf(field) + 1) | 0 : 0;
  return (bytes, pos, end, depth, previous) => {
    if (!endTag) {
      end = lengthAt(bytes, pos, end) + cursor.pos;
      pos = cursor.pos;
    }
    const message = codec.decode(bytes, pos, end, depth - 1, (previous ?? null) as Fields | null, endTag);
    cursor.pos = endTag ? decoding.groupEnd : end;
    return message;
  };
}

const numbersOf = /* @__PURE__ */ perPlan(({ values }: EnumPlan) => new Set(values.map((value) => value.number)));

export function declaredNumbers(field: FieldPlan): Set<unknown> | undefined {
  const closed = closedEnumOf(field);
  return closed && numbersOf(closed);
}

function singularStep(field: FieldPlan, read: Read, plan: MessagePlan): Step {
  const keepUnknown = helperTable[keeperName(plan)];
  const { property, type } = field;
  const declared = declaredNumbers(field);
  const oneof = field.oneof && field.oneof.fields.length > 1 ? field.oneof.property : undefined;
  const implicit = field.presence === "implicit";
  const wide = isLongType(type);
  const merges = type === "message";
  return (bytes, start, pos, end, depth, message) => {
    const value = read(bytes, pos, end, depth, merges ? message[property] : undefined);
    pos = cursor.pos;
    if (declared && !declared.has(value)) keepUnknown(message, bytes, start, pos);
    else if (implicit && (wide ? !(halves.low | halves.high) : isEmpty(value))) delete message[property];
    else {
      // Assigning to a oneof clears its other members.
      if (oneof && holdsAny(message, field)) message[oneof] = property;
      message[property] = value;
    }
    return pos;
  };
}

function isEmpty(value: unknown): boolean {
  if (typeof value === "number") return value === 0 && 1 / value > 0;
  return typeof value === "object" ? (value as Uint8Array).length === 0 : !value;
}

/** Whether the message may hold a member of the field's oneof. Most hold nothing yet, and clearing is slow. */
function holdsAny(message: Fields, { oneof }: FieldPlan): boolean {
  for (const key in message) if (oneof?.fields.some((member) => member.property === key)) return true;
  return false;
}

function elementStep(field: FieldPlan, read: Read, plan: MessagePlan): Step {
  const keepUnknown = helperTable[keeperName(plan)];
  const { property } = field;
  const declared = declaredNumbers(field);
  return (bytes, start, pos, end, depth, message) => {
    const list = message[property] as unknown[];
    let value: unknown;
    try {
      value = read(bytes, pos, end, depth);
      pos = cursor.pos;
      if (pos > end) throw unfinished(tagOf(field), pos, end);
    } catch (error) {
      throw atIndex(error, list.length);
    }
    if (declared && !declared.has(value)) keepUnknown(message, bytes, start, pos);
    else if (list.length) list.push(value);
    else message[property] = [value];
    return pos;
  };
}

function packedStep(field: FieldPlan): Step {
  const { property, type } = field;
  const [reader, option] = packedReader(type);
  const readRun = helperTable[reader] as typeof readLongs;
  const read64 = helperTable[reader64Name(type)];
  const join = helperTable[valueSlot(field).join];
  const declared = declaredNumbers(field);
  return (bytes, _start, pos, end, _depth, message) => {
    const stop = lengthAt(bytes, pos, end) + cursor.pos;
    let run = readRun(bytes, cursor.pos, stop, option as boolean, read64, join);
    if (declared) run = keepDeclared(message, tagOf(field), run as number[], (word) => declared.has(word));
    message[property] = withRun(message[property] as unknown[], run);
    return stop;
  };
}

/** Reads as the zero value of every type. */
const ZEROS = /* @__PURE__ */ new Uint8Array(8);

function entryStep(field: FieldPlan, readValue: Read, plan: MessagePlan): Step {
  const keepUnknown = helperTable[keeperName(plan)];
  const keys = keySlot(field, plan.strict);
  const readKey = scalarReader(keys);
  const keyTag = 8 + wireTypeOf(keys.type);
  const valueTag = 16 + wireTypeOf(field.type);
  const zeroKey = isLongType(keys.type) ? "0" : readKey(ZEROS, 0, 8, 0);
  const declared = declaredNumbers(field);
  return (bytes, start, pos, end, depth, message) => {
    const stop = lengthAt(bytes, pos, end) + cursor.pos;
    let key = zeroKey;
    let value: unknown;
    let tag = 0;
    for (pos = cursor.pos; pos < stop; pos = cursor.pos) {
      const next = readTag(bytes, pos);
      tag = halves.low;
      if (tag === keyTag) key = readKey(bytes, next, stop, depth);
      else if (tag !== valueTag) cursor.pos = skipValue(bytes, pos, next, stop, depth, tag);
      else {
        try {
          value = readValue(bytes, next, stop, depth, value);
        } catch (error) {
          throw atIndex(error, key);
        }
      }
    }
    if (pos > stop) throw unfinished(tag, pos, stop);
    if (value === undefined) {
      if (field.type === "bytes") value = bytesAt(bytes, stop, 0);
      else value = declared ? (field.enum?.values[0]?.number ?? 0) : readValue(ZEROS, 0, 8, depth);
    }
    keepSparse(message[field.property] as Fields, key as string);
    if (declared && !declared.has(value)) keepUnknown(message, bytes, start, stop);
    else setOwn(message[field.property] as object, key as string, value);
    return stop;
  };
}
