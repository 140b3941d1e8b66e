// Reading and writing a message's own properties. A field may hide any method, so nothing here calls one.
import { TagwireError } from "../../errors.js";
import { hasOwn, isZero, setOwn } from "../../plan/fields.js";
import type { Fields, ValueType } from "../../plan/plan.js";
import { own } from "../../reflect/tables.js";
import { ByteBuffer, bytesOf, over } from "../bytebuffer/byte-buffer.js";
import { zeroed } from "../bytebuffer/store.js";
import { nested } from "../shared/nesting.js";
import { TYPES, type TypeInfo } from "./constants.js";
import type { Field, OneOf } from "./field.js";
import type { MessageType } from "./message-type.js";
import { FieldMap, verifyElement } from "./values.js";

const NO_BYTES = zeroed(0);

/** Gives a new message every field and oneof. */
export function initialize(type: MessageType, message: object): void {
  for (const oneof of type.oneofs) setOwn(message, oneof.name, null);
  for (const field of type.fields) setOwn(message, field.name, initialValue(field));
}

function initialValue(field: Field): unknown {
  if (field.repeated) return [];
  if (field.map) return new FieldMap(field);
  if (field.implicit) return zeroOf(field.type);
  return field.required ? defaultOf(field) : null;
}

export function zeroOf(type: TypeInfo): unknown {
  return type === TYPES.bytes ? over(NO_BYTES) : type.defaultValue;
}

/** The declared default, or null. Bytes are copied, since reading them moves their offset. */
export function defaultOf({ defaultValue }: Field): unknown {
  return defaultValue instanceof ByteBuffer ? defaultValue.copy() : defaultValue;
}

export function fieldNamed(type: MessageType, key: string): Field {
  const field = type.fieldNamed(key);
  if (!field) throw new TagwireError("unknown-field", `${type}#${key} is not a field: undefined`);
  return field;
}

/** Stores a value that needs no check, and keeps the field's oneof in step. */
export function store(message: object, field: Field, value: unknown): void {
  const { oneof, name } = field;
  if (oneof && value !== null) {
    for (const member of oneof.fields) setOwn(message, member.name, null);
    setOwn(message, oneof.name, name);
  } else if (oneof && own(message as Fields, oneof.name) === name) setOwn(message, oneof.name, null);
  setOwn(message, name, value);
}

export function setField(type: MessageType, message: object, key: string, value: unknown, noAssert = false): void {
  const field = noAssert ? type.fieldNamed(key) : fieldNamed(type, key);
  if (field) store(message, field, noAssert ? value : field.verifyValue(value));
  else setOwn(message, key, value);
}

export function setFields(type: MessageType, message: object, source: Fields, noAssert = false): void {
  nested(type.name, () => {
    const isCopy = source instanceof type.build();
    for (const [key, value] of Object.entries(source)) {
      const field = type.fieldNamed(key);
      if (value === undefined || (!field && type.oneofs.some(({ name }) => name === key))) continue;
      // A message that is still being filled in can be copied.
      if (isCopy && value === null && field?.required) continue;
      if (!field?.oneof || !isInactive(field, source, isCopy)) setField(type, message, key, value, noAssert);
    }
  });
}

function isInactive(field: Field, source: Fields, isCopy: boolean): boolean {
  const oneof = field.oneof as OneOf;
  if (!hasOwn(source, oneof.name)) return false;
  // Version 5's own `toRaw` and `encodeJSON` give the inactive members of a proto3 oneof as zero values.
  return field !== activeMember(source, oneof, (member) => isCopy || !holdsZero(member, source[member.name]));
}

function holdsZero(field: Field, value: unknown): boolean {
  if (field.holdsMessages) return false;
  const checked = verifyElement(field, value);
  return isZero(checked instanceof ByteBuffer ? bytesOf(checked) : checked, field.type.name as ValueType);
}

/** The member that was set last. `store` clears the others, so any but the named one has been assigned since. */
export function activeMember(message: Fields, oneof: OneOf, counts = (_: Field) => true): Field | undefined {
  const held = oneof.fields.filter((member) => own(message, member.name) != null);
  const named = own(message, oneof.name);
  return (
    held.filter((member) => member.name !== named && counts(member)).pop() ?? held.find(({ name }) => name === named)
  );
}
