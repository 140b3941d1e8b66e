import type { MethodDescription, ServiceDescription } from "../plan/types.js";
import type { Lifetime } from "./lifetime.js";
import { abandon, DONE, pump } from "./messages.js";
import type { Metadata } from "./metadata.js";
import { pathOf } from "./service.js";
import { malformed, type Outcome, RpcError, Status } from "./status.js";
import { decodeReceived, type Transport } from "./transport.js";

/** A call, as a client's interceptors see it. */
export interface ClientCall {
  readonly service: ServiceDescription;
  readonly method: MethodDescription;
  readonly metadata: Metadata;
  /** In milliseconds since the epoch. */
  readonly deadline: number | undefined;
  readonly signal?: AbortSignal | undefined;
  /** A single request can be read any number of times. */
  readonly requests: AsyncIterable<object>;
  readonly onHeaders?: ((headers: Metadata) => void) | undefined;
  readonly onTrailers?: ((trailers: Metadata) => void) | undefined;
}

/** One trip to the server, and its responses. Not a generator, whose promises would slow a small call down. */
export class Attempt implements AsyncIterableIterator<object> {
  private readonly responses: AsyncIterator<Uint8Array>;
  private outcome: Outcome | undefined;

  /** Starts the call with its one `request`, or without one, with the stream of `call.requests`. */
  constructor(
    private readonly transport: Transport,
    private readonly call: ClientCall,
    private readonly lifetime: Lifetime,
    request?: object,
  ) {
    if (lifetime.ended) throw lifetime.reason();
    const { service, method, metadata } = call;
    // A request that cannot be encoded fails before the server hears of the call.
    const single = request === undefined ? undefined : transport.$format.encode(method.request, request);
    const wire = transport.$open({
      path: pathOf(service, method),
      method,
      metadata,
      lifetime,
      onHeaders: call.onHeaders && ((headers) => this.announce(headers)),
      onOutcome: (outcome) => (this.outcome = outcome),
    });
    this.responses = wire.responses[Symbol.asyncIterator]();
    if (single) {
      wire.send(single);
      wire.endRequests();
    } else {
      pump(lifetime, call.requests, (each) => wire.send(transport.$format.encode(method.request, each)))
        .then(() => wire.endRequests())
        .catch((error) => lifetime.fail(error));
    }
  }

  async next(): Promise<IteratorResult<object>> {
    try {
      const { done, value } = await this.responses.next();
      const type = this.call.method.response;
      if (!done) return { done: false, value: decodeReceived(this.transport.$format, type, value, Status.INTERNAL) };
    } catch (error) {
      // A failure may cut a message short, and is then the better explanation.
      if (!this.outcome?.error) throw error;
    }
    if (!this.lifetime.ended) this.conclude();
    return DONE;
  }

  async return(): Promise<IteratorResult<object>> {
    void abandon(this.responses);
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private announce(headers: Metadata): void {
    try {
      if (!this.lifetime.ended) this.call.onHeaders?.(headers);
    } catch (error) {
      this.lifetime.fail(error);
    }
  }

  private conclude(): void {
    if (!this.outcome) throw malformed("the response ended without a status");
    const { error, trailers } = this.outcome;
    this.call.onTrailers?.(trailers);
    if (error) throw new RpcError(error.status, error.message, { trailers, details: error.details });
  }
}
