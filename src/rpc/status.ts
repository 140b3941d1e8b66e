import { TagwireError } from "../errors.js";
import { Metadata, type MetadataInit } from "./metadata.js";

/** The gRPC status codes. */
export const Status = {
  OK: 0,
  CANCELLED: 1,
  UNKNOWN: 2,
  INVALID_ARGUMENT: 3,
  DEADLINE_EXCEEDED: 4,
  NOT_FOUND: 5,
  ALREADY_EXISTS: 6,
  PERMISSION_DENIED: 7,
  RESOURCE_EXHAUSTED: 8,
  FAILED_PRECONDITION: 9,
  ABORTED: 10,
  OUT_OF_RANGE: 11,
  UNIMPLEMENTED: 12,
  INTERNAL: 13,
  UNAVAILABLE: 14,
  DATA_LOSS: 15,
  UNAUTHENTICATED: 16,
} as const;
export type Status = (typeof Status)[keyof typeof Status];

/** An encoded message that says more about a failure, such as a `google.rpc.RetryInfo`. */
export interface ErrorDetail {
  /** The message's full name. */
  readonly type: string;
  readonly value: Uint8Array;
}

export interface RpcErrorOptions {
  trailers?: MetadataInit;
  details?: readonly ErrorDetail[];
  /** Stays on this side of the call. */
  cause?: unknown;
}

/** A failed call. A handler throws one to choose the status and text that its client sees. */
export class RpcError extends TagwireError {
  override name = "RpcError";
  /** The gRPC status code. `code` is its name, such as `"not-found"`. */
  declare readonly status: Status;
  declare readonly trailers: Metadata;
  declare readonly details: readonly ErrorDetail[];

  constructor(status: Status, message?: string, options: RpcErrorOptions = {}) {
    if (!isFailure(status)) throw new TagwireError("invalid-status", `${status} is not a Status from 1 to 16`);
    const code = Object.keys(Status)[status].toLowerCase().replaceAll("_", "-");
    super(code, message || code, options);
    this.status = status;
    this.trailers = new Metadata(options.trailers);
    this.details = options.details ?? [];
  }
}

export function isFailure(status: number): status is Status {
  return Number.isInteger(status) && status > Status.OK && status <= Status.UNAUTHENTICATED;
}

/** How a call ended. */
export interface Outcome {
  readonly error?: RpcError;
  readonly trailers: Metadata;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function tooLarge(limit: number): RpcError {
  return new RpcError(Status.RESOURCE_EXHAUSTED, `the message is over the limit of ${limit} bytes`);
}

/** The peer broke the protocol. */
export function malformed(fault: string, cause?: unknown): RpcError {
  return new RpcError(Status.INTERNAL, `protocol error: ${fault}`, cause === undefined ? {} : { cause });
}

/** The connection failed. */
export function unavailable(fault: string, cause: unknown): RpcError {
  // fetch says only "fetch failed", and keeps the reason one level down.
  const reason = (cause instanceof Error && cause.cause) || cause;
  return new RpcError(Status.UNAVAILABLE, `${fault}: ${messageOf(reason) || messageOf(cause)}`, { cause });
}
