/** A 64-bit integer as two signed halves: a `Long`, or anything shaped like one. */
export interface LongLike {
  low: number;
  high: number;
  unsigned: boolean;
}

export type LongClass = new (low: number, high: number, unsigned: boolean) => LongLike;

/** Process-wide settings. `configure`, `util` and `Reader` are the public ways to change them. */
export const settings = {
  /** Whether code may be built with `new Function`. What is already built stays as it is. */
  eval: true,
  /** How many levels a message may nest below the outermost one, in every format. */
  recursionLimit: 100,
  /** How many levels definitions may nest in a schema. */
  nestingLimit: 32,
  /** Whether types with protobuf.js's defaults drop unknown fields. */
  discardUnknown: true,
  /** The class of the `"long"` form; `useLong` sets it. Without one, that form is a number, as in protobuf.js. */
  Long: undefined as LongClass | null | undefined,
};
