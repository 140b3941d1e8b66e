import { isLongType, isUnsigned } from "../plan/fields.js";
import type { ValueType } from "../plan/plan.js";
import { halves, splitExact } from "../wire/int64.js";

/** Tells whether a value, in any form, is an integer within the type's range. */
export function rangeCheck(type: ValueType): (value: unknown) => boolean {
  const unsigned = isUnsigned(type);
  if (isLongType(type)) return (value) => splitExact(value, unsigned);
  return (value) => splitExact(value, unsigned) && halves.high === (unsigned ? 0 : halves.low >> 31);
}
