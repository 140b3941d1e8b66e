// The format is specified in docs/rpc.md.
import { bytesOf } from "../../stream/chunks.js";
import { malformed } from "../status.js";
import { readUint32, writeUint32 } from "../uint32.js";

export const SUBPROTOCOL = "tagwire.v1";
export const HEADER_SIZE = 5;
/** The largest payload of a `DATA` frame, and of any frame from a client. */
export const MAX_PAYLOAD_SIZE = 64 * 1024;

export const FrameType = { OPEN: 1, HEADERS: 2, DATA: 3, END: 4, CANCEL: 5, CREDIT: 6, PING: 7, PONG: 8 } as const;
export type FrameType = (typeof FrameType)[keyof typeof FrameType];

export interface Frame {
  readonly type: number;
  readonly id: number;
  readonly payload: Uint8Array;
}

export function encodeFrame(type: FrameType, id: number, payload: Uint8Array = new Uint8Array(0)): Uint8Array {
  const frame = new Uint8Array(HEADER_SIZE + payload.length);
  frame[0] = type;
  writeUint32(frame, 1, id);
  frame.set(payload, HEADER_SIZE);
  return frame;
}

/** Reads one WebSocket message. */
export function decodeFrame(data: unknown): Frame {
  if (typeof data === "string") throw malformed("a frame is text, not binary");
  const bytes = bytesOf(data as Uint8Array);
  if (bytes.length < HEADER_SIZE) throw malformed("a frame is shorter than its header");
  // A copy, because a short view would keep the socket's whole read buffer alive.
  return { type: bytes[0], id: readUint32(bytes, 1), payload: new Uint8Array(bytes.subarray(HEADER_SIZE)) };
}

export const unexpectedFrame = ({ type }: Frame) => malformed(`unexpected frame of type ${type}`);
