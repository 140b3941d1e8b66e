// connect-node, behind the shapes of our own client and handlers.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import { dirname, join } from "node:path";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { ConnectError, createClient, decodeBinaryHeader, encodeBinaryHeader } from "@connectrpc/connect";
import {
  connectNodeAdapter,
  createConnectTransport,
  createGrpcWebTransport,
  Http2SessionManager,
} from "@connectrpc/connect-node";
import { onTestFinished } from "vitest";
import { scratch } from "../../support/files.js";
import { protoc } from "../../support/protoc.js";
import { echoHandlers, echoPath } from "./echo.js";
import { listen, urlOf } from "./servers.js";

const descriptors = join(scratch(), "echo.binpb");
protoc([`-I${dirname(echoPath)}`, `-o${descriptors}`, echoPath]);
const ConnectEcho: any = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(descriptors))).getService(
  "demo.v1.Echo",
);

const headerValue = (value) => (typeof value === "string" ? value : encodeBinaryHeader(value));

const metadataOf = (headers: Headers) => ({
  get(key) {
    const value = headers.get(key) ?? undefined;
    return value && key.endsWith("-bin") ? decodeBinaryHeader(value) : value;
  },
  set: (key, value) => headers.set(key, headerValue(value)),
});

export function serveConnectNode(httpVersion: "1.1" | "2", overrides = {}): Promise<number> {
  const handlers = Object.entries(echoHandlers((code, message) => new ConnectError(message, code))).map(
    ([key, handler]) => [
      key,
      (input, context) =>
        handler(input, {
          metadata: metadataOf(context.requestHeader),
          headers: metadataOf(context.responseHeader),
          trailers: metadataOf(context.responseTrailer),
          signal: context.signal,
          deadline: Date.now() + context.timeoutMs(),
        }),
    ],
  );
  const routes = (router) => router.service(ConnectEcho, { ...Object.fromEntries(handlers), ...overrides });
  const listener: any = connectNodeAdapter({ routes });
  return listen(httpVersion === "2" ? createHttp2Server(listener) : createServer(listener));
}

export function connectNodeClient(port: number, { grpcWeb = false, ...options }: any) {
  const sessionManager = new Http2SessionManager(urlOf(port));
  onTestFinished(() => sessionManager.abort());
  const create = grpcWeb ? createGrpcWebTransport : createConnectTransport;
  const client: any = createClient(ConnectEcho, create({ baseUrl: urlOf(port), sessionManager, ...options }));
  const optionsOf = ({ signal, timeout, metadata = {}, onHeaders, onTrailers }: any = {}) => ({
    signal,
    timeoutMs: timeout,
    headers: Object.entries(metadata).map(([key, value]) => [key, headerValue(value)]),
    onHeader: (headers) => onHeaders?.(metadataOf(headers)),
    onTrailer: (trailers) => onTrailers?.(metadataOf(trailers)),
  });
  const inputOf = (input) =>
    Array.isArray(input)
      ? (async function* () {
          yield* input;
        })()
      : input;
  const translate = (error) => ({
    status: error.code,
    message: error.rawMessage,
    trailers: metadataOf(error.metadata),
    original: error,
  });
  const single = (name) => (input, given?) =>
    client[name](inputOf(input), optionsOf(given)).catch((error) => Promise.reject(translate(error)));
  const stream = (name) =>
    async function* (input, given?) {
      const left = new AbortController();
      given?.signal?.addEventListener("abort", () => left.abort());
      try {
        yield* client[name](inputOf(input), optionsOf({ ...given, signal: left.signal }));
      } catch (error) {
        throw translate(error);
      } finally {
        left.abort();
      }
    };
  return {
    say: single("say"),
    missing: single("missing"),
    upload: single("upload"),
    download: stream("download"),
    chat: stream("chat"),
  };
}
