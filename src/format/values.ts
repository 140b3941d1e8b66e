// A value fits its field in JSON and text exactly when it does in the binary format, and is refused or coerced alike.

import { isFloating } from "../codec/choices.js";
import { coerce } from "../codec/coerce.js";
import { Fault as CodecFault, misfit } from "../codec/fault.js";
import { boolKey, integerKey, looseBoolKey } from "../codec/map-keys.js";
import type { Expected } from "../codec/output.js";
import { fitsFloat, isBytes } from "../codec/write.js";
import { hasField, isLongType, isUnsigned } from "../plan/fields.js";
import type { EnumPlan, FieldPlan, Fields, MapKeyType, ScalarType, ValueType } from "../plan/plan.js";
import { newBuffer } from "../wire/buffer-choice.js";
import { halves, join64, joinString, splitExact } from "../wire/int64.js";
import { splitHashKey } from "../wire/map-keys.js";
import { enumNames, enumNumbers } from "./enums.js";
import { Fault, unknownEnumValue } from "./errors.js";

function refusal(value: unknown, expected: string): Fault {
  const { code, reason } = misfit(value, expected);
  return new Fault(code, reason);
}

function refit(value: unknown, expected: Expected, strict: boolean): unknown {
  if (strict) throw refusal(value, expected);
  try {
    return coerce(value, expected);
  } catch (error) {
    throw error instanceof CodecFault ? new Fault(error.code, error.reason) : error;
  }
}

export function checkedMessage(value: unknown): Fields {
  if (typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date))
    return value as Fields;
  throw refusal(value, "message");
}

/** A `Map` has no keys of the usual kind, so its entries would vanish without a word. */
export function isMap(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Map);
}

export function checkedMap(value: unknown): Fields {
  if (isMap(value)) return value;
  throw refusal(value, "map");
}

export function checkedList(value: unknown): ArrayLike<unknown> {
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value)) return value as ArrayLike<unknown>;
  throw refusal(value, "list");
}

/** Puts a 64-bit integer into `halves`. */
export function splitLong(type: ValueType, value: unknown, unsigned: boolean, strict: boolean): void {
  if (!splitExact(value, unsigned)) refit(value, type, strict);
}

/** A value in the one form that its type has here: a 64-bit integer as decimal text, and bytes as a `Uint8Array`. */
export function checkedScalar(field: FieldPlan, value: unknown, strict: boolean): unknown {
  if (field.type !== "enum") return checkedAs(field.type as ScalarType, value, strict);
  const plan = field.enum as EnumPlan;
  const isName = !strict && typeof value === "string" && Number.isNaN(+value);
  const number = isName ? enumNumbers(plan).get(value) : (checkedAs("int32", value, strict) as number);
  if (number === undefined || (strict && plan.closed && !enumNames(plan).has(number))) {
    throw unknownEnumValue(field, value as string | number);
  }
  return number;
}

function checkedAs(type: ScalarType, value: unknown, strict: boolean): unknown {
  if (type === "string") return typeof value === "string" ? value : refit(value, type, strict);
  if (type === "bool") return typeof value === "boolean" ? value : refit(value, type, strict);
  if (type === "bytes") return isBytes(value) ? value : new Uint8Array(refit(value, type, strict) as number[]);
  if (isFloating(type))
    return (type === "float" ? fitsFloat(value) : typeof value === "number") ? value : refit(value, type, strict);
  const unsigned = isUnsigned(type);
  if (isLongType(type)) {
    splitLong(type, value, unsigned, strict);
    return joinString(halves.low, halves.high, unsigned);
  }
  const fits = typeof value === "number" && value === (unsigned ? value >>> 0 : value | 0);
  const bits = fits ? value : (refit(value, type, strict) as number);
  return unsigned ? bits >>> 0 : bits | 0;
}

/** A map key as JSON and text spell it: decimal, `true` or `false`, or the string itself. */
export function checkedKey(field: FieldPlan, key: string, strict: boolean): string {
  const type = field.keyType as MapKeyType;
  if (type === "string") return key;
  if (type === "bool") return `${checkedAs(type, strict ? boolKey(key) : looseBoolKey(key), strict)}`;
  if (!isLongType(type)) return `${checkedAs(type, integerKey(key), strict)}`;
  if (strict) return checkedAs(type, key, strict) as string;
  splitHashKey(key);
  return joinString(halves.low, halves.high, isUnsigned(type));
}

/** The zero value of a scalar or an enum, in decoded form. */
export function zeroOf({ type, longs, enum: enumPlan }: FieldPlan): unknown {
  if (isLongType(type)) return join64[longs](0, 0, isUnsigned(type));
  if (type === "bytes") return newBuffer();
  return type === "string" ? "" : type === "bool" ? false : (enumPlan?.values[0]?.number ?? 0);
}

/** As `hasField`, but of several members of one oneof only the last one set counts, as for the oneof's accessor. */
export function isSet(message: Fields, field: FieldPlan): boolean {
  if (!hasField(message, field)) return false;
  const rivals = field.oneof?.fields.filter((member) => member.number !== field.number && hasField(message, member));
  if (!rivals?.length) return true;
  const keys = Object.keys(message);
  return rivals.every((rival) => keys.indexOf(rival.property) < keys.indexOf(field.property));
}
