// A message's values live in an array, at their field number less one. From the pivot on, they are in an object at the
// array's end. A child message is its own array, and a map is an array of [key, value] pairs.
import { TagwireError } from "../../errors.js";
import { settings } from "../../wire/settings.js";

type Overflow = Record<number, unknown>;

const isOverflow = (value: unknown): value is Overflow =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);

/** The pivot of an array that may come from another version of the schema. */
export function pivotOf(array: readonly unknown[], usual: number): number {
  return isOverflow(array[array.length - 1]) ? array.length : Math.max(usual, array.length + 1);
}

export function readSlot(array: readonly unknown[], pivot: number, number: number): unknown {
  return number < pivot ? array[number - 1] : (array[pivot - 1] as Overflow | undefined)?.[number];
}

export function writeSlot(array: unknown[], pivot: number, number: number, value: unknown): void {
  if (number < pivot) array[number - 1] = value;
  else ((array[pivot - 1] ??= {}) as Overflow)[number] = value;
}

/** The depth of a child. Throws past the limit, which is also where a message that contains itself ends. */
export function deeper(depth: number, levelsPerMessage = 1): number {
  if (depth < (settings.recursionLimit + 1) * levelsPerMessage) return depth + 1;
  throw new TagwireError("too-deep", `messages nest more than ${settings.recursionLimit} levels deep`);
}

/** An overflow object, a map, an entry and the value's array. */
const LEVELS_PER_MESSAGE = 4;

export function copyOf<T>(value: T, depth = 0): T {
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value as unknown as Uint8Array) as T;
  const below = deeper(depth, LEVELS_PER_MESSAGE);
  const copy = (item: unknown): unknown => copyOf(item, below);
  if (Array.isArray(value)) return value.map(copy) as T;
  return Object.fromEntries(Object.entries(value).map(([number, item]) => [number, copy(item)])) as T;
}

/** Every value of an array or overflow object, by index. */
export function slotsOf(value: object): Map<number, unknown> {
  const slots = new Map<number, unknown>();
  const last = Array.isArray(value) ? value[value.length - 1] : undefined;
  for (const [index, item] of Object.entries(value)) if (item != null && !isOverflow(item)) slots.set(+index, item);
  if (isOverflow(last))
    for (const [number, item] of Object.entries(last)) if (item != null) slots.set(+number - 1, item);
  return slots;
}

export function sameValue(a: unknown, b: unknown, depth = 0): boolean {
  if (a == null || b == null) return a == null && b == null;
  if ((typeof a === "object") !== (typeof b === "object")) return false;
  // biome-ignore lint/suspicious/noDoubleEquals: 1 and true are one bool, and "1" and 1 are one int64
  if (typeof a !== "object" || typeof b !== "object") return a == b || Object.is(a, b);
  if (ArrayBuffer.isView(a) || ArrayBuffer.isView(b)) {
    const [left, right] = [a, b] as Uint8Array[];
    return left.length === right.length && left.every((byte, index) => byte === right[index]);
  }
  const below = deeper(depth, LEVELS_PER_MESSAGE);
  const [left, right] = [slotsOf(a), slotsOf(b)];
  return left.size === right.size && [...left].every(([index, item]) => sameValue(item, right.get(index), below));
}
