import { DecodeError } from "../errors.js";
import type { FrameSplitter } from "../stream/splitter.js";
import { malformed, RpcError, Status } from "./status.js";

/** The frames in a peer's chunks, with faults in the framing as `RpcError`s. */
export async function* receiveFrames(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  splitter: FrameSplitter,
): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of chunks) for (const frame of splitter.split(chunk)) yield frame;
    splitter.end();
  } catch (cause) {
    if (!(cause instanceof DecodeError)) throw cause;
    if (cause.code !== "message-too-large") throw malformed(cause.message, cause);
    throw new RpcError(Status.RESOURCE_EXHAUSTED, cause.message, { cause });
  }
}
