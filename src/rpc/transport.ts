import { TagwireError } from "../errors.js";
import type { MessageType, MethodDescription } from "../plan/types.js";
import type { Lifetime } from "./lifetime.js";
import type { Metadata } from "./metadata.js";
import { type Outcome, RpcError, Status } from "./status.js";

/** How messages become bytes. */
export interface MessageFormat {
  /** As in content types. */
  readonly name: "proto" | "json";
  encode(type: MessageType, message: object): Uint8Array;
  decode(type: MessageType, bytes: Uint8Array): object;
}

export const binaryFormat: MessageFormat = {
  name: "proto",
  encode: (type, message) => type.toBinary(message),
  decode: (type, bytes) => type.fromBinary(bytes),
};

/** Decodes what a peer sent, and fails with `status` if it is not a valid message. */
export function decodeReceived(format: MessageFormat, type: MessageType, bytes: Uint8Array, status: Status): object {
  try {
    return format.decode(type, bytes);
  } catch (cause) {
    if (!(cause instanceof TagwireError)) throw cause;
    throw new RpcError(status, `invalid ${type.$plan.fullName}: ${cause.message}`, { cause });
  }
}

/** Carries a client's calls. Its members are not public. */
export interface Transport {
  readonly $format: MessageFormat;
  $open(call: OutgoingCall): Exchange;
}

export interface TransportOptions {
  /** The most bytes that one response may have. 64 MiB by default. */
  maxMessageSize?: number;
}

export const transportClosed = (): RpcError => new RpcError(Status.CANCELLED, "the transport is closed");

/** A call, as the client hands it to a transport. When `lifetime` ends, the transport lets go of it. */
export interface OutgoingCall {
  readonly path: string;
  readonly method: MethodDescription;
  readonly metadata: Metadata;
  readonly lifetime: Lifetime;
  /** Missing if nobody listens. */
  readonly onHeaders: ((headers: Metadata) => void) | undefined;
  /** Gives the server's verdict, before `responses` ends. */
  onOutcome(outcome: Outcome): void;
}

/** A transport's side of an outgoing call. */
export interface Exchange {
  /** Returns a promise if the sender must wait. */
  send(request: Uint8Array): Promise<void> | undefined;
  endRequests(): void;
  /** Throws only if the transport fails. */
  readonly responses: AsyncIterable<Uint8Array>;
}

/** A call, as a transport hands it to the server. */
export interface IncomingCall extends Responder {
  readonly path: string;
  readMetadata(): Metadata;
  /** The transport cancels it when the client goes away. */
  readonly lifetime: Lifetime;
  readonly format: MessageFormat;
  readonly peer?: string;
  /** Equal for the calls on one connection, where that is known. */
  readonly connection?: unknown;
  readonly requests: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

export interface Responder {
  /** Called at most once, first. A call that fails early may skip it. */
  sendHeaders(headers: Metadata): void;
  /** Returns a promise if the sender must wait. */
  send(response: Uint8Array): Promise<void> | undefined;
  /** Called once, last, even if the client has gone. */
  finish(outcome: Outcome): void;
}

export const addressOf = (host: string, port: number | undefined): string =>
  host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;

/** The address of the other end of a Node socket. */
export const peerOf = ({ remoteAddress, remotePort }: { remoteAddress?: string; remotePort?: number }) =>
  remoteAddress === undefined ? undefined : addressOf(remoteAddress, remotePort);
