import { isLongType } from "../plan/fields.js";
import type { ValueType } from "../plan/plan.js";
import type { Subject } from "./subject.js";

/** Matched in order against the words of a field's name. None is negative, so each suits every type. */
const RANGES: readonly (readonly [RegExp, min: number, max: number])[] = [
  [/\bnanos$/, 0, 0],
  [/\bids?$/, 1000, 99_999],
  [/\bage$/, 18, 80],
  [/\byear$/, 2015, 2025],
  [/\bmonth$/, 1, 12],
  [/\bday$/, 1, 28],
  [/\bhours?$/, 0, 23],
  [/\b(minutes?|seconds?)$/, 0, 59],
  [/\bport$/, 1024, 49_151],
  [/\b(rating|stars|priority|level|version|page|quantity|qty)$/, 1, 5],
  [/\b(count|limit|page size|index|rank|position)$/, 1, 50],
  [/\b(cents|bytes|size)$/, 100, 50_000],
  [/\b(price|amount|cost|total|balance|units)$/, 5, 500],
  [/\b(width|height)$/, 16, 1920],
];

const FRACTION = /\b(ratio|rate|probability|confidence|fraction|opacity|alpha|red|green|blue)$/;
const TIME = /\b(timestamp|time|date|at|created|updated|modified|epoch)( (unix|ms|millis|s|sec|seconds))*$/;
const DURATION = /\b(elapsed|response|wait|run|cpu|total|processing) time\b/;

/** A number for the field called `name`, as words. It fits `type`. */
export function sampleNumber(subject: Subject, name: string, type: ValueType): number {
  const { random, place } = subject;
  const isReal = type === "float" || type === "double";
  if (TIME.test(name) && !DURATION.test(name) && type !== "float") {
    const time = subject.time(name).getTime();
    if (!/\b(ms|millis)$/.test(name)) return Math.min(Math.max(time / 1000, 0), 2 ** 31 - 1);
    if (isReal || isLongType(type)) return Math.max(time, 0);
  }
  const [, min = 1, max = 100] = RANGES.find(([pattern]) => pattern.test(name)) ?? [];
  if (!isReal) return random.integer(min, max);
  if (/\b(lat|latitude)$/.test(name)) return place.latitude;
  if (/\b(lon|lng|longitude)$/.test(name)) return place.longitude;
  return (FRACTION.test(name) ? random.integer(1, 99) : random.integer(min * 100, max * 100)) / 100;
}
