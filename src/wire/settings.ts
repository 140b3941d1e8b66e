/** Process-wide settings. `configure`, `util` and `Reader` are the public ways to change them. */
export const settings = {
  /** Whether code may be built with `new Function`. What is already built stays as it is. */
  eval: true,
  /** How many levels a message may nest below the outermost one, in every format. */
  recursionLimit: 100,
  /** Whether types with protobuf.js's defaults drop unknown fields. */
  discardUnknown: true,
};
