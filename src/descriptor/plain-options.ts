import { util } from "../minimal/util.js";
import { setOwn } from "../plan/fields.js";
import type { Options as PlainOptions } from "../reflect/tables.js";
import { sourceBytes } from "../syntax/decode-source.js";
import { formatDefault } from "./default-values.js";
import type { FieldDescriptor } from "./model.js";
import { nameIfEnum, OptionMessage, type OptionValue } from "./option-values.js";

// Options as protobuf.js spells them, in values that JSON can hold. `readOption` gives the exact ones.

export function plainScalar(value: boolean | number | bigint | string | Uint8Array): boolean | number | string {
  if (value instanceof Uint8Array) return util.base64.encode(value, 0, value.length);
  if (typeof value !== "bigint") return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

const keyOf = (field: FieldDescriptor): string => (field.isExtension ? `(${field.fullName})` : field.name);

function plainValue(field: FieldDescriptor, value: OptionValue): unknown {
  if (value instanceof OptionMessage) return plainMessage(value);
  if (field.type === "float" && Number.isFinite(value)) return Number(formatDefault(value, "float"));
  return plainScalar(field.type === "bytes" ? sourceBytes(value as string) : (nameIfEnum(field, value) as string));
}

function plainField(field: FieldDescriptor, values: OptionValue[]): unknown {
  return field.isRepeated ? values.map((value) => plainValue(field, value)) : plainValue(field, values[0]);
}

function plainMessage(message: OptionMessage): PlainOptions {
  return Object.fromEntries(message.present().map(([field, values]) => [keyOf(field), plainField(field, values)]));
}

/** For `options`: the members of a singular message have dotted names, except those of `features`. */
export function flatOptions(message: OptionMessage, prefix = "", flat: PlainOptions = {}): PlainOptions {
  for (const [field, values] of message.present()) {
    const key = prefix + keyOf(field);
    const [value] = values;
    const isFlattened = value instanceof OptionMessage && !field.isRepeated && key !== "features";
    if (isFlattened && value.present().length > 0) flatOptions(value, `${key}.`, flat);
    else setOwn(flat, key, plainField(field, values));
  }
  return flat;
}

/** For `parsedOptions`: an object for each option, and for each element of a repeated one. */
export function listedOptions(message: OptionMessage): PlainOptions[] {
  return message
    .present()
    .flatMap(([field, values]) => values.map((value) => ({ [keyOf(field)]: plainValue(field, value) })));
}
