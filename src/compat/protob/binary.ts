import { TagwireError } from "../../errors.js";
import type { Fields, MessagePlan, ValueType } from "../../plan/plan.js";
import { ByteBuffer, bytesOf } from "../bytebuffer/byte-buffer.js";
import { nested } from "../shared/nesting.js";
import { decodeRecord, encodeRecord, type RecordField, RecordPlan, recordKey } from "../shared/records.js";
import { held, store } from "./access.js";
import { heldElement, ownBytes } from "./coerce.js";
import type { EnumValue } from "./enum.js";
import type { Message } from "./message.js";
import type { Field, Schema } from "./schema.js";

export interface DecodeOptions {
  /** What enum fields hold: an `EnumValue` (the default), its name or its number. */
  enums?: "full" | "name" | "number";
}

/** protob used bytebuffer.js 2, where a new buffer is empty whatever its capacity. */
const asVersion2 = (buffer: ByteBuffer): ByteBuffer => (buffer.untouched ? new ByteBuffer(0) : buffer);

function planOf(schema: Schema): MessagePlan {
  const { plans } = schema.catalog;
  let plan = plans.get(schema);
  if (!plan) {
    const describeAll = () => schema.orderedFields.map((field) => describe(field, schema));
    plans.set(schema, (plan = new RecordPlan(schema.fullName, describeAll)));
  }
  return plan;
}

function describe(field: Field, owner: Schema): RecordField {
  const { number, name, repeated, packed, oneof } = field;
  if (!field.holdsMessages) return { number, name, repeated, packed, oneof, type: field.type as ValueType };
  // Neither a map nor its values are ever written as groups.
  const delimited = field.delimited && !field.schema.mapEntry && !owner.mapEntry;
  return { number, name, repeated, oneof, delimited, type: "message", message: planOf(field.schema) };
}

export const encode = (schema: Schema, message: Message): Uint8Array =>
  encodeRecord(planOf(schema), toRecord(schema, message));

function toRecord(schema: Schema, message: Message): Fields {
  const record: Fields = {};
  for (const field of schema.fields) {
    const value = held(message, field);
    if (value != null) {
      const convert = (item: unknown) => toElement(field, heldElement(field, item));
      record[recordKey(field.number)] = field.repeated ? [value].flat().map(convert) : convert(value);
    } else if (field.required) {
      const reason = `Missing at least one required field for ${schema.fullName}: ${field.name}`;
      throw new TagwireError("missing-required", reason);
    }
  }
  return record;
}

function toElement(field: Field, value: unknown): unknown {
  if (field.holdsMessages) return nested(field.fullName, () => toRecord(field.schema, value as Message));
  if (field.type === "enum") return (value as EnumValue).number;
  return field.type === "bytes" ? bytesOf(asVersion2(value as ByteBuffer)) : value;
}

export function decode(schema: Schema, input: ByteBuffer, length: number | undefined, options: DecodeOptions): Message {
  let missing: Field | undefined;

  function enumForm(value: EnumValue | undefined): unknown {
    return options.enums === "name" ? value?.name : options.enums === "number" ? value?.number : value;
  }

  function fromElement(field: Field, value: unknown): unknown {
    if (field.holdsMessages) return fromRecord(field.schema, value as Fields);
    if (field.type === "enum") return enumForm(field.enum.byValue(value as number));
    return field.type === "bytes" ? ownBytes(value as Uint8Array) : value;
  }

  function fromRecord({ Class, fields }: Schema, record: Fields): Message {
    const message = new Class();
    for (const field of fields) {
      const value = record[recordKey(field.number)];
      if (Array.isArray(value)) {
        const items = value.map((item) => fromElement(field, item)).filter((item) => item !== undefined);
        if (items.length) store(message, field, items);
      } else if (value != null) store(message, field, fromElement(field, value));
      if (field.required && held(message, field) === undefined) missing ??= field;
    }
    return message;
  }

  const decoded = fromRecord(schema, decodeRecord(planOf(schema), asVersion2(input), length));
  if (missing)
    throw Object.assign(new TagwireError("missing-required", `Missing field \`${missing.name}\``), { decoded });
  return decoded;
}
