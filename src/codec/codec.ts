import type { Fields, MessageConstructor, MessagePlan } from "../plan/plan.js";
import type { Output } from "./output.js";

/** The binary functions of one message type. Emitted, interpreted and generated ones call each other freely. */
export interface Codec {
  readonly plan: MessagePlan;
  /** Without arguments, makes a message that has its own lists and maps. */
  ctor: MessageConstructor;
  /**
   * Reads `bytes[pos..end)` into `message`, or into a new one. `depth` is how many more levels may nest.
   * Unless `endTag` is 0, this is a group: it stops after that tag, and leaves the position in `decoding.groupEnd`.
   */
  decode(bytes: Uint8Array, pos: number, end: number, depth: number, message: Fields | null, endTag: number): Fields;
  /** Writes `message` backwards, so that it ends at `pos`, and returns where it starts. Its length is then known. */
  encode(out: Output, pos: number, depth: number, message: unknown): number;
  /** The size of the last message encoded, as a guess at the next. */
  lastSize: number;
  /** For how many more messages strings are not deferred, after one that was not ASCII. */
  pause?: number;
}
