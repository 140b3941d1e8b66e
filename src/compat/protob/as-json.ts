import Long from "long";
import { hasOwn, setOwn } from "../../plan/fields.js";
import type { Fields } from "../../plan/plan.js";
import { nested } from "../shared/nesting.js";
import { held, schemaOf } from "./access.js";
import { heldElement } from "./coerce.js";
import { EnumValue } from "./enum.js";
import type { Message } from "./message.js";
import type { Field } from "./schema.js";

export interface JsonOptions {
  /** Enums as numbers rather than names. */
  enumsAsValues?: boolean;
  /** 64-bit values as numbers, rounded beyond 2^53, rather than as decimal strings. */
  longsAsInts?: boolean;
  /** Field numbers as keys rather than names. */
  fieldsAsNumbers?: boolean;
  /** Only the extensions of these packages. By default, all. */
  extensions?: readonly string[];
}

export function asJson(message: Message, options: JsonOptions): Fields {
  const json = {};
  for (const field of schemaOf(message).fields) {
    if (field.pkg !== undefined && options.extensions && !options.extensions.includes(field.pkg)) continue;
    const key = options.fieldsAsNumbers ? `${field.number}` : field.name;
    const value = held(message, field);
    if (field.repeated) {
      const items = [value ?? []].flat().map((item) => elementJson(field, item, options));
      // An extension that is not there must not hide a field of the same name.
      if (items.length || !(field.newer || hasOwn(json, key))) setOwn(json, key, items);
    } else if (value != null) setOwn(json, key, elementJson(field, value, options));
  }
  return json;
}

function elementJson(field: Field, item: unknown, options: JsonOptions): unknown {
  const value = heldElement(field, item);
  if (field.holdsMessages) return nested(field.fullName, () => asJson(value as Message, options));
  if (value instanceof EnumValue) return options.enumsAsValues ? value.number : (value.name ?? value.number);
  if (value instanceof Long) return options.longsAsInts ? value.toNumber() : value.toString();
  return value;
}
