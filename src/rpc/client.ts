import { TagwireError } from "../errors.js";
import type { MethodDescription, ServiceDescription } from "../plan/types.js";
import type { Source } from "../stream/chunks.js";
import { Lifetime } from "./lifetime.js";
import { abandon, type Interceptor, intercept, just, lazily, only, pump } from "./messages.js";
import { Metadata, type MetadataInit } from "./metadata.js";
import {
  type AnyService,
  describeService,
  type InputOf,
  type MessageOf,
  pathOf,
  streamsRequests,
  streamsResponses,
} from "./service.js";
import { type Outcome, RpcError, Status } from "./status.js";
import { decodeReceived, type Transport } from "./transport.js";

export interface CallOptions {
  /** Aborting it cancels the call. */
  signal?: AbortSignal;
  /** Milliseconds from now until the call fails. */
  timeout?: number;
  /** When the call fails: a date, or milliseconds since the epoch. With `timeout`, the earlier one counts. */
  deadline?: Date | number;
  metadata?: MetadataInit;
  onHeaders?(headers: Metadata): void;
  /** Called when the server ends the call, well or badly. */
  onTrailers?(trailers: Metadata): void;
}

export interface ClientOptions {
  /** The first is outermost. */
  interceptors?: readonly ClientInterceptor[];
  /** For calls that have no `timeout` or `deadline` of their own. None by default. */
  timeout?: number;
}

/** A call, as a client's interceptors see it. */
export interface ClientCall extends Pick<CallOptions, "signal" | "onHeaders" | "onTrailers"> {
  readonly service: ServiceDescription;
  readonly method: MethodDescription;
  readonly metadata: Metadata;
  /** In milliseconds since the epoch. */
  readonly deadline: number | undefined;
  /** A single request can be read any number of times. */
  readonly requests: AsyncIterable<object>;
}

export type ClientInterceptor = Interceptor<ClientCall>;

type ClientMethod<Method extends MethodDescription> = {
  unary: (request?: InputOf<Method["request"]>, options?: CallOptions) => Promise<MessageOf<Method["response"]>>;
  "server-streaming": (
    request?: InputOf<Method["request"]>,
    options?: CallOptions,
  ) => AsyncIterableIterator<MessageOf<Method["response"]>>;
  "client-streaming": (
    requests: Source<InputOf<Method["request"]>>,
    options?: CallOptions,
  ) => Promise<MessageOf<Method["response"]>>;
  "bidi-streaming": (
    requests: Source<InputOf<Method["request"]>>,
    options?: CallOptions,
  ) => AsyncIterableIterator<MessageOf<Method["response"]>>;
}[Method["kind"]];

/** A function for each method, under its lower-camel name. */
export type Client<Service extends AnyService> = Service extends ServiceDescription
  ? { readonly [Key in keyof Service["methods"]]: ClientMethod<Service["methods"][Key]> }
  : // biome-ignore lint/suspicious/noExplicitAny: only the schema knows whether this is a promise or a stream
    Readonly<Record<string, (request?: object, options?: CallOptions) => any>>;

/**
 * Makes a client for a generated or reflected service. A method that streams responses starts its call when they are
 * first read, and leaving the loop cancels it. A failed call throws an `RpcError`.
 */
export function createClient<Service extends AnyService>(
  anyService: Service,
  transport: Transport,
  { interceptors = [], timeout }: ClientOptions = {},
): Client<Service> {
  const service = describeService(anyService);
  const start = (call: ClientCall): AsyncIterableIterator<object> =>
    interceptors.length === 0
      ? attempt(transport, call)
      : new Responses(call, (whole) => intercept(interceptors, (changed) => attempt(transport, changed, whole))(call));

  const bind = (method: MethodDescription) => {
    const stream = (input?: object, options: CallOptions = {}): AsyncIterableIterator<object> =>
      start({
        service,
        method,
        metadata: new Metadata(options.metadata),
        deadline: deadlineOf(options, timeout),
        signal: options.signal,
        onHeaders: options.onHeaders,
        onTrailers: options.onTrailers,
        requests: streamsRequests(method) ? lazily(() => input as Source<object>) : just(input ?? {}),
      });
    if (streamsResponses(method)) return stream;
    return async (input?: object, options?: CallOptions) => only(stream(input, options), Status.UNIMPLEMENTED);
  };
  const methods = Object.entries(service.methods).map(([key, method]) => [key, bind(method)]);
  return Object.fromEntries(methods);
}

