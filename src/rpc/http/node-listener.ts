// Node's objects are described here rather than imported, so that this entry needs neither Node nor its types.
import { iterate } from "../../stream/chunks.js";
import { Latch } from "../pipe.js";
import { peerOf } from "../transport.js";
import { type HttpHandler, sockets } from "./handler.js";

/** A request from `node:http`, `node:https` or `node:http2`. */
export interface NodeRequest {
  readonly method?: string;
  readonly url?: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly socket: { readonly remoteAddress?: string; readonly remotePort?: number; readonly encrypted?: boolean };
  /** HTTP/2 only. */
  readonly stream?: { readonly session?: object };
  readonly readableEnded: boolean;
  on(event: "data", listener: (chunk: Uint8Array) => void): unknown;
  on(event: "end" | "close" | "error", listener: () => void): unknown;
  pause(): unknown;
  resume(): unknown;
}

export interface NodeResponse {
  statusCode: number;
  readonly headersSent: boolean;
  setHeader(name: string, value: string | string[]): unknown;
  flushHeaders?(): void;
  write(chunk: Uint8Array): boolean;
  end(): unknown;
  destroy(): unknown;
  on(event: "drain" | "close", listener: () => void): unknown;
}

/** Adapts a handler to `createServer` of `node:http`, `node:https` or `node:http2`, or to Express's `use`. */
export function nodeListener(handler: HttpHandler): (request: NodeRequest, response: NodeResponse) => void {
  return (incoming, outgoing) => {
    relay(handler, incoming, outgoing).catch((error) => {
      console.error(error);
      if (outgoing.headersSent) outgoing.destroy();
      else endWith(outgoing, 500);
    });
  };
}

async function relay(handler: HttpHandler, incoming: NodeRequest, outgoing: NodeResponse): Promise<void> {
  const closed = new AbortController();
  outgoing.on("close", () => closed.abort());
  let request: Request;
  try {
    request = toRequest(incoming, outgoing, closed.signal);
  } catch {
    return endWith(outgoing, 400);
  }
  sockets.set(request, { peer: peerOf(incoming.socket), connection: incoming.stream?.session ?? incoming.socket });
  await send(await handler(request), outgoing, closed.signal);
}

function endWith(outgoing: NodeResponse, status: number): void {
  outgoing.statusCode = status;
  outgoing.end();
}

function toRequest(incoming: NodeRequest, outgoing: NodeResponse, signal: AbortSignal): Request {
  const { method = "GET", url = "/" } = incoming;
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(incoming.headers)) {
    if (!name.startsWith(":")) for (const value of [values].flat()) headers.append(name, value);
  }
  const host = incoming.headers[":authority"] ?? incoming.headers.host ?? "localhost";
  const { origin } = new URL(`${incoming.socket.encrypted ? "https" : "http"}://${host}`);
  const body = method === "GET" || method === "HEAD" ? undefined : requestBody(incoming, outgoing);
  const init = { method, headers, body, signal, duplex: "half" };
  return new Request(url.startsWith("/") ? origin + url : url, init);
}

/** Unlike `Readable.toWeb`, leaves the socket open when it is cancelled, so that a refusal still reaches the client. */
function requestBody(incoming: NodeRequest, outgoing: NodeResponse): ReadableStream<Uint8Array> {
  let open = true;
  const discardRest = (): void => {
    open = false;
    incoming.resume();
  };
  const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    const abort = (reason = "the request was cut off"): void => {
      if (open) controller.error(new Error(reason));
      discardRest();
    };
    if (incoming.readableEnded) abort("other middleware has already read the request's body");
    incoming.on("data", (chunk) => {
      if (!open) return;
      incoming.pause();
      controller.enqueue(chunk);
    });
    incoming.on("end", () => {
      if (open) controller.close();
      open = false;
    });
    incoming.on("error", () => abort());
    outgoing.on("close", () => abort());
  };
  return new ReadableStream({ start, pull: () => void incoming.resume(), cancel: discardRest });
}

async function send({ status, headers, body }: Response, outgoing: NodeResponse, closed: AbortSignal): Promise<void> {
  if (closed.aborted) return body?.cancel();
  outgoing.statusCode = status;
  for (const [name, value] of headers) outgoing.setHeader(name, name === "set-cookie" ? headers.getSetCookie() : value);
  if (!headers.has("content-length")) outgoing.flushHeaders?.();
  const writable = new Latch();
  outgoing.on("drain", () => writable.release());
  outgoing.on("close", () => writable.release());
  for await (const chunk of body ? iterate(body) : []) {
    if (!closed.aborted && !outgoing.write(chunk)) await writable.wait();
    if (closed.aborted) return;
  }
  outgoing.end();
}
