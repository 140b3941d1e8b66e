export type { MethodDescription, MethodKind, ServiceDescription } from "../plan/types.js";
export type { ClientCall } from "./attempt.js";
export {
  type CallOptions,
  type Client,
  type ClientInterceptor,
  type ClientOptions,
  createClient,
} from "./client.js";
export type { ServerInterceptor, ServerOptions } from "./dispatcher.js";
export { type HandlerContext, type Handlers, type Implementation, implement } from "./handlers.js";
export { inProcessTransport } from "./in-process.js";
export { Metadata, type MetadataInit, type MetadataValue } from "./metadata.js";
export type { ServerCall } from "./served-call.js";
export { type ErrorDetail, RpcError, type RpcErrorOptions, Status } from "./status.js";
export type { Transport } from "./transport.js";
