import type { MethodDescription, ServiceDescription } from "../plan/types.js";
import type { HandlerContext, Route } from "./handlers.js";
import { type Awaitable, iteratorOf, only } from "./messages.js";
import { Metadata } from "./metadata.js";
import { Status, tooLarge } from "./status.js";
import { decodeReceived, type IncomingCall } from "./transport.js";

/** A call, as a server's interceptors see it. The object given to `next` becomes the handler's context. */
export interface ServerCall extends HandlerContext {
  readonly requests: AsyncIterable<object>;
}

/** A handler's context. What most handlers never look at is made only when one does. */
export class ServedCall implements HandlerContext {
  readonly service: ServiceDescription;
  readonly method: MethodDescription;
  readonly deadline: number | undefined;
  readonly peer: string | undefined;
  readonly headers = new Metadata();
  readonly trailers = new Metadata();
  private received: Metadata | undefined;
  private headersSent = false;

  constructor(
    { service, method }: Route,
    private readonly incoming: IncomingCall,
    private readonly maxMessageSize: number,
  ) {
    this.service = service;
    this.method = method;
    this.deadline = incoming.lifetime.deadline;
    this.peer = incoming.peer;
  }

  get metadata(): Metadata {
    return (this.received ??= this.incoming.readMetadata());
  }

  get signal(): AbortSignal {
    return this.incoming.lifetime.signal;
  }

  readonly sendHeaders = (): void => {
    if (this.headersSent) return;
    this.headersSent = true;
    this.incoming.sendHeaders(this.headers);
  };

  /** A plain object, which an interceptor can copy with `...`. */
  forInterceptors(): ServerCall {
    const { service, method, metadata, signal, deadline, peer, headers, trailers, sendHeaders } = this;
    const requests = this.readRequests();
    return { service, method, metadata, signal, deadline, peer, headers, trailers, sendHeaders, requests };
  }

  async *readRequests(): AsyncGenerator<object> {
    const { requests, lifetime } = this.incoming;
    const iterator = iteratorOf(requests);
    for (let next = await lifetime.guard(iterator.next()); !next.done; next = await lifetime.guard(iterator.next())) {
      yield this.decode(next.value);
    }
  }

  readRequest(): Awaitable<object> {
    const { requests } = this.incoming;
    return Array.isArray(requests) && requests.length === 1
      ? this.decode(requests[0])
      : onlyRequest(this.readRequests());
  }

  private decode(bytes: Uint8Array): object {
    if (bytes.length > this.maxMessageSize) throw tooLarge(this.maxMessageSize);
    const { format } = this.incoming;
    // Whoever typed JSON is owed a 400. For bytes that do not parse, gRPC prescribes INTERNAL.
    const status = format.name === "json" ? Status.INVALID_ARGUMENT : Status.INTERNAL;
    return decodeReceived(format, this.method.request, bytes, status);
  }
}

/** gRPC gives UNIMPLEMENTED for the wrong number of messages: the two sides disagree about the method. */
export const onlyRequest = (requests: AsyncIterable<object>): Promise<object> => only(requests, Status.UNIMPLEMENTED);
