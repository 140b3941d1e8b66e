import Long from "long";
import { halves, splitCoerced } from "../../wire/int64.js";

/** A number, bigint, decimal string or `{low, high}` as a `Long`, wrapped to 64 bits. `undefined` for anything else. */
export function toLong(value: unknown, unsigned: boolean): Long | undefined {
  if (typeof value === "number") {
    return Number.isNaN(value) ? undefined : Long.fromNumber(value, unsigned && value >= 0)[sign(unsigned)]();
  }
  const { low, high } = (value ?? {}) as Partial<Long>;
  const isHalves = typeof low === "number" && typeof high === "number";
  if (typeof value === "string" ? !/^-?\d+$/.test(value) : typeof value !== "bigint" && !isHalves) return undefined;
  splitCoerced(value);
  return new Long(halves.low, halves.high, unsigned);
}

const sign = (unsigned: boolean) => (unsigned ? "toUnsigned" : "toSigned");
