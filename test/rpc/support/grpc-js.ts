// Stock grpc-js with proto-loader, behind the shapes of our own client and handlers.
import { once } from "node:events";
import { promisify } from "node:util";
import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { onTestFinished } from "vitest";
import { echoHandlers, echoPath } from "./echo.js";

export const { Echo: StockEcho } = (grpc.loadPackageDefinition(loadSync(echoPath, { defaults: true })) as any).demo.v1;

const readable = (metadata) => ({ get: (key) => metadata.get(key)[0] });

export async function bind(server: grpc.Server): Promise<number> {
  onTestFinished(() => server.forceShutdown());
  return promisify(server.bindAsync.bind(server))("127.0.0.1:0", grpc.ServerCredentials.createInsecure());
}

export function serveGrpcJs(): Promise<number> {
  const handlers = echoHandlers((code, details) => Object.assign(new Error(details), { code, details }));
  const adapt = (handler) => async (call, reply) => {
    const cancelled = new AbortController();
    call.on("cancelled", () => cancelled.abort());
    const [headers, trailers] = [new grpc.Metadata(), new grpc.Metadata()];
    const deadline = Number(call.getDeadline());
    const context = { metadata: readable(call.metadata), headers, trailers, signal: cancelled.signal, deadline };
    try {
      const output = await handler(call.request ?? call.iterator({ destroyOnReturn: false }), context);
      if (reply) {
        call.sendMetadata(headers);
        return reply(null, output, trailers);
      }
      for await (const message of output) {
        call.sendMetadata(headers);
        if (!call.write(message)) await once(call, "drain", { signal: cancelled.signal });
      }
      call.end(trailers);
    } catch (error: any) {
      error.metadata = trailers;
      if (reply) reply(error);
      else call.emit("error", error);
    }
  };
  const server = new grpc.Server();
  server.addService(
    StockEcho.service,
    Object.fromEntries(Object.entries(handlers).map(([key, it]) => [key, adapt(it)])),
  );
  return bind(server);
}

export function grpcJsClient(port: number) {
  const stub = new StockEcho(`127.0.0.1:${port}`, grpc.credentials.createInsecure());
  onTestFinished(() => stub.close());
  const translate = (error) => ({ status: error.code, message: error.details, trailers: readable(error.metadata) });
  function start(name, input, options, ...callback) {
    const metadata = new grpc.Metadata();
    for (const [key, value] of Object.entries<any>(options.metadata ?? {})) metadata.set(key, value);
    const rest = [metadata, { deadline: Date.now() + (options.timeout ?? Infinity) }, ...callback];
    const call = stub[name].requestStream ? stub[name](...rest) : stub[name](input, ...rest);
    call.on("metadata", (headers) => options.onHeaders?.(readable(headers)));
    options.signal?.addEventListener("abort", () => call.cancel());
    const ended = new Promise((resolve) =>
      call.on("status", (it) => resolve(options.onTrailers?.(readable(it.metadata)))),
    );
    if (stub[name].requestStream) void feed(call, input);
    return { call, ended };
  }
  async function feed(call, messages) {
    for await (const message of messages) call.write(message);
    call.end();
  }
  const single =
    (name) =>
    (input, options = {}) =>
      new Promise((resolve, reject) => {
        const { ended } = start(name, input, options, (error, reply) =>
          error ? reject(translate(error)) : ended.then(() => resolve(reply)),
        );
      });
  const stream = (name) =>
    async function* (input, options = {}) {
      const { call, ended } = start(name, input, options);
      try {
        yield* call.on("error", () => {});
        await ended;
      } catch (error) {
        throw translate(error);
      } finally {
        call.cancel();
      }
    };
  return {
    say: single("Say"),
    missing: single("Missing"),
    upload: single("Upload"),
    download: stream("Download"),
    chat: stream("Chat"),
  };
}
