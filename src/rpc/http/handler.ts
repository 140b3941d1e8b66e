import { Dispatcher, type Implementations, notImplemented, type ServerOptions } from "../dispatcher.js";
import { Lifetime } from "../lifetime.js";
import { fromHeaderList } from "../metadata.js";
import { type OriginOptions, originCheck } from "../origin.js";
import { RpcError, Status } from "../status.js";
import { binaryFormat, type IncomingCall } from "../transport.js";
import type { Chunks } from "./body.js";
import { type JsonFormatOptions, jsonFormat } from "./json-format.js";
import { connectStreaming, connectUnary, deadlineFrom } from "./protocols.js";
import { type Dialect, dialectOf, messagesOf, suits } from "./request.js";
import { errorResponse, responderFor } from "./response.js";

export interface HttpHandlerOptions extends ServerOptions, OriginOptions {
  /** What comes before `/package.Service/Method` in the path, such as `"/api"`. */
  prefix?: string;
  json?: JsonFormatOptions;
  /** Answers requests for any other path, such as those for a page. They get a 404 by default. */
  fallback?(request: Request): Response | Promise<Response>;
}

export type HttpHandler = (request: Request) => Promise<Response>;

/** What an adapter knows of a request, and `Request` has no room for. */
export const sockets = /* @__PURE__ */ new WeakMap<Request, Pick<IncomingCall, "peer" | "connection">>();

/** Serves Connect and gRPC-Web, binary and JSON, wherever a `Request` is answered with a `Response`. */
export function httpHandler(services: Implementations, options: HttpHandlerOptions = {}): HttpHandler {
  const dispatcher = new Dispatcher(services, options);
  const isAllowed = originCheck(options);
  const formats = { proto: binaryFormat, json: jsonFormat(options.json) };
  const prefix = (options.prefix ?? "").replace(/^\/?/, "/").replace(/\/$/, "");
  // A socket holds its Request only weakly, so a waiting call would be collected without ever being cancelled.
  const open = new Set<Request>();

  function serve(request: Request, url: URL, path: string, dialect: Dialect): Promise<Response> {
    let deadline: number | undefined;
    let requests: Chunks = [];
    let refusal: unknown;
    try {
      deadline = deadlineFrom(request.headers, dialect.protocol);
      requests = messagesOf(request, url, dialect, dispatcher.maxMessageSize);
    } catch (error) {
      refusal = error;
    }
    const lifetime = new Lifetime(deadline, request.signal);
    if (refusal) lifetime.fail(refusal);
    open.add(request);
    lifetime.onEnd(() => open.delete(request));
    return new Promise((respond) => {
      void dispatcher.serve({
        path,
        readMetadata: () => fromHeaderList(request.headers),
        lifetime,
        format: formats[dialect.format],
        requests,
        ...sockets.get(request),
        ...responderFor(dialect, lifetime, respond),
      });
    });
  }

  function answer(request: Request, url: URL, path: string): Response | Promise<Response> {
    if (request.method === "OPTIONS") return preflight(request);
    const method = dispatcher.routes.get(path)?.method;
    if (!method) return errorResponse(notImplemented(url.pathname), 404);
    const verbs = method.kind === "unary" && method.idempotency === "no-side-effects" ? ["GET", "POST"] : ["POST"];
    if (!verbs.includes(request.method)) {
      const error = new RpcError(Status.UNIMPLEMENTED, `${path} takes ${verbs.join(" or ")}`);
      return errorResponse(error, 405, { allow: verbs.join(", ") });
    }
    const dialect = dialectOf(request, url);
    if (dialect && suits(dialect, method)) return serve(request, url, path, dialect);
    const type = (method.kind === "unary" ? connectUnary : connectStreaming).contentTypePrefix;
    const expected =
      request.method === "GET" ? "encoding=json or encoding=proto" : `${type}json, ${type}proto or gRPC-Web`;
    return errorResponse(new RpcError(Status.UNIMPLEMENTED, `${path} takes ${expected}`), 415);
  }

  return async (request) => {
    const url = new URL(request.url);
    const path = url.pathname.startsWith(prefix) ? url.pathname.slice(prefix.length) : "";
    if (options.fallback && !dispatcher.routes.has(path)) return options.fallback(request);
    const origin = request.headers.get("origin") ?? undefined;
    if (!isAllowed(origin, url.host)) {
      return errorResponse(new RpcError(Status.PERMISSION_DENIED, `the origin ${origin} is not in allowedOrigins`));
    }
    return shareWith(origin, await answer(request, url, path));
  };
}

function preflight(request: Request): Response {
  const headers = {
    "access-control-allow-methods": "GET, POST",
    "access-control-allow-headers": request.headers.get("access-control-request-headers") ?? "",
    "access-control-max-age": "7200",
    vary: "access-control-request-headers",
  };
  return new Response(null, { status: 204, headers });
}

/** Lets a page on `origin` read the response and its headers. */
function shareWith(origin: string | undefined, response: Response): Response {
  const { headers } = response;
  if (origin !== undefined) {
    headers.set("access-control-expose-headers", [...headers.keys()].join(", "));
    headers.set("access-control-allow-origin", origin);
    headers.set("access-control-allow-credentials", "true");
  }
  headers.append("vary", "origin");
  return response;
}
