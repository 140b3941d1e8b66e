// Helpers for the plain objects that hold members and options by name.
import { hasOwn } from "../plan/fields.js";

/** Options, or any other loosely typed object of protobuf.js's API. */
// biome-ignore lint/suspicious/noExplicitAny: protobuf.js declares these as `any`, and programs rely on it
export type Loose = any;
export type Options = { [k: string]: Loose };

/** `table[key]`, unless it is inherited. */
export function own<Value>(table: { [k: string]: Value } | undefined, key: string | number): Value | undefined {
  // Asking first is the faster order: reading a key that is not there misses V8's caches.
  return table && hasOwn(table, key) ? table[key] : undefined;
}

/** An ordinary object that V8 keeps as a hash table. With `{}`, each new name would cost a new hidden class. */
export const nameTable = (prototype: object = Object.prototype): Options =>
  Object.setPrototypeOf(Object.create(null), prototype);

/** Sets a property that enumeration skips. */
export function defineHidden(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: false, configurable: true });
}

/** A copy of `object` without its undefined members. */
export function compact<Shape extends object>(object: Shape): Shape {
  const result: Partial<Shape> = {};
  for (const key of Object.keys(object) as (keyof Shape)[]) if (object[key] !== undefined) result[key] = object[key];
  return result as Shape;
}

export function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

export const nonEmpty = <Item>(list: Item[] | undefined): Item[] | undefined => (list?.length ? list : undefined);

export function isEmpty(table: object): boolean {
  for (const key in table) if (hasOwn(table, key)) return false;
  return true;
}

/** Deletes the member that holds `value`, trying `key` first. Returns whether there was one. */
export function removeValue(object: Options | undefined, value: unknown, key?: string): boolean {
  if (!object) return false;
  const holds = (name: string | undefined) => name !== undefined && hasOwn(object, name) && object[name] === value;
  const found = holds(key) ? key : Object.keys(object).find(holds);
  return found !== undefined && delete object[found];
}
