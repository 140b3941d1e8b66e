// Decimal digits, four to a store and without a branch for each: lengths vary too much for branches to be predicted.
// Each function may write up to three bytes past the offset that it returns.

const ZEROS = 0x30303030;

/** The digits of a number below 10,000, one a byte, the first lowest. Multiplying and shifting divides by 100 and 10. */
function fourDigits(value: number): number {
  const hundreds = Math.imul(value, 5243) >> 19;
  const pairs = hundreds | ((value - Math.imul(hundreds, 100)) << 16);
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - Math.imul(tens, 10)) << 8);
}

function writeFour(view: DataView, at: number, value: number): number {
  view.setInt32(at, fourDigits(value) | ZEROS, true);
  return at + 4;
}

function writeUpToFour(view: DataView, at: number, value: number): number {
  const digits = fourDigits(value);
  const withLast = digits | 0x01000000;
  const leadingZeroBits = (31 - Math.clz32(withLast & (~withLast + 1))) & 24;
  view.setInt32(at, (digits | ZEROS) >> leadingZeroBits, true);
  return at + 4 - (leadingZeroBits >> 3);
}

/** Writes an unsigned 32-bit integer, and returns where it ends. */
export function writeDigits(view: DataView, at: number, value: number): number {
  return value < 1e4 ? writeUpToFour(view, at, value | 0) : writeManyDigits(view, at, value >>> 0);
}

function writeManyDigits(view: DataView, at: number, value: number): number {
  const upper = (value / 1e4) | 0;
  if (upper < 1e4) at = writeUpToFour(view, at, upper);
  else at = writeFour(view, writeUpToFour(view, at, (upper / 1e4) | 0), upper % 1e4);
  return writeFour(view, at, (value - Math.imul(upper, 1e4)) | 0);
}

/** Writes a number below 10^9 with zeros before it. */
export function writeNineDigits(view: DataView, at: number, value: number): number {
  const upper = ((value | 0) / 1e4) | 0;
  at = writeFour(view, writeUpToFour(view, at, (upper / 1e4) | 0), upper % 1e4);
  return writeFour(view, at, (value | 0) % 1e4);
}
