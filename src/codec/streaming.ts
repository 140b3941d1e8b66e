import { DecodeError } from "../errors.js";
import type { Fields, MessagePlan } from "../plan/plan.js";
import type { BinaryInput } from "../plan/types.js";
import { asNativeError } from "../wire/native-errors.js";
import { ProtocolError } from "../wire/protocol-error.js";
import { Reader, truncated } from "../wire/reader.js";
import { settings } from "../wire/settings.js";
import { adopt, Writer } from "../wire/writer.js";
import { toBinary } from "./binary.js";
import { decodeWith, toBytes } from "./decoding.js";
import { codecOf } from "./engine.js";
import { readVarint } from "./read.js";

// protobuf.js's calls, which go through a `Reader` or a `Writer`.

export function encodeTo(plan: MessagePlan, message: unknown, writer?: Writer): Writer {
  const bytes = toBinary(plan, message);
  return writer ? writer.raw(bytes) : adopt(bytes);
}

export function encodeDelimitedTo(plan: MessagePlan, message: unknown, writer?: Writer): Writer {
  return (writer || Writer.create()).bytes(toBinary(plan, message));
}

/** Reads the rest of the input, or `length` bytes of it. */
export function decodeFrom(plan: MessagePlan, input: Reader | BinaryInput, length?: number): Fields {
  const reader = input instanceof Reader ? input : undefined;
  const bytes = reader ? reader.buf : toBytes(input as BinaryInput);
  const start = reader ? reader.pos : 0;
  const limit = reader ? Math.min(reader.len, bytes.length) : bytes.length;
  const end = typeof length === "number" ? start + (length >>> 0) : limit;
  if (end > limit || start > end) throw truncated(start, end - start, limit);
  const discard = !plan.strict && (reader ?? settings).discardUnknown;
  try {
    const message = decodeWith(codecOf(plan), bytes, start, end, discard);
    if (reader) reader.pos = end;
    return message;
  } catch (error) {
    // protobuf.js has read the whole message by the time it misses a required field.
    if (reader && error instanceof ProtocolError) reader.pos = end;
    throw asNativeError(placeAfterTag(error, bytes));
  }
}

/** protobuf.js reports a bad wire type where its tag ends, and programs match that message whole. */
function placeAfterTag(error: unknown, bytes: Uint8Array): unknown {
  const reason = error instanceof DecodeError && /^invalid wire type \d/.exec(error.message);
  return reason ? new DecodeError(error.code, reason[0], error.path, readVarint(bytes, error.offset)) : error;
}
