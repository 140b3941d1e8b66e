import { TagwireError } from "../../errors.js";
import { DEFAULT_MAX_MESSAGE_SIZE, limitOf } from "../../stream/limit.js";
import { fromHeaderList, toHeaderList, toUnpaddedBase64 } from "../metadata.js";
import { Pipe } from "../pipe.js";
import { streamsRequests } from "../service.js";
import { RpcError, Status, unavailable } from "../status.js";
import { errorFromJson, tryJsonObject } from "../status-json.js";
import {
  binaryFormat,
  type MessageFormat,
  type OutgoingCall,
  type Transport,
  type TransportOptions,
} from "../transport.js";
import { ACCEPTED_ENCODINGS, bodyOf, chunksOf, collect, compressionOf } from "./body.js";
import { envelope, openEnvelopes } from "./envelope.js";
import {
  connectStreaming,
  connectUnary,
  grpcWeb,
  grpcWebOutcome,
  mediaTypeOf,
  type Protocol,
  statusFromHttp,
} from "./protocols.js";

export interface HttpTransportOptions extends TransportOptions {
  /** `"connect"` by default. */
  protocol?: "connect" | "grpc-web";
  /** `jsonFormat()` for JSON. Binary by default. */
  format?: MessageFormat;
  /** Sends Connect's unary calls as GET, which can be cached, if the method is marked `NO_SIDE_EFFECTS`. */
  useGet?: boolean;
  /** As for `fetch`: `"include"` sends cookies to another origin. */
  credentials?: "omit" | "same-origin" | "include";
  /** Stands in for the global `fetch`. */
  fetch?(url: string, init: RequestInit): Promise<Response>;
}

/** The most that is read of an error's body. */
const MAX_ERROR_SIZE = 1024 * 1024;

/** Calls a Connect or gRPC-Web server with `fetch`. `baseUrl` is what comes before `/package.Service/Method`. */
export function httpTransport(baseUrl: string | URL, options: HttpTransportOptions = {}): Transport {
  const { protocol: name = "connect", format = binaryFormat } = options;
  if (name !== "connect" && name !== "grpc-web") {
    throw new TagwireError("invalid-option", `protocol must be "connect" or "grpc-web", got ${JSON.stringify(name)}`);
  }
  if (typeof format.encode !== "function") throw new TagwireError("invalid-option", "format must be jsonFormat()");
  const maxSize = limitOf(options, "maxMessageSize", DEFAULT_MAX_MESSAGE_SIZE);
  const base = String(baseUrl).replace(/\/$/, "");
  return {
    $format: format,
    $open(call) {
      const protocol = name === "grpc-web" ? grpcWeb : call.method.kind === "unary" ? connectUnary : connectStreaming;
      const requests = new Pipe();
      call.lifetime.onEnd(() => requests.close(call.lifetime.reason()));
      return {
        send: (request) => requests.write(protocol.end ? envelope(request) : request),
        endRequests: () => requests.close(),
        responses: new HttpCall(call, protocol, format, maxSize).responses(base + call.path, requests, options),
      };
    },
  };
}

/** A browser sends the whole request before it reads the response, and most cannot stream it at all. */
const isBrowser = (): boolean => typeof XMLHttpRequest !== "undefined";

class HttpCall {
  private readonly contentType: string;

  constructor(
    private readonly call: OutgoingCall,
    private readonly protocol: Protocol,
    private readonly format: MessageFormat,
    private readonly maxSize: number,
  ) {
    this.contentType = protocol.contentTypePrefix + format.name;
  }

  async *responses(url: string, requests: Pipe, options: HttpTransportOptions): AsyncGenerator<Uint8Array> {
    const { method, lifetime } = this.call;
    if (method.kind === "bidi-streaming" && isBrowser()) {
      throw new RpcError(Status.UNIMPLEMENTED, "a browser cannot stream both ways over HTTP: use websocketTransport");
    }
    const asGet = options.useGet && this.protocol === connectUnary && method.idempotency === "no-side-effects";
    const [query, init] = asGet ? await this.get(requests) : await this.post(requests);
    const { fetch = globalThis.fetch, credentials } = options;
    let response: Response;
    try {
      response = await fetch(url + query, { ...init, credentials, signal: lifetime.signal });
    } catch (cause) {
      throw unavailable(`cannot reach ${url}`, cause);
    }
    yield* this.read(response);
  }

  private headers(): Headers {
    const { metadata, lifetime } = this.call;
    const headers = new Headers(toHeaderList(metadata));
    if (lifetime.deadline !== undefined) {
      headers.set(this.protocol.timeoutHeader, this.protocol.formatTimeout(lifetime.deadline));
    }
    return headers;
  }

  private async get(requests: Pipe): Promise<[query: string, RequestInit]> {
    const message = toUnpaddedBase64(await collect(requests, Infinity))
      .replaceAll("+", "-")
      .replaceAll("/", "_");
    return [
      `?connect=v1&base64=1&encoding=${this.format.name}&message=${message}`,
      { method: "GET", headers: this.headers() },
    ];
  }

  private async post(requests: Pipe): Promise<[query: string, RequestInit]> {
    // Unless redirects are ruled out, fetch keeps a copy of all that it has streamed.
    const body =
      streamsRequests(this.call.method) && !isBrowser()
        ? ({ body: bodyOf(requests), duplex: "half", redirect: "error", window: null } as const)
        : { body: (await collect(requests, Infinity)) as BodyInit };
    const headers = this.headers();
    headers.set("content-type", this.contentType);
    headers.set(this.protocol.marker, "1");
    // In a browser, one more header is one more that the server's CORS rules must allow.
    if (this.protocol.end && !isBrowser()) headers.set(this.protocol.acceptEncodingHeader, ACCEPTED_ENCODINGS);
    return ["", { method: "POST", headers, ...body }];
  }

  private async *read(response: Response): AsyncGenerator<Uint8Array> {
    const { call, protocol, maxSize } = this;
    const { headers } = response;
    const chunks = chunksOf(response.body);
    if (protocol === grpcWeb && headers.has("grpc-status")) return call.onOutcome(grpcWebOutcome([...headers]));
    call.onHeaders?.(fromHeaderList(headers));
    const trailers = fromHeaderList(headers, "trailer-");
    if (response.status !== 200) return call.onOutcome({ error: await errorOf(response), trailers });
    if (mediaTypeOf(headers) !== this.contentType) {
      throw new RpcError(
        Status.UNKNOWN,
        `expected ${this.contentType}, got ${mediaTypeOf(headers) || "no content type"}`,
      );
    }
    const { end } = protocol;
    if (end) {
      const read = (body: Uint8Array): void => call.onOutcome(end.decode(body));
      const compression = compressionOf(headers.get(protocol.encodingHeader));
      yield* openEnvelopes(chunks, { maxSize, compression, end: { flag: end.flag, read } });
    } else {
      yield await collect(chunks, maxSize);
      call.onOutcome({ trailers });
    }
  }
}

async function errorOf(response: Response): Promise<RpcError> {
  const status = statusFromHttp(response.status);
  const json =
    mediaTypeOf(response.headers) === "application/json"
      ? await collect(chunksOf(response.body), MAX_ERROR_SIZE).then(tryJsonObject, () => undefined)
      : undefined;
  return json?.code ? errorFromJson(json, status) : new RpcError(status, `the server answered HTTP ${response.status}`);
}
