import { TagwireError } from "../errors.js";
import type { MethodDescription, ServiceDescription } from "../plan/types.js";
import type { Source } from "../stream/chunks.js";
import type { Awaitable } from "./messages.js";
import type { Metadata } from "./metadata.js";
import { type AnyService, describeService, type InputOf, type MessageOf, pathOf } from "./service.js";

/** What a handler knows of its call. */
export interface HandlerContext {
  readonly service: ServiceDescription;
  readonly method: MethodDescription;
  /** What the client sent. */
  readonly metadata: Metadata;
  /** Aborted when the call ends: cancelled, past its deadline, cut off, or complete. */
  readonly signal: AbortSignal;
  /** In milliseconds since the epoch. */
  readonly deadline: number | undefined;
  /** The client's address and port, where the transport knows them. */
  readonly peer: string | undefined;
  /** Sent with the first response, or by `sendHeaders`. */
  readonly headers: Metadata;
  /** Sent when the call ends. */
  readonly trailers: Metadata;
  /** Sends `headers` now, to tell the client of a quiet stream that it is open. */
  sendHeaders(): void;
}

type Handler<Method extends MethodDescription> = (
  request: Method["kind"] extends "unary" | "server-streaming"
    ? MessageOf<Method["request"]>
    : AsyncIterable<MessageOf<Method["request"]>>,
  context: HandlerContext,
) => Awaitable<
  Method["kind"] extends "unary" | "client-streaming"
    ? InputOf<Method["response"]>
    : Source<InputOf<Method["response"]>>
>;

// biome-ignore lint/suspicious/noExplicitAny: only the schema knows whether this is a message or a stream
export type AnyHandler = (request: any, context: HandlerContext) => Awaitable<object>;

/** A handler for each method, under its lower-camel name. A method without one answers `UNIMPLEMENTED`. */
export type Handlers<Service extends AnyService> = Service extends ServiceDescription
  ? { [Key in keyof Service["methods"]]?: Handler<Service["methods"][Key]> }
  : Record<string, AnyHandler>;

export interface Route {
  readonly path: string;
  readonly service: ServiceDescription;
  readonly method: MethodDescription;
  readonly handler: AnyHandler | undefined;
}

/** A service with its handlers, ready for any transport. Its members are not public. */
export interface Implementation {
  readonly $routes: readonly Route[];
}

/** Pairs a generated or reflected service with its handlers, which may be the methods of a class instance. */
export function implement<Service extends AnyService>(
  anyService: Service,
  handlers: NoInfer<Handlers<Service>>,
): Implementation {
  const service = describeService(anyService);
  const $routes = Object.entries(service.methods).map(([key, method]) => {
    const handler = handlerIn(handlers, key);
    if (!handler && !Object.hasOwn(service.methods, method.name) && handlerIn(handlers, method.name)) {
      throw new TagwireError("invalid-handler", `name the handler of ${service.typeName}.${method.name} "${key}"`);
    }
    return { path: pathOf(service, method), service, method, handler };
  });
  return { $routes };
}

/** Looks past what every object and class has, for the sake of methods such as `ToString` and `Constructor`. */
function handlerIn(handlers: object, key: string): AnyHandler | undefined {
  const handler: unknown = Reflect.get(handlers, key);
  if (typeof handler !== "function" || handler === Reflect.get(Object.prototype, key)) return undefined;
  return key === "constructor" && !Object.hasOwn(handlers, key) ? undefined : handler.bind(handlers);
}
