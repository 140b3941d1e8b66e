import { Fault } from "./errors.js";

export type JsonValue = null | boolean | number | string | JsonValue[] | JsonObject;
export type JsonObject = { [key: string]: JsonValue };

/** One level of a JSON value, after `toJSON`. Refuses what `JSON.stringify` would turn into `null` or `{}`. */
export function plainJson(input: unknown): null | boolean | number | string | object {
  const value = typeof (input as Date | undefined)?.toJSON === "function" ? (input as Date).toJSON() : input;
  if (typeof value === "string" || typeof value === "boolean" || value === null || Array.isArray(value)) return value;
  if (Number.isFinite(value)) return value as number;
  const kind =
    typeof value === "number" || value === undefined ? value : Object.prototype.toString.call(value).slice(8, -1);
  if (kind !== "Object") throw new Fault("invalid-value", `not a JSON value: ${kind}`);
  return value as object;
}
