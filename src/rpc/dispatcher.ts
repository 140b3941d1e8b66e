import { TagwireError } from "../errors.js";
import type { Source } from "../stream/chunks.js";
import { limitOf } from "../stream/limit.js";
import type { HandlerContext, Implementation, Route } from "./handlers.js";
import { type Awaitable, type Interceptor, intercept, lazily, only, pump } from "./messages.js";
import { Metadata } from "./metadata.js";
import { onlyRequest, ServedCall, type ServerCall } from "./served-call.js";
import { streamsRequests, streamsResponses } from "./service.js";
import { type Outcome, RpcError, Status } from "./status.js";
import type { IncomingCall } from "./transport.js";

export type ServerInterceptor = Interceptor<ServerCall>;

export interface ServerOptions {
  /** The most bytes that one request may have, after decompression. 4 MiB by default. */
  maxMessageSize?: number;
  /** The most calls that one connection may have open. 1,024 by default. */
  maxCallsPerConnection?: number;
  /** The first is outermost. */
  interceptors?: readonly ServerInterceptor[];
  /** Gets each exception that is not an `RpcError`, of which the client sees only `INTERNAL`. Logs it by default. */
  onError?(error: unknown, context: HandlerContext): void;
}

export type Implementations = Implementation | readonly Implementation[];

/** Peers drop a call, or its whole connection, when a header is too long. */
const MAX_STATUS_MESSAGE_LENGTH = 1024;

/** The server's half of every transport: routes a call to its handler, and sees it through to a status. */
export class Dispatcher {
  readonly routes = new Map<string, Route>();
  readonly maxMessageSize: number;
  readonly maxCallsPerConnection: number;
  private readonly openCalls = new Map<unknown, number>();

  constructor(
    services: Implementations,
    private readonly options: ServerOptions,
  ) {
    this.maxMessageSize = limitOf(options, "maxMessageSize", 4 * 1024 * 1024);
    this.maxCallsPerConnection = limitOf(options, "maxCallsPerConnection", 1024);
    for (const implementation of [services].flat()) {
      if (!implementation?.$routes) throw new TagwireError("invalid-service", "expected the result of implement()");
      for (const route of implementation.$routes) {
        if (this.routes.has(route.path)) throw new TagwireError("invalid-service", `${route.path} is served twice`);
        this.routes.set(route.path, route);
      }
    }
  }

  /** Never rejects. */
  async serve(incoming: IncomingCall): Promise<void> {
    const route = this.routes.get(incoming.path);
    if (!route) return refuse(incoming, notImplemented(incoming.path));
    if (!this.admit(incoming)) {
      const fault = `the connection has reached its limit of ${this.maxCallsPerConnection} open calls`;
      return refuse(incoming, new RpcError(Status.RESOURCE_EXHAUSTED, fault));
    }
    const call = new ServedCall(route, incoming, this.maxMessageSize);
    let error: RpcError | undefined;
    try {
      await this.respond(route, call, incoming);
    } catch (thrown) {
      error = this.disclose(thrown, call);
    }
    try {
      // gRPC clients may retry a failure only if no headers came before it.
      if (!error || [...call.headers].length > 0) call.sendHeaders();
      incoming.finish(outcomeOf(call, error));
    } catch (thrown) {
      // The transport would not take the handler's headers or trailers.
      incoming.finish({ error: this.disclose(thrown, call), trailers: new Metadata() });
    }
    incoming.lifetime.end();
  }

  private admit({ connection, lifetime }: IncomingCall): boolean {
    if (connection === undefined) return true;
    const open = this.openCalls.get(connection) ?? 0;
    if (open >= this.maxCallsPerConnection) return false;
    this.openCalls.set(connection, open + 1);
    lifetime.onEnd(() => {
      const left = (this.openCalls.get(connection) as number) - 1;
      if (left === 0) this.openCalls.delete(connection);
      else this.openCalls.set(connection, left);
    });
    return true;
  }

  private async respond(route: Route, call: ServedCall, incoming: IncomingCall): Promise<void> {
    const { lifetime, format } = incoming;
    if (lifetime.ended) throw lifetime.reason();
    const send = (response: object): Promise<void> | undefined => {
      const bytes = format.encode(route.method.response, response);
      call.sendHeaders();
      return incoming.send(bytes);
    };
    const intercepted = this.options.interceptors?.length
      ? intercepting(this.options.interceptors, route, call)
      : undefined;
    const read = () => (streamsRequests(route.method) ? call.readRequests() : call.readRequest());
    if (streamsResponses(route.method)) {
      return pump(lifetime, intercepted ?? lazily(() => invoke(route, read, call) as Promise<Source<object>>), send);
    }
    const sending = send(
      await lifetime.guard(intercepted ? only(intercepted, Status.INTERNAL) : invoke(route, read, call)),
    );
    if (sending) await lifetime.guard(sending);
  }

  /** What the client may know of an exception. */
  private disclose(error: unknown, call: HandlerContext): RpcError {
    if (error instanceof RpcError) return error;
    try {
      (this.options.onError ?? logError)(error, call);
    } catch (failure) {
      logError(failure, call);
    }
    return new RpcError(Status.INTERNAL, "internal error");
  }
}

function intercepting(
  interceptors: readonly ServerInterceptor[],
  route: Route,
  call: ServedCall,
): AsyncIterable<object> {
  const handle = async (final: ServerCall): Promise<Source<object>> => {
    const read = () => (streamsRequests(route.method) ? final.requests : onlyRequest(final.requests));
    const output = await invoke(route, read, final);
    return streamsResponses(route.method) ? (output as Source<object>) : [output];
  };
  return intercept(interceptors, (final) => lazily(() => handle(final)))(call.forInterceptors());
}

/** Gives the handler's response, or its stream of them. */
async function invoke(
  { path, method, handler }: Route,
  read: () => Awaitable<object>,
  context: HandlerContext,
): Promise<object> {
  if (!handler) throw notImplemented(path);
  const output = await handler(await read(), context);
  if (streamsResponses(method) || (typeof output === "object" && output !== null)) return output;
  throw new TagwireError("invalid-handler", `the handler of ${path} returned ${output}, not a message`);
}

function outcomeOf({ trailers }: HandlerContext, error: RpcError | undefined): Outcome {
  if (!error) return { trailers };
  const message = error.message.slice(0, MAX_STATUS_MESSAGE_LENGTH).replace(/\p{Surrogate}/gu, "\uFFFD");
  return {
    error: new RpcError(error.status, message, { details: error.details }),
    trailers: new Metadata([...trailers, ...error.trailers]),
  };
}

function refuse(incoming: IncomingCall, error: RpcError): void {
  incoming.finish({ error, trailers: new Metadata() });
  incoming.lifetime.end();
}

export function notImplemented(path: string): RpcError {
  return new RpcError(Status.UNIMPLEMENTED, `${path.slice(0, MAX_STATUS_MESSAGE_LENGTH)} is not implemented`);
}

function logError(error: unknown, { service, method }: HandlerContext): void {
  console.error("%s.%s failed:", service.typeName, method.name, error);
}
