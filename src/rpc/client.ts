import { TagwireError } from "../errors.js";
import type { MethodDescription, ServiceDescription } from "../plan/types.js";
import type { Source } from "../stream/chunks.js";
import { Attempt, type ClientCall } from "./attempt.js";
import { Lifetime } from "./lifetime.js";
import { abandon, DONE, type Interceptor, intercept, Just, lazily, only } from "./messages.js";
import { Metadata, type MetadataInit } from "./metadata.js";
import {
  type AnyService,
  describeService,
  type InputOf,
  type MessageOf,
  streamsRequests,
  streamsResponses,
} from "./service.js";
import { Status } from "./status.js";
import type { Transport } from "./transport.js";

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
  if (!transport?.$open)
    throw new TagwireError("invalid-transport", "expected a transport, such as httpTransport(url)");
  const start = (call: ClientCall): AsyncIterableIterator<object> =>
    interceptors.length === 0
      ? attempt(transport, call)
      : new Responses(call, (whole) => intercept(interceptors, (changed) => attempt(transport, changed, whole))(call));

  const bind = (method: MethodDescription) => {
    const callOf = (input: object | undefined, options: CallOptions = {}): ClientCall => ({
      service,
      method,
      metadata: new Metadata(options.metadata),
      deadline: deadlineOf(options, timeout),
      signal: options.signal,
      onHeaders: options.onHeaders,
      onTrailers: options.onTrailers,
      requests: streamsRequests(method) ? lazily(() => input as Source<object>) : new Just(input ?? {}),
    });
    if (streamsResponses(method)) return (input?: object, options?: CallOptions) => start(callOf(input, options));
    return async (input?: object, options?: CallOptions) =>
      await (method.kind === "unary" && interceptors.length === 0
        ? callOnce(transport, callOf(input, options), input ?? {})
        : only(start(callOf(input, options)), Status.UNIMPLEMENTED));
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
    if (streamsRequests(call.method)) return new Attempt(transport, call, lifetime);
    return lazily(async () => new Attempt(transport, call, lifetime, await only(call.requests, Status.INTERNAL)));
  });
}

/** The common case, without the layers that streams and interceptors need. */
async function callOnce(transport: Transport, call: ClientCall, request: object): Promise<object> {
  const lifetime = new Lifetime(call.deadline, call.signal);
  try {
    return await lifetime.guard(only(new Attempt(transport, call, lifetime, request), Status.UNIMPLEMENTED));
  } finally {
    lifetime.end();
  }
}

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
