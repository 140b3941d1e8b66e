import type { MethodDescription } from "../../plan/types.js";
import { tryBase64 } from "../metadata.js";
import { malformed, RpcError, Status, tooLarge } from "../status.js";
import type { MessageFormat } from "../transport.js";
import { type Chunks, chunksOf, collect, compressionOf, inflate } from "./body.js";
import { openEnvelopes } from "./envelope.js";
import { connectStreaming, connectUnary, grpcWeb, mediaTypeOf, type Protocol } from "./protocols.js";

/** The way in which a request is written, and its response will be. */
export interface Dialect {
  readonly protocol: Protocol;
  readonly format: MessageFormat["name"];
  readonly contentType: string;
  /** gRPC-Web's text mode, in which both bodies are base64. */
  readonly base64: boolean;
}

const CONTENT_TYPE = /^application\/(connect\+|grpc-web\+|grpc-web-text\+|)(proto|json)$/;

/** Returns `undefined` for a content type that we do not speak. */
export function dialectOf(request: Request, url: URL): Dialect | undefined {
  const isGet = request.method === "GET";
  const contentType = isGet ? `application/${url.searchParams.get("encoding")}` : mediaTypeOf(request.headers);
  const [, prefix, format] = CONTENT_TYPE.exec(contentType) ?? [];
  if (format === undefined || (isGet && prefix !== "")) return undefined;
  const protocol = prefix === "" ? connectUnary : prefix === "connect+" ? connectStreaming : grpcWeb;
  return { protocol, format: format as Dialect["format"], contentType, base64: prefix === "grpc-web-text+" };
}

/** Connect has one protocol for unary methods and another for the rest. */
export function suits({ protocol }: Dialect, method: MethodDescription): boolean {
  return protocol === grpcWeb || (protocol === connectUnary) === (method.kind === "unary");
}

/** The encoded messages of a request. Throws at once if its headers rule it out. */
export function messagesOf(request: Request, url: URL, { protocol, base64 }: Dialect, maxSize: number): Chunks {
  if (request.method === "GET") {
    return bareMessage([queryMessage(url.searchParams)], compressionOf(url.searchParams.get("compression")), maxSize);
  }
  const { headers } = request;
  const version = headers.get(connectUnary.marker) ?? "1";
  if (version !== "1")
    throw new RpcError(Status.INVALID_ARGUMENT, `${connectUnary.marker} must be 1, got "${version}"`);
  const compression = compressionOf(headers.get(protocol.encodingHeader));
  const chunks = chunksOf(request.body);
  if (protocol.end) return openEnvelopes(base64 ? decodeBase64Chunks(chunks) : chunks, { maxSize, compression });
  if (Number(headers.get("content-length")) > maxSize) throw tooLarge(maxSize);
  return bareMessage(chunks, compression, maxSize);
}

async function* bareMessage(chunks: Chunks, compression: CompressionFormat | undefined, maxSize: number) {
  const body = await collect(chunks, maxSize);
  yield compression ? await inflate(body, compression, maxSize) : body;
}

function queryMessage(query: URLSearchParams): Uint8Array {
  const text = query.get("message");
  if (text === null) throw new RpcError(Status.INVALID_ARGUMENT, 'the query has no "message"');
  const bytes = query.get("base64") === "1" ? tryBase64(text) : new TextEncoder().encode(text);
  if (!bytes) throw new RpcError(Status.INVALID_ARGUMENT, 'the "message" of the query is not base64');
  return bytes;
}

/** The sender pads wherever it flushes, so the whole is not one valid base64 text. */
async function* decodeBase64Chunks(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder();
  let pending = "";
  const decode = (text: string): Uint8Array => {
    const bytes = tryBase64(text);
    if (!bytes) throw malformed("the body is not base64");
    return bytes;
  };
  for await (const chunk of chunks) {
    pending += decoder.decode(chunk);
    const whole = pending.length - (pending.length % 4);
    for (const run of pending.slice(0, whole).split(/(?<==)(?!=)/)) yield decode(run);
    pending = pending.slice(whole);
  }
  yield decode(pending);
}
