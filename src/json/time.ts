import { Fault, quote } from "../format/errors.js";
import { checkDuration, checkTimestamp } from "../format/time-range.js";

/** The parts of a Timestamp or a Duration. */
export type Time = readonly [seconds: number, nanos: number];

const TIMESTAMP =
  /^(\d{4})-(\d\d)-(\d\d)T([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{1,9}))?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/;
const DURATION = /^(-?)(\d+)(?:\.(\d{1,9}))?s$/;

export function formatTimestamp(seconds: number, nanos: number): string {
  checkTimestamp(seconds, nanos);
  return `${new Date(seconds * 1000).toISOString().slice(0, 19)}${formatFraction(nanos)}Z`;
}

export function parseTimestamp(text: string): Time {
  const match = TIMESTAMP.exec(text);
  if (!match)
    throw new Fault("invalid-value", `invalid timestamp ${quote(text)}: expected 1972-01-01T10:00:20.021Z or the like`);
  const [, year, month, day, hour, minute, second, fraction, zoneSign, zoneHour, zoneMinute] = match;
  // Date.UTC would read the years 0 to 99 as 1900 to 1999.
  const date = new Date(0);
  const midnight = date.setUTCFullYear(+year, +month - 1, +day) / 1000;
  if (date.getUTCMonth() !== +month - 1)
    throw new Fault("invalid-value", `invalid timestamp ${quote(text)}: no such day`);
  const zone = zoneSign ? (zoneSign === "-" ? -60 : 60) * (+zoneHour * 60 + +zoneMinute) : 0;
  const seconds = midnight + +hour * 3600 + +minute * 60 + +second - zone;
  checkTimestamp(seconds, 0);
  return [seconds, parseFraction(fraction)];
}

export function formatDuration(seconds: number, nanos: number): string {
  checkDuration(seconds, nanos);
  return `${seconds < 0 || nanos < 0 ? "-" : ""}${Math.abs(seconds)}${formatFraction(Math.abs(nanos))}s`;
}

export function parseDuration(text: string): Time {
  const match = DURATION.exec(text);
  if (!match) throw new Fault("invalid-value", `invalid duration ${quote(text)}: expected 1.5s or the like`);
  const seconds = +match[2];
  const nanos = parseFraction(match[3]);
  checkDuration(seconds, nanos);
  return match[1] ? [0 - seconds, 0 - nanos] : [seconds, nanos];
}

/** 0, 3, 6 or 9 digits, as few as hold the value. */
function formatFraction(nanos: number): string {
  if (nanos === 0) return "";
  return `.${`${nanos}`.padStart(9, "0").slice(0, nanos % 1e6 === 0 ? 3 : nanos % 1e3 === 0 ? 6 : 9)}`;
}

function parseFraction(digits: string | undefined): number {
  return digits ? +digits.padEnd(9, "0") : 0;
}
