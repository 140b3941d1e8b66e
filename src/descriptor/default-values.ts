import { isUnsigned } from "../plan/fields.js";
import type { ValueType } from "../plan/plan.js";
import { sourceBytes } from "../syntax/decode-source.js";
import { integerValue, unescapeLiteral } from "../syntax/literals.js";
import { byteText, escapeBytes } from "../text/escape.js";
import { PROTOC_STYLE } from "../text/style.js";
import type { FieldType } from "./model.js";

// A descriptor holds a field's default as text, which protoc always spells in one way.

export type DefaultValue = boolean | number | bigint | string | Uint8Array;

const SPECIAL_FLOATS = new Map([
  ["inf", Infinity],
  ["-inf", -Infinity],
  ["nan", NaN],
  ["-nan", NaN],
]);

export const isIntegerType = (type: FieldType | undefined): boolean => /\d$/.test(type ?? "");

/** Whether `value` is in the range of an integer type, or of an enum. */
export function fitsInteger(value: bigint, type: FieldType): boolean {
  const bits = type.endsWith("64") ? 64 : 32;
  return value === (isUnsigned(type as ValueType) ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value));
}

/** The value that `text` stands for, or undefined if it is none of this type. An enum's is its name. */
export function parseDefault(text: string, type: FieldType): DefaultValue | undefined {
  if (type === "bytes") return sourceBytes(unescapeLiteral(text, (offset) => text[offset + 1]));
  if (type === "bool") return text === "true" ? true : text === "false" ? false : undefined;
  if (type === "float" || type === "double") {
    return /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text) ? Number(text) : SPECIAL_FLOATS.get(text);
  }
  if (!isIntegerType(type)) return text;
  const [, sign, digits] = /^([-+]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  const magnitude = digits === undefined ? undefined : integerValue(digits);
  if (magnitude === undefined) return undefined;
  const value = sign === "-" ? -magnitude : magnitude;
  return !fitsInteger(value, type) ? undefined : type.endsWith("64") ? value : Number(value);
}

export function formatDefault(value: DefaultValue, type: FieldType): string {
  if (value instanceof Uint8Array) return escapeBytes(byteText(value), PROTOC_STYLE.escaped);
  return type === "float" || type === "double" ? PROTOC_STYLE.number(value as number, type) : String(value);
}
