import { TagwireError } from "../errors.js";
import type { MessageType } from "../plan/types.js";
import { Random } from "./random.js";
import { Sampler } from "./sampler.js";

export interface MockOptions {
  /** The same seed gives the same samples. A random one by default. */
  seed?: number | string;
  /** What dates are near: the present by default, but with a `seed` a fixed day, so that samples repeat. */
  now?: Date | number;
}

const SEEDED_NOW = /* @__PURE__ */ Date.UTC(2026, 11, 1);

/** Options with their defaults filled in. */
export function settle({ seed, now }: MockOptions): { seed: number | string; now: number } {
  const time = Number(now ?? (seed === undefined ? Date.now() : SEEDED_NOW));
  const year = new Date(time).getUTCFullYear();
  if (!(year >= 100 && year < 9999))
    throw new TagwireError("invalid-option", "now must be a date in the years 100 to 9998");
  return { seed: seed ?? Math.random(), now: time };
}

/** A valid, plausible message of any type. Throws `no-sample` for a type whose required fields never end. */
export function mock<T extends object, Init extends object>(type: MessageType<T, Init>, options: MockOptions = {}): T {
  const { seed, now } = settle(options);
  // The codec gives each value the form that the type decodes to: classes, bigints or Longs, map keys.
  return type.fromBinary(type.toBinary(new Sampler(new Random(seed), now).sample(type.$plan) as Init));
}
