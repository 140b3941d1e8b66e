import { isUtf8 } from "node:buffer";
import type { EnumPlan, ValueType } from "../../plan/plan.js";
import { formatFloat } from "../../text/floats.js";
import { Reader } from "../../wire/reader.js";
import { count } from "../terminal.js";
import { WireType } from "./records.js";

/** Whether bytes are UTF-8 without control characters, other than tabs and line ends. */
export function isText(bytes: Buffer): boolean {
  return bytes.every((byte) => byte >= 0x20 || byte === 0x09 || byte === 0x0a || byte === 0x0d) && isUtf8(bytes);
}

/** Quoted, and cut after `width` bytes. */
export function showText(bytes: Buffer, width: number): string {
  if (bytes.length <= width) return JSON.stringify(bytes.toString());
  const head = bytes.toString("utf8", 0, width).replace(/\ufffd$/, "");
  return `${JSON.stringify(head)}… (${count(bytes.length, "byte")})`;
}

export function showBytes(bytes: Buffer, width: number): string {
  const shown = bytes.subarray(0, width / 3);
  return `${spacedHex(shown)}${shown.length < bytes.length ? "…" : ""} (${count(bytes.length, "byte")})`.trimStart();
}

export const spacedHex = (bytes: Buffer): string => bytes.toString("hex").replace(/..(?!$)/g, "$& ");

export type NumericType = Exclude<ValueType, "string" | "bytes" | "message">;

export function showNumber(bytes: Buffer, type: NumericType, names?: EnumPlan): string {
  const value = new Reader(bytes)[type === "enum" ? "int32" : type]();
  const name = names?.values.find(({ number }) => number === value)?.name;
  if (name) return `${name} (${value})`;
  if (Object.is(value, -0)) return "-0";
  return type === "float" ? formatFloat(value as number) : `${value}`;
}

/** A number whose type is not known: unsigned, with the other reading that is likely. */
export function guessNumber(bytes: Buffer, wireType: number): string {
  if (wireType === WireType.varint) {
    const signed = showNumber(bytes, "int64");
    return signed.startsWith("-") ? `${showNumber(bytes, "uint64")} (int64 ${signed})` : signed;
  }
  const [integer, real] =
    wireType === WireType.i64 ? (["fixed64", "double"] as const) : (["fixed32", "float"] as const);
  return `${showNumber(bytes, integer)} (${real} ${showNumber(bytes, real)})`;
}
