// A message's values are own properties, keyed by field number. A stray name may hide any method, so none is called.
import { hasOwn, setOwn } from "../../plan/fields.js";
import { coerce } from "./coerce.js";
import type { FieldKey, Message } from "./message.js";
import type { Field, Schema } from "./schema.js";

export const SCHEMA = Symbol("schema");

export const schemaOf = (message: object): Schema => (message as { [SCHEMA]: Schema })[SCHEMA];

export const held = (message: Message, field: Field): unknown =>
  hasOwn(message, `${field.number}`) ? message[field.number] : undefined;

/** Stores a value that needs no coercion. Setting a member of a oneof unsets the others. */
export function store(message: Message, field: Field, value: unknown): void {
  if (field.oneof !== undefined && value !== undefined) {
    for (const rival of schemaOf(message).fields) if (rival.oneof === field.oneof) delete message[rival.number];
  }
  message[field.number] = value;
}

export function setField(message: Message, value: unknown, key: FieldKey, pkg?: string): void {
  const field = schemaOf(message).find(key, pkg);
  if (field) store(message, field, coerce(field, value));
  else setOwn(message, `${key}`, value);
}

export function setFields(message: Message, values: object): void {
  for (const [key, value] of Object.entries(values)) setField(message, value, key);
}
