import { Fault } from "./errors.js";

/** 0001-01-01T00:00:00Z and 9999-12-31T23:59:59Z. */
const FIRST_SECOND = -62135596800;
const LAST_SECOND = 253402300799;
/** 10,000 years. */
const LONGEST_DURATION = 315576000000;
const LAST_NANO = 999999999;

export function checkTimestamp(seconds: number, nanos: number): void {
  if (seconds < FIRST_SECOND || seconds > LAST_SECOND || nanos < 0 || nanos > LAST_NANO) {
    throw new Fault("out-of-range", `timestamp out of range: ${seconds} seconds, ${nanos} nanos`);
  }
}

export function checkDuration(seconds: number, nanos: number): void {
  if (Math.abs(seconds) > LONGEST_DURATION || Math.abs(nanos) > LAST_NANO) {
    throw new Fault("out-of-range", `duration out of range: ${seconds} seconds, ${nanos} nanos`);
  }
  if (seconds * nanos < 0) throw new Fault("invalid-value", "a duration's seconds and nanos must have the same sign");
}
