import { toBase64 } from "../../wire/base64.js";
import type { Lifetime } from "../lifetime.js";
import { Metadata, toHeaderList } from "../metadata.js";
import { Pipe } from "../pipe.js";
import type { RpcError } from "../status.js";
import { errorToJson, jsonBytes } from "../status-json.js";
import type { Responder } from "../transport.js";
import { ACCEPTED_ENCODINGS, bodyOf } from "./body.js";
import { envelope } from "./envelope.js";
import { HTTP_STATUSES, type Protocol } from "./protocols.js";
import type { Dialect } from "./request.js";

/** Turns what a call sends into a `Response`, which it gives to `respond` as soon as the headers are known. */
export function responderFor(dialect: Dialect, lifetime: Lifetime, respond: (response: Response) => void): Responder {
  const { end } = dialect.protocol;
  return end ? envelopeResponder(dialect, end, lifetime, respond) : bareResponder(dialect, respond);
}

/** A Connect error, which is readable whatever the request was. */
export function errorResponse(error: RpcError, status = HTTP_STATUSES[error.status], headers?: HeadersInit): Response {
  return wholeResponse(jsonBytes(errorToJson(error)), "application/json", status, headers);
}

function wholeResponse(body: Uint8Array, contentType: string, status: number, headers?: HeadersInit): Response {
  const response = new Response(body as BodyInit, { status, headers });
  response.headers.set("content-type", contentType);
  response.headers.set("content-length", String(body.length));
  return response;
}

function bareResponder({ contentType }: Dialect, respond: (response: Response) => void): Responder {
  let leading = new Metadata();
  let body: Uint8Array;
  return {
    sendHeaders: (headers) => void (leading = new Metadata(headers)),
    send: (bytes) => void (body = bytes),
    finish({ error, trailers }) {
      const headers = [...toHeaderList(leading), ...toHeaderList(trailers, "trailer-")];
      respond(error ? errorResponse(error, undefined, headers) : wholeResponse(body, contentType, 200, headers));
    },
  };
}

function envelopeResponder(
  { protocol, contentType, base64 }: Dialect,
  end: NonNullable<Protocol["end"]>,
  lifetime: Lifetime,
  respond: (response: Response) => void,
): Responder {
  const pipe = new Pipe();
  const write = (frame: Uint8Array) => pipe.write(base64 ? new TextEncoder().encode(toBase64(frame)) : frame);
  let started = false;
  const sendHeaders = (metadata: Metadata): void => {
    const headers = new Headers(toHeaderList(metadata));
    headers.set("content-type", contentType);
    headers.set(protocol.acceptEncodingHeader, ACCEPTED_ENCODINGS);
    const body = bodyOf(pipe, () => lifetime.cancel());
    respond(new Response(body, { headers }));
    started = true;
  };
  return {
    sendHeaders,
    send: (bytes) => write(envelope(bytes)),
    finish(outcome) {
      if (!started) sendHeaders(new Metadata());
      write(envelope(end.encode(outcome), end.flag));
      pipe.close();
    },
  };
}
