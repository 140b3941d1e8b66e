const SMALLEST_NORMAL_FLOAT = 2 ** -126;

/** As protoc prints a double: 15 digits where they read back as the same value, otherwise 17. */
export function formatDouble(value: number): string {
  const short = formatDigits(value, 15);
  return Number(short) === value ? short : formatDigits(value, 17);
}

/** As protoc prints a float: 6 digits or 9. It takes reading a subnormal float for a failure, so those get 9. */
export function formatFloat(value: number): string {
  const short = formatDigits(value, 6);
  const readsBack = Math.fround(Number(short)) === value && Math.abs(value) >= SMALLEST_NORMAL_FLOAT;
  return readsBack ? short : formatDigits(value, 9);
}

/** C's `%.*g`. */
function formatDigits(value: number, precision: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${formatDigits(-value, precision)}`;
  if (value === Infinity) return "inf";
  if (value === 0) return "0";
  const [mantissa, power] = roundHalfToEven(value, precision).split("e");
  const digits = mantissa.replace(".", "").replace(/0+$/, "");
  const exponent = Number(power);
  if (exponent < -4 || exponent >= precision)
    return `${withPoint(digits, 1)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  return exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${digits}` : withPoint(digits, exponent + 1);
}

/** `toExponential` rounds an exact half up, where C rounds it to the even digit. */
function roundHalfToEven(value: number, precision: number): string {
  const [longer, power] = value.toExponential(precision).split("e");
  const isHalf = /[02468]5$/.test(longer) && value.toExponential(100).startsWith(longer.padEnd(102, "0"));
  return isHalf ? `${longer.slice(0, -1)}e${power}` : value.toExponential(precision - 1);
}

function withPoint(digits: string, whole: number): string {
  return digits.length > whole ? `${digits.slice(0, whole)}.${digits.slice(whole)}` : digits.padEnd(whole, "0");
}
