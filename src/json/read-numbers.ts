import { excerpt, Fault, outOfRange, quote } from "../format/errors.js";
import { halves, splitExact } from "../wire/int64.js";
import { CLOSE_ARRAY, isDigit, LETTER_E, MINUS, POINT, POWERS_OF_TEN, QUOTE, ZERO } from "./characters.js";
import type { Scanner } from "./scanner.js";

// Each reader first tries the spelling that writers produce, and leaves everything else, errors too, to a general one.

const NUMERAL = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const DECIMAL = /^-?[1-9]\d{0,19}$/;
const TWO_32 = 0x100000000;

/** Whether a run of digits is the whole token. */
function endsNumber(next: number): boolean {
  return next !== POINT && (next | 0x20) !== LETTER_E;
}

export function readInt32(scanner: Scanner, type: string, unsigned: boolean): number {
  const { bytes } = scanner;
  const negative = scanner.peek() === MINUS;
  const start = negative ? scanner.at + 1 : scanner.at;
  let at = start;
  let value = 0;
  let code = bytes[at];
  for (; isDigit(code); code = bytes[++at]) value = value * 10 + (code - ZERO);
  const isCanonical = at - start === 1 || (at > start && bytes[start] !== ZERO);
  const fits = unsigned ? !negative && value < TWO_32 : value < TWO_32 / 2 + (negative ? 1 : 0);
  if (!isCanonical || !fits || !endsNumber(code)) return parseInt32(scanner.numeral("integer"), type, unsigned);
  scanner.at = at;
  return negative ? -value | 0 : value >>> 0;
}

/** The elements of an array that has some. In a loop of their own, they are stored unboxed. */
export function readInt32List(scanner: Scanner, type: string, unsigned: boolean): number[] {
  const list: number[] = [];
  do list.push(readInt32(scanner, type, unsigned));
  while (scanner.more(CLOSE_ARRAY));
  return list;
}

export function parseInt32(numeral: string, type: string, unsigned: boolean): number {
  const short = +numeral | 0;
  const value = `${short}` === numeral ? short : Number(integerDigits(numeral, type));
  if (value !== (unsigned ? value >>> 0 : value | 0)) throw outOfRange(numeral, type);
  return value;
}

/** Reads a 64-bit integer, quoted or not, exactly into `halves`. */
export function readInt64(scanner: Scanner, type: string, unsigned: boolean): void {
  const { bytes } = scanner;
  const quoted = scanner.peek() === QUOTE;
  let at = quoted ? scanner.at + 1 : scanner.at;
  const negative = bytes[at] === MINUS;
  const start = negative ? ++at : at;
  // The low half is exact because it wraps. `rounded` is off by far less than 2^32, so it settles the high half.
  let low = 0;
  let rounded = 0;
  let code = bytes[at];
  for (; isDigit(code); code = bytes[++at]) {
    low = (Math.imul(low, 10) + code - ZERO) | 0;
    rounded = rounded * 10 + (code - ZERO);
  }
  const high = Math.round((rounded - (low >>> 0)) / TWO_32);
  const isCanonical = at - start === 1 || (at > start && bytes[start] !== ZERO);
  const fits = unsigned ? !negative && high < TWO_32 : high < TWO_32 / 2;
  if (isCanonical && fits && (quoted ? code === QUOTE : endsNumber(code))) {
    halves.low = negative ? -low | 0 : low;
    halves.high = negative ? (~high + (low === 0 ? 1 : 0)) | 0 : high | 0;
    scanner.at = quoted ? at + 1 : at;
  } else parseInt64(scanner.numeral("integer"), type, unsigned);
}

export function parseInt64(numeral: string, type: string, unsigned: boolean): void {
  if (!splitExact(DECIMAL.test(numeral) ? numeral : integerDigits(numeral, type), unsigned))
    throw outOfRange(numeral, type);
}

/** Rewrites any spelling of an integer, such as `1.5e3`, as a sign and at most 20 digits. */
function integerDigits(numeral: string, type: string): string {
  const match = NUMERAL.exec(numeral);
  if (!match) throw new Fault("invalid-value", `invalid integer ${quote(numeral)}`);
  const [, sign, whole, fraction = "", exponent = 0] = match;
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  if (first < 0) return "0";
  const point = whole.length + Number(exponent);
  if (point - first > 20) throw outOfRange(numeral, type);
  if (/[1-9]/.test(digits.slice(Math.max(point, 0))))
    throw new Fault("invalid-value", `not an integer: ${excerpt(numeral)}`);
  return sign + digits.slice(first, point).padEnd(point - first, "0");
}

export function readDouble(scanner: Scanner): number {
  const { bytes } = scanner;
  const negative = scanner.peek() === MINUS;
  const start = negative ? scanner.at + 1 : scanner.at;
  let at = start;
  let digits = 0;
  let code = bytes[at];
  for (; isDigit(code); code = bytes[++at]) digits = digits * 10 + (code - ZERO);
  const point = at;
  if (code === POINT) for (code = bytes[++at]; isDigit(code); code = bytes[++at]) digits = digits * 10 + (code - ZERO);
  const decimals = at === point ? 0 : at - point - 1;
  const isCanonical = point - start === 1 || (point > start && bytes[start] !== ZERO);
  if (!isCanonical || at === point + 1 || !endsNumber(code) || at - start > POWERS_OF_TEN.length) {
    return parseDouble(scanner.numeral("number"));
  }
  scanner.at = at;
  // While both operands are exact, one division rounds correctly.
  const value =
    digits <= Number.MAX_SAFE_INTEGER ? digits / POWERS_OF_TEN[decimals] : Number(scanner.text.slice(start, at));
  return negative ? -value : value;
}

function parseDouble(numeral: string): number {
  const value = Number(numeral);
  if (numeral === "NaN" || numeral === "Infinity" || numeral === "-Infinity") return value;
  if (!NUMERAL.test(numeral)) throw new Fault("invalid-value", `invalid number ${quote(numeral)}`);
  if (!Number.isFinite(value)) throw outOfRange(numeral, "double");
  return value;
}

/** The double as written, once it is known to fit a float. */
export function readFloat(scanner: Scanner): number {
  const value = readDouble(scanner);
  if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) throw outOfRange(`${value}`, "float");
  return value;
}