function deadlineOf({ deadline, timeout }: CallOptions, defaultTimeout: number | undefined): number | undefined {
  const wait = timeout ?? (deadline === undefined ? defaultTimeout : undefined) ?? Infinity;
  const earliest = Math.min(Date.now() + Number(wait), Number(deadline ?? Infinity));
  if (Number.isNaN(earliest)) throw new TagwireError("invalid-option", "the timeout or deadline is not a number");
  return earliest === Infinity ? undefined : earliest;
}

/** One trip to the server. Behind interceptors it is part of the `whole` call, which may have several. */
function attempt(transport: Transport, call: ClientCall, whole?: Lifetime): AsyncIterableIterator<object> {
  return new Responses(call, (lifetime) => {
    whole?.onEnd(() => lifetime.ended || lifetime.fail(whole.reason()));
    return exchange(transport, call, lifetime);
  });
}

async function* exchange(transport: Transport, call: ClientCall, lifetime: Lifetime): AsyncGenerator<object> {
  if (lifetime.ended) return;
  const { service, method, metadata } = call;
  const format = transport.$format;
  const fail = (error: unknown): void => lifetime.fail(error);
  // A request that cannot be encoded fails before the server hears of the call.
  const single = streamsRequests(method)
    ? undefined
    : format.encode(method.request, await only(call.requests, Status.INTERNAL));
  if (lifetime.ended) return;

  let outcome: Outcome | undefined;
  const wire = transport.$open({
    path: pathOf(service, method),
    method,
    metadata,
    lifetime,
    onHeaders(headers) {
      try {
        if (!lifetime.ended) call.onHeaders?.(headers);
      } catch (error) {
        fail(error);
      }
    },
    onOutcome: (verdict) => (outcome = verdict),
  });
  if (single) {
    wire.send(single);
    wire.endRequests();
  } else {
    const send = (request: object) => wire.send(format.encode(method.request, request));
    pump(lifetime, call.requests, send)
      .then(() => wire.endRequests())
      .catch(fail);
  }

  try {
    for await (const bytes of wire.responses) yield decodeReceived(format, method.response, bytes, Status.INTERNAL);
  } catch (error) {
    // A failure may cut a message short, and is then the better explanation.
    if (!outcome?.error) throw error;
  }
  if (lifetime.ended) return;
  if (!outcome) throw new RpcError(Status.INTERNAL, "protocol error: the response ended without a status");
  const { error, trailers } = outcome;
  call.onTrailers?.(trailers);
  if (error) throw new RpcError(error.status, error.message, { trailers, details: error.details });
}

const DONE = { done: true, value: undefined } as const;

/** A call's responses. Unlike a generator's, a pending `next` ends at once on abort, deadline or `return`. */
class Responses implements AsyncIterableIterator<object> {
  private lifetime: Lifetime | undefined;
  private source: AsyncIterator<object> | undefined;
  private closed = false;

  constructor(
    private readonly call: ClientCall,
    private readonly open: (lifetime: Lifetime) => AsyncIterable<object>,
  ) {}

  async next(): Promise<IteratorResult<object>> {
    if (this.closed) return DONE;
    const lifetime = (this.lifetime ??= new Lifetime(this.call.deadline, this.call.signal));
    try {
      if (lifetime.ended) throw lifetime.reason();
      this.source ??= this.open(lifetime)[Symbol.asyncIterator]();
      const next = await lifetime.guard(this.source.next());
      if (next.done) this.close();
      return next;
    } catch (error) {
      if (this.closed) return DONE;
      await this.return();
      throw error;
    }
  }

  async return(): Promise<IteratorResult<object>> {
    this.close();
    void abandon(this.source);
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private close(): void {
    this.closed = true;
    this.lifetime?.end();
  }
}
