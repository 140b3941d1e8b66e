import type { ValueType } from "../plan/plan.js";
import { misfit } from "./fault.js";

export type Expected = ValueType | "list" | "map";

/** Turns a value that does not fit into one that does, or throws. */
export type Coerce = (value: unknown, expected: Expected) => unknown;

/** Memory that a message is written into, from `top` downwards. */
export interface Output extends DataView {
  /** The same memory. */
  bytes: Uint8Array;
  /** The same as `buffer`, which is slow to read. */
  memory: ArrayBufferLike;
  top: number;
  /** How many bytes did not fit; -1 while no message is being written. */
  lost: number;
  /** Strings that have been left a gap, while that is being tried. */
  deferred: { texts: string[]; starts: number[]; count: number } | undefined;
  /** Without it, a value that does not fit its field is an error. */
  coerce: Coerce | undefined;
}

/** A writer needs this much room: for a number, for the bytes that wide stores spill below it, and for a tag. */
export const HEADROOM = 24;

/**
 * Called in place of a write of `size` bytes for which there is no room. The rest of the message overwrites what is
 * there, which tells its size for a second try. That is much cheaper than throwing, or than a buffer that can move.
 */
export function overflow(out: Output, pos: number, size: number): number {
  out.lost += out.top - pos + size + HEADROOM;
  return out.top;
}

/** Called with a value that is not of the expected kind. */
export function refit(out: Output, value: unknown, expected: Expected): unknown {
  if (out.coerce) return out.coerce(value, expected);
  throw misfit(value, expected);
}
