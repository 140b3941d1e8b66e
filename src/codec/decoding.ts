import { DecodeError } from "../errors.js";
import type { Fields, MessagePlan } from "../plan/plan.js";
import type { BinaryInput } from "../plan/types.js";
import { settings } from "../wire/settings.js";
import type { Codec } from "./codec.js";
import { Fault } from "./fault.js";

/** What the functions of one decoding share. */
export const decoding = {
  /** Where the group that was just read ends. */
  groupEnd: 0,
  discardUnknown: false,
  /** Set once a message lacks a required field, which a later part of the input may yet supply. */
  audit: undefined as ((plan: MessagePlan, message: Fields, end: number) => void) | undefined,
  /** Where the text that short strings are cut from ends in the input. */
  windowEnd: 0,
  /** The input that cached views refer to. */
  viewed: undefined as Uint8Array | undefined,
  buffer: undefined as ArrayBufferLike | undefined,
};

export function toBytes(input: BinaryInput): Uint8Array {
  if (input instanceof Uint8Array) return input;
  // The tag also recognises what another realm made.
  const kind = Object.prototype.toString.call(input);
  if (kind === "[object Uint8Array]") return input as unknown as Uint8Array;
  if (/ (Array|(Shared)?ArrayBuffer)]/.test(kind)) return new Uint8Array(input);
  throw new DecodeError("not-bytes", `illegal buffer: expected bytes, got ${kind}`, "", 0);
}

/** Decodes `bytes[start..end)`. With `partial`, required fields may be missing. */
export function decodeWith(
  codec: Codec,
  bytes: Uint8Array,
  start: number,
  end: number,
  discardUnknown: boolean,
  partial?: boolean,
): Fields {
  // A user's constructor may itself decode.
  const outerDiscard = decoding.discardUnknown;
  const outerAudit = decoding.audit;
  decoding.discardUnknown = discardUnknown;
  decoding.audit = decoding.viewed = undefined as typeof outerAudit & undefined;
  decoding.windowEnd = 0;
  try {
    const message = codec.decode(bytes, start, end, settings.readerLimit ?? settings.recursionLimit, null, 0);
    if (!partial) (decoding.audit as typeof outerAudit)?.(codec.plan, message, end);
    return message;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new DecodeError(error.code, error.reason, codec.plan.fullName + error.path, error.offset);
  } finally {
    decoding.discardUnknown = outerDiscard;
    decoding.audit = outerAudit;
    decoding.windowEnd = 0;
    decoding.viewed = decoding.buffer = undefined;
  }
}
