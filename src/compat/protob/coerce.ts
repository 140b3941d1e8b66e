import { TagwireError } from "../../errors.js";
import { isLongType, isObject, isUnsigned } from "../../plan/fields.js";
import { sourceBytes } from "../../syntax/decode-source.js";
import { unescapeLiteral } from "../../syntax/literals.js";
import { ByteBuffer, type ByteSource, bytesOf, copyOf, over } from "../bytebuffer/byte-buffer.js";
import { toLong } from "../shared/long.js";
import { nested } from "../shared/nesting.js";
import { EnumValue } from "./enum.js";
import type { Field } from "./schema.js";

function refuse(field: Field, value: unknown, reason: string): never {
  const shown = isObject(value) ? "an object" : String(value).slice(0, 100);
  throw new TagwireError("invalid-value", `Illegal value for ${field.fullName}: ${shown} (${reason})`);
}

/** A field's whole value in the form that messages hold. */
export function coerce(field: Field, value: unknown): unknown {
  if (!field.repeated) return value == null ? undefined : coerceElement(field, value);
  return value ? Array.from(itemsOf(field, value), (item) => coerceElement(field, item)) : [];
}

function itemsOf(field: Field, value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (!field.holdsMessages || !field.schema.mapEntry || !isObject(value)) return [value];
  // A map is a list of entries, but may be set from a `Map` or from an object that is not itself an entry.
  const isEntry = value instanceof field.schema.Class || /^(key|value|key,value)$/.test(`${Object.keys(value).sort()}`);
  if (isEntry) return [value];
  return Array.from(value instanceof Map ? value : Object.entries(value), ([key, value]) => ({ key, value }));
}

export function coerceElement(field: Field, value: unknown): unknown {
  if (value == null) refuse(field, value, "a list cannot hold it");
  const { type } = field;
  switch (type) {
    case "float":
    case "double": {
      const number = typeof value === "number" ? value : Number.parseFloat(value as string);
      return Number.isNaN(number) ? refuse(field, value, "not a number") : number;
    }
    case "bool":
      return typeof value === "string" ? value !== "false" : !!value;
    case "string":
      return String(value);
    case "bytes":
      try {
        return value instanceof ByteBuffer ? value : ownBytes(bytesOf(value as ByteSource));
      } catch {
        return refuse(field, value, "not bytes");
      }
    case "enum":
      return coerceEnum(field, value);
    case "message":
    case "group": {
      const { Class } = field.schema;
      if (value && typeof value !== "object") refuse(field, value, "not an object");
      return value instanceof Class ? value : nested(field.fullName, () => new Class(value));
    }
    default: {
      if (isLongType(type)) return toLong(value, isUnsigned(type)) ?? refuse(field, value, "not a number");
      const number = typeof value === "number" ? Math.trunc(value) : Number.parseInt(value as string, 10);
      if (Number.isNaN(number)) refuse(field, value, "not a number");
      const wrapped = isUnsigned(type) ? number >>> 0 : number | 0;
      return wrapped === number ? wrapped : refuse(field, value, `out of range for ${type}`);
    }
  }
}

/** A buffer that holds just these bytes, so that equal bytes make deeply equal messages. */
export const ownBytes = (bytes: Uint8Array): ByteBuffer => over(copyOf(bytes));

function coerceEnum(field: Field, value: unknown): EnumValue {
  const declared = field.enum.fetch(value as string);
  if (declared) return declared;
  const digits = value instanceof EnumValue && value.name === undefined ? value.number : value;
  const number = !isObject(digits) && /^-?\d+$/.test(String(digits)) ? Number(digits) : Number.NaN;
  if (number !== (number | 0)) refuse(field, value, `not a value of ${field.typeName}`);
  return new EnumValue(undefined, number);
}

/** What a message holds, in the form that `coerce` gives: lists are live, and anything may have been pushed. */
export function heldElement(field: Field, value: unknown): unknown {
  // `setf` refuses NaN, but it can be decoded or be a default.
  return Number.isNaN(value) && /float|double/.test(field.type) ? value : coerceElement(field, value);
}

export function defaultOf(field: Field): unknown {
  const text = field.defaultText as string;
  if (field.type === "bytes") return ownBytes(sourceBytes(unescapeLiteral(text, () => "")));
  if (field.type === "float" || field.type === "double") return Number(text.replace("inf", "Infinity"));
  return coerceElement(field, text);
}
