import { checkDepth } from "../format/errors.js";
import { planOf } from "../format/plan-of.js";
import { parseUnknown, unknownsOf } from "../format/unknown-fields.js";
import { checkedKey, checkedList, checkedMap, checkedMessage, checkedScalar, isSet } from "../format/values.js";
import type { FieldPlan, Fields, MessagePlan } from "../plan/plan.js";
import type { MessageType } from "../plan/types.js";

/**
 * Whether two messages have the same fields set, to the same values, in whatever form those are given. NaN equals NaN,
 * and 0 differs from -0. Unknown fields and the contents of an `Any` are compared as bytes.
 */
export function equals<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  a: NoInfer<T | Init> | null | undefined,
  b: NoInfer<T | Init> | null | undefined,
): boolean {
  return a == null || b == null ? a == null && b == null : sameMessage(planOf(type), a, b, 0);
}

function sameMessage(plan: MessagePlan, first: unknown, second: unknown, depth: number): boolean {
  checkDepth(depth);
  const a = checkedMessage(first);
  const b = checkedMessage(second);
  for (const field of plan.fields) {
    const set = isSet(a, field);
    if (set !== isSet(b, field)) return false;
    if (set && !sameField(field, a[field.property], b[field.property], plan.strict, depth)) return false;
  }
  return sameLists(sortedUnknowns(plan, a), sortedUnknowns(plan, b), sameBytes);
}

function sameField(field: FieldPlan, a: unknown, b: unknown, strict: boolean, depth: number): boolean {
  const same = (x: unknown, y: unknown): boolean =>
    field.message
      ? sameMessage(field.message, x, y, depth + 1)
      : sameScalar(field, checkedScalar(field, x, strict), checkedScalar(field, y, strict));
  if (field.shape === "singular") return same(a, b);
  if (field.shape === "list") return sameLists(checkedList(a), checkedList(b), same);
  const [first, second] = [a, b].map((map) => entriesOf(field, checkedMap(map), strict));
  return (
    first.size === second.size && [...first].every(([key, value]) => second.has(key) && same(value, second.get(key)))
  );
}

function entriesOf(field: FieldPlan, map: Fields, strict: boolean): Map<string, unknown> {
  return new Map(Object.keys(map).map((key) => [checkedKey(field, key, strict), map[key]]));
}

function sameScalar({ type }: FieldPlan, a: unknown, b: unknown): boolean {
  if (type === "bytes") return sameBytes(a as Uint8Array, b as Uint8Array);
  return type === "float" ? Object.is(Math.fround(a as number), Math.fround(b as number)) : Object.is(a, b);
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

function sameLists<Value>(a: ArrayLike<Value>, b: ArrayLike<Value>, same: (x: Value, y: Value) => boolean): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!same(a[i], b[i])) return false;
  return true;
}

/** The order of fields with different numbers means nothing. */
function sortedUnknowns(plan: MessagePlan, message: Fields): Uint8Array[] {
  return unknownsOf(message)
    .map((entry) => ({ entry, number: parseUnknown(plan, entry)?.number ?? 0 }))
    .sort((a, b) => a.number - b.number)
    .map(({ entry }) => entry);
}
