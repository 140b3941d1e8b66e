import { fitsInteger, isIntegerType } from "../descriptor/default-values.js";
import type { FieldDescriptor, FieldType } from "../descriptor/model.js";
import type { OptionValue } from "../descriptor/option-values.js";
import { isUnsigned } from "../plan/fields.js";
import type { ValueType } from "../plan/plan.js";
import type { Scalar, Value } from "../syntax/ast.js";
import { integerNotation, integerValue, literalText } from "../syntax/literals.js";

// protoc reads `option x = 1;` by one set of rules, and `{ x: 1 }` by the text format's, which differ a little.

/** What a field of this type accepts, to follow "must be". */
export function describeValuesOf(type: FieldType): string {
  if (isIntegerType(type)) return `an integer in the range of ${type}`;
  if (type === "message" || type === "group") return "a message in braces";
  if (type === "string" || type === "bytes") return "a string in quotes";
  return type === "bool" ? "true or false" : type === "enum" ? "the name of an enum value" : "a number";
}

/** The value for a field that does not hold a message, or undefined if it does not fit. */
export function scalarValue(field: FieldDescriptor, value: Value, inAggregate: boolean): OptionValue | undefined {
  const type = field.type as FieldType;
  if (type === "string" || type === "bytes") return value.kind === "string" ? literalText(value.text) : undefined;
  if (value.kind === "string" || value.kind === "aggregate" || value.kind === "list") return undefined;
  if (type === "bool") return boolValue(value, inAggregate);
  if (type === "enum") return enumValue(field, value, inAggregate);
  if (type !== "float" && type !== "double") return integerOf(value, type);
  const number = inAggregate ? textFormatFloat(value) : plainFloat(value, type);
  return type === "float" && number !== undefined ? Math.fround(number) : number;
}

function integerOf({ kind, negative, text }: Scalar, type: FieldType): number | bigint | undefined {
  const magnitude = kind === "integer" ? integerValue(text) : undefined;
  if (magnitude === undefined || (negative && isUnsigned(type as ValueType))) return undefined;
  const value = negative ? -magnitude : magnitude;
  return !fitsInteger(value, type) ? undefined : type.endsWith("64") ? value : Number(value);
}

function boolValue(value: Scalar, inAggregate: boolean): boolean | undefined {
  const { kind, negative, text } = value;
  if (negative) return undefined;
  if (text === "true" || text === "false") return text === "true";
  if (!inAggregate) return undefined;
  const spelled = kind === "integer" ? String(integerValue(text)) : kind === "name" ? text : "";
  return /^(?:1|t|True)$/.test(spelled) ? true : /^(?:0|f|False)$/.test(spelled) ? false : undefined;
}

function enumValue({ enumType }: FieldDescriptor, value: Scalar, inAggregate: boolean): number | undefined {
  if (value.kind === "name") return value.negative ? undefined : enumType?.valueNamed(value.text)?.number;
  const number = inAggregate ? (integerOf(value, "int32") as number | undefined) : undefined;
  return number !== undefined && enumType?.isClosed && !enumType.byNumber.has(number) ? undefined : number;
}

function plainFloat({ kind, negative, text }: Scalar, type: FieldType): number | undefined {
  if (kind === "name") return text === "nan" ? NaN : text !== "inf" ? undefined : negative ? -Infinity : Infinity;
  let magnitude = Number(kind === "integer" ? integerNotation(text) : text);
  const exact = kind === "integer" && type === "float" && magnitude > 2 ** 53 && integerValue(text);
  // An integer is rounded straight to a float, so the bits that a double has no room for must still break a tie.
  if (exact) magnitude = Number((exact >> 11n) | (exact & 2047n ? 1n : 0n)) * 2048;
  // `-0` is an integer, and so has no sign.
  return !negative ? magnitude : kind === "integer" ? 0 - magnitude : -magnitude;
}

function textFormatFloat({ kind, negative, text }: Scalar): number | undefined {
  if (kind === "integer" && /^0./.test(text)) return undefined;
  if (kind === "name" && !/^(?:inf|infinity|nan)$/i.test(text)) return undefined;
  const magnitude = /^i/i.test(text) ? Infinity : Number(text);
  return negative ? -magnitude : magnitude;
}
