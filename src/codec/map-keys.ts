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
