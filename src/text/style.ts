import { isSet } from "../format/values.js";
import type { FieldPlan, Fields, MapKeyType } from "../plan/plan.js";
import { formatDouble, formatFloat } from "./floats.js";

/** The choices that the text format leaves to a writer. */
export interface TextStyle {
  writes(message: Fields, field: FieldPlan): boolean;
  number(value: number, type: "float" | "double"): string;
  /** The characters to escape, in text that holds one byte a character. */
  readonly escaped: RegExp;
  /** Keys are decimal, `true` or `false`, or strings of one byte a character. */
  compareKeys(a: string, b: string, type: MapKeyType): number;
  /** How many levels of unknown fields are tried as messages before they are written as strings. */
  readonly unknownDepth: number;
}

export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

function compareDecimals(a: string, b: string): number {
  const isNegative = a[0] === "-";
  if (isNegative !== (b[0] === "-")) return isNegative ? -1 : 1;
  return (a.length - b.length || compareText(a, b)) * (isNegative ? -1 : 1);
}

export const PROTOC_STYLE: TextStyle = {
  writes: isSet,
  number: (value, type) => (type === "float" ? formatFloat(Math.fround(value)) : formatDouble(value)),
  escaped: /[^ -~]|["'\\]/g,
  compareKeys: (a, b, type) => (type === "string" || type === "bool" ? compareText(a, b) : compareDecimals(a, b)),
  unknownDepth: 10,
};
