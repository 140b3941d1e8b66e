import type { Fields, MessagePlan } from "../plan/plan.js";
import type { BinaryInput } from "../plan/types.js";
import { settings } from "../wire/settings.js";
import { coerce } from "./coerce.js";
import { decodeWith, toBytes } from "./decoding.js";
import { encodeWith } from "./encoding.js";
import { codecOf } from "./engine.js";

export { messageFactory } from "./message-class.js";

export interface DecodeOptions {
  /** Whether required fields may be missing. */
  partial?: boolean;
  /** By default, types with protoc's defaults keep unknown fields, and others follow `Reader.discardUnknown`. */
  discardUnknown?: boolean;
}

export function toBinary(plan: MessagePlan, message: unknown): Uint8Array {
  return encodeWith(codecOf(plan), message, plan.strict ? undefined : coerce);
}

export function fromBinary(plan: MessagePlan, input: BinaryInput, options?: DecodeOptions): Fields {
  const bytes = toBytes(input);
  const discard = options?.discardUnknown ?? (!plan.strict && settings.discardUnknown);
  return decodeWith(codecOf(plan), bytes, 0, bytes.length, discard, options?.partial);
}
