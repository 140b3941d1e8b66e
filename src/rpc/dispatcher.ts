import { TagwireError } from "../errors.js";
import { limitOf } from "../stream/limit.js";
import type { HandlerContext, Implementation, Route } from "./handlers.js";
import { type Interceptor, intercept, iteratorOf, lazily, only, pump } from "./messages.js";
import { Metadata } from "./metadata.js";
import { streamsRequests, streamsResponses } from "./service.js";
import { type Outcome, RpcError, Status, tooLarge } from "./status.js";
import { decodeReceived, type IncomingCall } from "./transport.js";

/** A call, as a server's interceptors see it. The object given to `next` becomes the handler's context. */
export interface ServerCall extends HandlerContext {
  readonly requests: AsyncIterable<object>;
}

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
    const call = this.callOf(route, incoming);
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

  private callOf(route: Route, incoming: IncomingCall): ServerCall {
    const { lifetime } = incoming;
    const headers = new Metadata();
    let headersSent = false;
    return {
      service: route.service,
      method: route.method,
      metadata: incoming.metadata,
      deadline: lifetime.deadline,
      peer: incoming.peer,
      headers,
      trailers: new Metadata(),
      requests: this.requestsOf(route, incoming),
      sendHeaders() {
        if (headersSent) return;
        headersSent = true;
        incoming.sendHeaders(headers);
      },
      get signal() {
        return lifetime.signal;
      },
    };
  }

  private async *requestsOf({ method }: Route, { requests, lifetime, format }: IncomingCall): AsyncGenerator<object> {
    // Whoever typed JSON is owed a 400. For bytes that do not parse, gRPC prescribes INTERNAL.
    const status = format.name === "json" ? Status.INVALID_ARGUMENT : Status.INTERNAL;
    const iterator = iteratorOf(requests);
    for (let next = await lifetime.guard(iterator.next()); !next.done; next = await lifetime.guard(iterator.next())) {
      if (next.value.length > this.maxMessageSize) throw tooLarge(this.maxMessageSize);
      yield decodeReceived(format, method.request, next.value, status);
    }
  }

  private async respond(route: Route, call: ServerCall, incoming: IncomingCall): Promise<void> {
    const { lifetime, format } = incoming;
    if (lifetime.ended) throw lifetime.reason();
    const { interceptors = [] } = this.options;
    const responses = intercept(interceptors, (final) => lazily(() => invoke(route, final)))(call);
    const send = (response: object): Promise<void> | undefined => {
      const bytes = format.encode(route.method.response, response);
      call.sendHeaders();
      return incoming.send(bytes);
    };
    if (streamsResponses(route.method)) await pump(lifetime, responses, send);
    else await lifetime.guard(send(await lifetime.guard(only(responses, Status.INTERNAL))));
  }

  /** What the client may know of an exception. */
  private disclose(error: unknown, call: ServerCall): RpcError {
    if (error instanceof RpcError) return error;
    try {
      (this.options.onError ?? logError)(error, call);
    } catch (failure) {
      logError(failure, call);
    }
    return new RpcError(Status.INTERNAL, "internal error");
  }
}

async function invoke({ path, method, handler }: Route, call: ServerCall): Promise<Iterable<object>> {
  if (!handler) throw notImplemented(path);
  // gRPC gives UNIMPLEMENTED for the wrong number of messages: the two sides disagree about the method.
  const input = streamsRequests(method) ? call.requests : await only(call.requests, Status.UNIMPLEMENTED);
  const output = await handler(input, call);
  if (streamsResponses(method)) return output as Iterable<object>;
  if (typeof output === "object" && output !== null) return [output];
  throw new TagwireError("invalid-handler", `the handler of ${path} returned ${output}, not a message`);
}

function outcomeOf({ trailers }: ServerCall, error: RpcError | undefined): Outcome {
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
