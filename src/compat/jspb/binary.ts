// Between google-protobuf's messages and the plain ones of the codec.
import { fromBinary, toBinary } from "../../codec/binary.js";
import { TagwireError } from "../../errors.js";
import { hasPresence, isList, isRequiredMessage, numberIfExact } from "../../generate/jspb/table.js";
import type { Fields } from "../../plan/plan.js";
import { Reader } from "../../wire/reader.js";
import type { WithUnknowns } from "../../wire/unknown.js";
import { asBytes, type ByteSource, plainCopy } from "./bytes.js";
import type { FieldMap } from "./map.js";
import { entrySchema, planOf } from "./plans.js";
import { type AnyMessage, classOf, type Field, type Schema, zeroOf } from "./schema.js";
import { deeper, writeSlot } from "./slots.js";
import { extensionsIn, isSet, valueIn } from "./values.js";

export function serialize(schema: Schema, message: AnyMessage): Uint8Array {
  // The codec's result shares a buffer, and programs send `serializeBinary().buffer`.
  return plainCopy(toBinary(planOf(schema, "write"), plainOf(schema, message, 0)));
}

function plainOf(schema: Schema, message: AnyMessage, depth: number): Fields {
  const below = deeper(depth);
  const plain: Fields = {};
  for (const field of schema.fields) {
    if (hasPresence(field) && !isSet(schema, message, field) && !isRequiredMessage(field)) continue;
    const value = valueIn(schema, message, field);
    if (!isLeftOut(field, value)) plain[field.property] = plainField(schema, field, value, below);
  }
  for (const [field, value] of extensionsIn(schema, message))
    plain[field.property] = plainField(schema, field, value, below);
  return plain;
}

/** Without presence, google-protobuf also leaves out -0, and a string field's value that has no length. */
function isLeftOut(field: Field, value: unknown): boolean {
  if (field.label || field.key) return false;
  return value === 0 || (field.type === "string" && !(value as string).length);
}

function plainField(owner: Schema, field: Field, value: unknown, depth: number): unknown {
  if (field.key) {
    const [keys, values] = entrySchema(owner, field).fields;
    return Array.from((value as FieldMap).entries(), ([key, item]) => ({
      [keys.property]: plainValue(keys, key, depth),
      [values.property]: plainValue(values, item, depth),
    }));
  }
  return isList(field) && Array.isArray(value)
    ? value.map((item) => plainValue(field, item, depth))
    : plainValue(field, value, depth);
}

/** Leaves a value that does not fit for the codec to refuse, because it knows the path. */
function plainValue({ type }: Field, value: unknown, depth: number): unknown {
  if (typeof type === "function") return value == null ? value : plainOf(type().$schema, value as AnyMessage, depth);
  if (typeof value === "string") return type === "bytes" ? asBytes(value) : type === "enum" ? Number(value) : value;
  if (type === "bool") return !!value;
  const isRounded = Number.isInteger(value) && !Number.isSafeInteger(value) && type.endsWith("64");
  return isRounded ? BigInt(value as number) : value;
}

/** The array of the message in `bytes`. */
export function deserialize(schema: Schema, bytes: ByteSource): unknown[] {
  return arrayOf(schema, fromBinary(planOf(schema, "read"), asBytes(bytes)));
}

function arrayOf(schema: Schema, plain: Fields): unknown[] {
  refuseWrongWireTypes(schema, plain);
  const array: unknown[] = [];
  for (const field of schema.allFields.values()) {
    const value = storedField(schema, field, plain[field.property]);
    if (value != null) writeSlot(array, schema.pivot, field.number, value);
  }
  return array;
}

/** The codec takes a known field of another wire type for an unknown one. */
function refuseWrongWireTypes(schema: Schema, { $unknowns = [] }: WithUnknowns): void {
  for (const unknown of $unknowns) {
    const tag = new Reader(unknown).uint32();
    const field = schema.allFields.get(tag >>> 3);
    if (field)
      throw new TagwireError(
        "invalid-wire-type",
        `wire type ${tag & 7} does not suit ${schema.fullName}.${field.name}`,
      );
  }
}

function storedField(owner: Schema, field: Field, value: unknown): unknown {
  if (!Array.isArray(value)) return value == null ? value : storedValue(field, value);
  if (isList(field)) return value.map((item) => storedValue(field, item));
  if (value.length === 0) return undefined;
  if (!field.key) return storedValue(field, value[value.length - 1]);
  const entry = entrySchema(owner, field);
  return value.map((plain) => {
    refuseWrongWireTypes(entry, plain);
    return entry.fields.map(
      (part) => storedField(entry, part, plain[part.property]) ?? (classOf(part) ? [] : (part.first ?? zeroOf(part))),
    );
  });
}

function storedValue({ type, asString }: Field, value: unknown): unknown {
  if (typeof type === "function") return arrayOf(type().$schema, value as Fields);
  if (typeof value === "object") return plainCopy(value as Uint8Array);
  return typeof value === "string" && type !== "string" && !asString ? numberIfExact(value) : value;
}
