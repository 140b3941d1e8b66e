import { TagwireError } from "../../errors.js";
import type { Fields, MessagePlan, ValueType } from "../../plan/plan.js";
import { own } from "../../reflect/tables.js";
import { type ByteBuffer, bytesOf, over } from "../bytebuffer/byte-buffer.js";
import { nested } from "../shared/nesting.js";
import { decodeRecord, encodeRecord, type RecordField, RecordPlan, recordKey } from "../shared/records.js";
import { moduleSettings, TYPES, type TypeInfo } from "./constants.js";
import type { Field } from "./field.js";
import { activeMember, defaultOf, store, zeroOf } from "./members.js";
import type { MessageType } from "./message-type.js";
import type { FieldMap } from "./values.js";

const [KEY, VALUE] = [recordKey(1), recordKey(2)];

function planOf(type: MessageType): MessagePlan {
  const { plans } = type.builder;
  let plan = plans.get(type);
  if (!plan) plans.set(type, (plan = new RecordPlan(type.fqn().slice(1), () => type.fields.map(describe))));
  return plan;
}

function describe(field: Field): RecordField {
  const { id: number, name, keyType, holdsMessages, repeated, implicit, oneof } = field;
  const element = holdsMessages
    ? { type: "message" as const, message: planOf(field.resolvedType as MessageType) }
    : { type: field.type.name as ValueType };
  if (keyType) {
    const entry = new RecordPlan(field.fqn().slice(1), () => [
      { number: 1, name: "key", type: keyType.name as ValueType },
      { number: 2, name: "value", ...element },
    ]);
    return { number, name, type: "message", message: entry, repeated: true };
  }
  const packed = !!(field.options.packed ?? field.features.repeated_field_encoding === "PACKED");
  return { number, name, ...element, repeated, implicit, oneof, packed, delimited: field.type === TYPES.group };
}

function missingField(field: Field, name: string, partial: object): Error {
  const message = `Missing at least one required field for ${field.parent.toString(true)}: ${name}`;
  return Object.assign(new TagwireError("missing-required", message), partial);
}

/** Checks and encodes a message. `finish` shapes the bytes, also those in the error for a missing required field. */
export function encode<Output>(type: MessageType, message: object, finish: (bytes: Uint8Array) => Output): Output {
  const missing: Field[] = [];
  const encoded = finish(encodeRecord(planOf(type), toRecord(type, message as Fields, missing)));
  if (missing.length) throw missingField(missing[0], missing[0].fqn(), { encoded });
  return encoded;
}

function toRecord(type: MessageType, message: Fields, missing: Field[]): Fields {
  const element = (field: Field, value: unknown, { name } = field.type): unknown => {
    if (name === "bytes") return bytesOf(value as ByteBuffer);
    if (name !== "message" && name !== "group") return value;
    return nested(type.name, () => toRecord(field.resolvedType as MessageType, value as Fields, missing));
  };
  const active = type.oneofs.map((oneof) => activeMember(message, oneof));
  const record: Fields = {};
  for (const field of type.fields) {
    const held = own(message, field.name);
    if (held == null && field.required) missing.push(field);
    if (held == null || (field.oneof && !active.includes(field))) continue;
    const value = field.verifyValue(held);
    const { keyType } = field;
    record[recordKey(field.id)] = keyType
      ? Array.from(value as FieldMap, ([k, v]) => ({ [KEY]: element(field, k, keyType), [VALUE]: element(field, v) }))
      : field.repeated
        ? (value as unknown[]).map((item) => element(field, item))
        : element(field, value);
  }
  return record;
}

/** Decodes `length` bytes of `input`, or all that remain, and moves past them. */
export function decode(type: MessageType, input: ByteBuffer, length?: number): object {
  const missing: Field[] = [];
  const decoded = fromRecord(type, decodeRecord(planOf(type), input, length), missing);
  if (missing.length) throw missingField(missing[0], missing[0].name, { decoded });
  return decoded;
}

function fromRecord(type: MessageType, record: Fields, missing: Field[]): object {
  const element = (field: Field, value: unknown, info: TypeInfo = field.type): unknown => {
    if (info === TYPES.message || info === TYPES.group) {
      return fromRecord(field.resolvedType as MessageType, (value ?? {}) as Fields, missing);
    }
    if (value == null) return zeroOf(info);
    return info === TYPES.bytes ? over(value as Uint8Array) : value;
  };
  const message = new (type.build())();
  for (const field of type.fields) {
    const value = record[recordKey(field.id)];
    if (value == null) {
      if (field.required && field.defaultValue === null) missing.push(field);
      if (field.defaultValue !== null && !field.oneof && moduleSettings.populateDefaults) {
        store(message, field, defaultOf(field));
      }
    } else if (field.keyType) {
      for (const entry of value as Fields[]) {
        message[field.name].put(element(field, entry[KEY], field.keyType), element(field, entry[VALUE]));
      }
    } else if (field.repeated) {
      for (const item of value as unknown[]) message[field.name].push(element(field, item));
    } else store(message, field, element(field, value));
  }
  return message;
}
