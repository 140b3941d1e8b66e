import type { Fields } from "../plan/plan.js";
import { halves } from "../wire/int64.js";
import { splitHashKey } from "../wire/map-keys.js";
import { type Output, refit } from "./output.js";

export function keysOf(out: Output, map: unknown): string[] {
  // A `Map` has no keys of this kind, so its entries would vanish without a word.
  const fits = typeof map === "object" && !Array.isArray(map) && !(map instanceof Map);
  return Object.keys((fits ? map : refit(out, map, "map")) as object);
}

// Each of these turns a key into a value for the writer of its type, which refuses or coerces one that stays a string.

export function integerKey(key: string): number | string {
  const value = +key;
  return `${value}` === key ? value : key;
}

export function boolKey(key: string): boolean | string {
  return key === "true" || (key !== "false" && key);
}

export function looseBoolKey(key: string): boolean {
  return key === "true" || key === "1";
}

export function hashKey(key: string): object {
  splitHashKey(key);
  return halves;
}

const LAST_INDEX = 2 ** 32 - 2;

/**
 * Called before a key that may be a number is set. V8 gives an object with the one key 1000 room for 1,500, so a few
 * bytes of input could claim 12 kB, unless the object has once held a huge index.
 */
export function keepSparse(map: Fields, key: number | string): void {
  const index = +key;
  if (index > 63 && index < 2048 && map[index - 1] === undefined && map[LAST_INDEX] === undefined) {
    map[LAST_INDEX] = 0;
    delete map[LAST_INDEX];
  }
}
