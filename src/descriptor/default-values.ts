import { isUnsigned } from "../plan/fields.js";
import type { ValueType } from "../plan/plan.js";
import { sourceBytes } from "../syntax/decode-source.js";
import { integerValue, unescapeLiteral } from "../syntax/literals.js";
import type { FieldType } from "./model.js";

// A descriptor holds a field's default as text, which protoc always spells in one way.

export type DefaultValue = boolean | number | bigint | string | Uint8Array;

const SPECIAL_FLOATS = new Map([
  ["inf", Infinity],
  ["-inf", -Infinity],
  ["nan", NaN],
  ["-nan", NaN],
]);
const BYTE_ESCAPES: Record<number, string> = { 9: "\\t", 10: "\\n", 13: "\\r", 34: '\\"', 39: "\\'", 92: "\\\\" };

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
  if (value instanceof Uint8Array) return Array.from(value, escapeByte).join("");
  if (type !== "float" && type !== "double") return String(value);
  const round = type === "float" ? Math.fround : Number;
  const number = round(value as number);
  if (!Number.isFinite(number)) return Number.isNaN(number) ? "nan" : number < 0 ? "-inf" : "inf";
  const short = printGeneral(number, type === "float" ? 6 : 15);
  // C reports an error on reading a subnormal float, so protoc never trusts the short form of one.
  const isSubnormal = type === "float" && number !== 0 && Math.abs(number) < 2 ** -126;
  return round(Number(short)) === number && !isSubnormal ? short : printGeneral(number, type === "float" ? 9 : 17);
}

function escapeByte(byte: number): string {
  const isPrintable = byte >= 0x20 && byte < 0x7f;
  return BYTE_ESCAPES[byte] ?? (isPrintable ? String.fromCharCode(byte) : `\\${byte.toString(8).padStart(3, "0")}`);
}

/** C's `%g` with this precision. */
function printGeneral(value: number, precision: number): string {
  const magnitude = Math.abs(value);
  const [exact, exactExponent] = magnitude.toExponential(100).split("e");
  // C rounds an exact half to even, and JavaScript away from zero.
  const roundsDown = /^[02468]50*$/.test(exact.slice(precision));
  const [mantissa, exponentText] = roundsDown
    ? [exact.slice(0, precision + 1), exactExponent]
    : magnitude.toExponential(precision - 1).split("e");
  const exponent = Number(exponentText);
  const digits = mantissa.replace(".", "");
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const trim = (text: string) => text.replace(/\.?0*$/, "");
  if (exponent < -4 || exponent >= precision) {
    return `${sign}${trim(mantissa)}e${exponentText[0]}${exponentText.slice(1).padStart(2, "0")}`;
  }
  if (exponent < 0) return sign + trim(`0.${"0".repeat(-exponent - 1)}${digits}`);
  return sign + digits.slice(0, exponent + 1) + trim(`.${digits.slice(exponent + 1)}`);
}
