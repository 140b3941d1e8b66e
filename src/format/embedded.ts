// The binary codec at work inside another format: for the contents of an `Any`, and for extensions that a type does not know.

import { fromBinary, toBinary } from "../codec/binary.js";
import { TagwireError } from "../errors.js";
import type { Fields, MessagePlan } from "../plan/plan.js";
import { Fault } from "./errors.js";

function asFault(error: unknown): unknown {
  return error instanceof TagwireError ? new Fault(error.code, `in embedded bytes: ${error.message}`) : error;
}

export function encodeEmbedded(plan: MessagePlan, message: object): Uint8Array {
  try {
    return toBinary(plan, message);
  } catch (error) {
    throw asFault(error);
  }
}

/** Required fields are left for the caller to check. */
export function decodeEmbedded(plan: MessagePlan, bytes: Uint8Array): Fields {
  try {
    return fromBinary(plan, bytes, { partial: true });
  } catch (error) {
    throw asFault(error);
  }
}
