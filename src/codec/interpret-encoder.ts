import { hasOwn, isLongType, tagOf, wireTypeOf } from "../plan/fields.js";
import type { FieldPlan, Fields, MapKeyType, MessagePlan } from "../plan/plan.js";
import { isFloating, keyParserName, writerName } from "./choices.js";
import type { Codec } from "./codec.js";
import { inherited } from "./coerce.js";
import { atIndex, misfit, missingRequired, oneofConflict, withinField } from "./fault.js";
import { helperTable } from "./helper-table.js";
import { type CodecLookup, declaredNumbers } from "./interpret-decoder.js";
import { keysOf } from "./map-keys.js";
import { isItem, writeItem } from "./message-set.js";
import type { Output } from "./output.js";
import { writeUnknowns } from "./unknown.js";
import { asList, checkMessage, isZero64, type Write, writeVarint } from "./write.js";

/** Writes a value, or a whole field, so that it ends at `pos`, and returns where it starts. */
type Step = (out: Output, pos: number, value: unknown, depth: number) => number;

/** What the interpreter knows of one own key of a message. */
interface Key {
  /** Undefined for keys that are not fields: any string, even the empty one, can name a field. */
  readonly name: string | undefined;
  /** The field's position in the plan, or -1. */
  readonly place: number;
  readonly isList: boolean;
  /** The key that came after it last time. Messages are mostly alike, and a right guess saves a lookup. */
  next: Key;
}

export function interpretEncoder(plan: MessagePlan, codecOf: CodecLookup): Codec["encode"] {
  const { fields, strict } = plan;
  const steps = fields.map((field) => fieldStep(field, valueStep(field, strict, codecOf), plan));
  const other: Key = { name: undefined, place: -1, isList: false, next: undefined as unknown as Key };
  other.next = other;
  const keys = new Map(
    fields.map(({ property: name, shape }, place): [string, Key] => [
      name,
      { name, place, isList: shape === "list", next: other },
    ]),
  );
  const required = fields.map((field) => field.presence === "required");
  const inheritable = fields.map((field) => !strict && field.shape === "list");
  // For each member of a oneof that must not have two set, the place of the variable that says one was written.
  const oneofPlaces = new Map(plan.oneofs.map((oneof, index) => [oneof, fields.length + index]));
  const claims = fields.map(({ oneof }) => (strict && oneof && oneof.fields.length > 1 && oneofPlaces.get(oneof)) || 0);
  const size = fields.length + (strict ? plan.oneofs.length : 0);

  return (out, pos, depth, input) => {
    checkMessage(out, input, depth);
    const message = input as Fields;
    if (strict || message.$unknowns) pos = writeUnknowns(out, pos, message);
    const values: unknown[] = new Array(size);
    let key = other;
    for (const name in message) {
      if (!hasOwn(message, name)) continue;
      key = key.next.name === name ? key.next : (key.next = keys.get(name) ?? other);
      if (key.place < 0) continue;
      const value = message[name];
      values[key.place] = key.isList && Array.isArray(value) && value.length === 0 ? null : value;
    }
    let place = fields.length;
    try {
      while (place-- > 0) {
        let value = values[place];
        if (value === undefined && inheritable[place]) value = inherited(message, fields[place].property);
        if (value === undefined || value === null) {
          if (!required[place]) continue;
          value = missingValue(message, fields[place], strict);
        }
        const claim = claims[place];
        if (claim) {
          if (values[claim]) throw oneofConflict(fields[place].oneof?.property as string);
          values[claim] = true;
        }
        pos = steps[place](out, pos, value, depth);
      }
    } catch (error) {
      throw withinField(error, fields[place].name);
    }
    return pos;
  };
}

function missingValue(message: Fields, field: FieldPlan, strict: boolean): unknown {
  if (strict || field.message) throw missingRequired(field.property);
  // protobuf.js writes whatever a missing required scalar reads as.
  return inherited(message, field.property) ?? "";
}

function valueStep(field: FieldPlan, strict: boolean, codecOf: CodecLookup): Step {
  if (field.message) {
    const codec = codecOf(field.message);
    const endTag = field.delimited ? tagOf(field) + 1 : 0;
    if (endTag) return (out, pos, value, depth) => codec.encode(out, writeVarint(out, pos, endTag), depth - 1, value);
    return (out, end, value, depth) => {
      const pos = codec.encode(out, end, depth - 1, value);
      return writeVarint(out, pos, end - pos);
    };
  }
  const write = helperTable[writerName(field.type)] as Write;
  const declared = strict && declaredNumbers(field);
  if (!declared) return write;
  return (out, pos, value) => {
    pos = write(out, pos, value);
    if (!declared.has(value)) throw misfit(value, field.enum?.fullName as string);
    return pos;
  };
}

function fieldStep(field: FieldPlan, write: Step, plan: MessagePlan): Step {
  if (field.shape === "map") return mapStep(field, write, plan.strict);
  if (field.shape === "list") return listStep(field, write);
  if (isItem(plan, field))
    return (out, pos, value, depth) => writeItem(out, pos, field, (end) => write(out, end, value, depth));
  const tag = tagOf(field);
  const isZero = field.presence === "implicit" ? zeroTest(field) : undefined;
  return (out, pos, value, depth) => (isZero?.(value) ? pos : writeVarint(out, write(out, pos, value, depth), tag));
}

function zeroTest({ type }: FieldPlan): (value: unknown) => boolean {
  if (isLongType(type)) return isZero64;
  if (isFloating(type)) return (value) => Object.is(value, 0);
  if (type === "bytes") return (value) => (value as Uint8Array).length === 0;
  const zero = type === "string" ? "" : type === "bool" ? false : 0;
  return (value) => value === zero;
}

function listStep(field: FieldPlan, write: Step): Step {
  const { packed } = field;
  const tag = packed ? field.number * 8 + 2 : tagOf(field);
  return (out, end, value, depth) => {
    if ((value as unknown[]).length === 0) return end;
    const list = asList(out, value);
    let index = list.length;
    let pos = end;
    try {
      while (index-- > 0) {
        pos = write(out, pos, list[index], depth);
        if (!packed) pos = writeVarint(out, pos, tag);
      }
    } catch (error) {
      throw atIndex(error, index);
    }
    return packed && pos < end ? writeVarint(out, writeVarint(out, pos, end - pos), tag) : pos;
  };
}

function mapStep(field: FieldPlan, write: Step, strict: boolean): Step {
  const keyType = field.keyType as MapKeyType;
  const parser = keyParserName(keyType, strict);
  const parseKey = parser && (helperTable[parser] as (key: string) => unknown);
  const writeKey = helperTable[writerName(keyType)] as Write;
  const tag = tagOf(field);
  const keyTag = 8 + wireTypeOf(keyType);
  const valueTag = 16 + wireTypeOf(field.type);
  return (out, pos, map, depth) => {
    const keys = keysOf(out, map);
    for (let count = keys.length; count-- > 0; ) {
      const end = pos;
      const key = keys[count];
      try {
        pos = writeVarint(out, write(out, pos, (map as Fields)[key], depth), valueTag);
        pos = writeVarint(out, writeKey(out, pos, parseKey ? parseKey(key) : key), keyTag);
      } catch (error) {
        throw atIndex(error, key);
      }
      pos = writeVarint(out, writeVarint(out, pos, end - pos), tag);
    }
    return pos;
  };
}
