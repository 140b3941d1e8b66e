import { TagwireError } from "../errors.js";
import { checkDuration, checkTimestamp } from "../format/time-range.js";
import { halves, joinNumber, splitExact } from "../wire/int64.js";

/** A Timestamp or a Duration, with its seconds in any 64-bit form. */
export interface TimeLike {
  readonly seconds?: bigint | number | string | { low: number; high: number } | null;
  readonly nanos?: number | null;
}

/** What any message takes as a Timestamp or a Duration. */
export interface Time {
  seconds: bigint;
  nanos: number;
}

function partsOf({ seconds, nanos }: TimeLike): [seconds: number, nanos: number] {
  if (!splitExact(seconds ?? 0, false) || !Number.isInteger(nanos ?? 0)) {
    throw new TagwireError("invalid-value", `seconds and nanos must be integers: ${seconds}, ${nanos}`);
  }
  return [joinNumber(halves.low, halves.high, false), nanos ?? 0];
}

/** Throws for an invalid date, and for one outside the years 1 to 9999. */
export function timestampFromDate(date: Date): Time {
  const millis = date.getTime();
  if (Number.isNaN(millis)) throw new TagwireError("invalid-value", "invalid date");
  // Nanos count forwards, also before 1970.
  const seconds = Math.floor(millis / 1000);
  const nanos = (millis - seconds * 1000) * 1e6;
  checkTimestamp(seconds, nanos);
  return { seconds: BigInt(seconds), nanos };
}

/** Rounds down to a whole millisecond. Throws for an invalid timestamp. */
export function timestampToDate(timestamp: TimeLike): Date {
  const [seconds, nanos] = partsOf(timestamp);
  checkTimestamp(seconds, nanos);
  return new Date(seconds * 1000 + Math.floor(nanos / 1e6));
}

/** Keeps a fraction, to the nearest nanosecond. Throws beyond 10,000 years. */
export function durationFromMillis(millis: number): Time {
  if (!Number.isFinite(millis)) throw new TagwireError("invalid-value", `invalid duration: ${millis} milliseconds`);
  const roundedNanos = Math.round((millis % 1000) * 1e6);
  const seconds = (millis - (millis % 1000)) / 1000 + Math.trunc(roundedNanos / 1e9);
  const nanos = (roundedNanos % 1e9) | 0;
  checkDuration(seconds, nanos);
  return { seconds: BigInt(seconds), nanos };
}

/** With a fraction where the duration has one. Throws for an invalid duration. */
export function durationToMillis(duration: TimeLike): number {
  const [seconds, nanos] = partsOf(duration);
  checkDuration(seconds, nanos);
  return seconds * 1000 + nanos / 1e6;
}
