import { once } from "node:events";
import { createServer } from "node:http";
import { connect as connectHttp2, createServer as createHttp2Server } from "node:http2";
import { connect, createServer as createTcpServer } from "node:net";
import { Readable } from "node:stream";
import { inProcessTransport } from "tagwire/rpc";
import { grpcTransport, serveGrpc } from "tagwire/rpc/grpc";
import { httpHandler, httpTransport, jsonFormat, nodeListener } from "tagwire/rpc/http";
import { serveWebSocket, websocketTransport } from "tagwire/rpc/websocket";
import { onTestFinished } from "vitest";
import { echo } from "./echo.js";

/** Listens on loopback until the test ends, and returns the port. */
export async function listen(server): Promise<number> {
  const sockets = new Set<any>();
  server.on("connection", (socket) => sockets.add(socket));
  await once(server.listen({ port: 0, host: "127.0.0.1", backlog: 2048 }), "listening");
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return server.address().port;
}

function closing<T extends { close(): unknown }>(resource: T): T {
  onTestFinished(async () => void (await resource.close()));
  return resource;
}

export const urlOf = (port: number) => `http://127.0.0.1:${port}`;

/** Our servers. Each returns its port. */
export const serve = {
  grpc: async (options = {}, services = echo) => closing(await serveGrpc(services, options)).port,
  http: (options = {}, services = echo) => listen(createServer(nodeListener(httpHandler(services, options)))),
  http2: (options = {}, services = echo) => listen(createHttp2Server(nodeListener(httpHandler(services, options)))),
  async websocket(options = {}, services = echo) {
    const server = createServer();
    closing(await serveWebSocket(server, services, options));
    return listen(server);
  },
};

/** Our transports. */
export const dial = {
  grpc: (port, options = {}) => closing(grpcTransport(`127.0.0.1:${port}`, undefined, options)),
  connect: (port, options = {}) => httpTransport(urlOf(port), options),
  connectJson: (port, options = {}) => httpTransport(urlOf(port), { format: jsonFormat(), useGet: true, ...options }),
  grpcWeb: (port, options = {}) => httpTransport(urlOf(port), { protocol: "grpc-web", ...options }),
  http2: (port, options = {}) => httpTransport(urlOf(port), { fetch: http2Fetch(port), ...options }),
  websocket: (port, options = {}) => closing(websocketTransport(`ws://127.0.0.1:${port}`, options)),
};

/** Our transports with our servers, by name. */
export const networks = {
  gRPC: [serve.grpc, dial.grpc],
  Connect: [serve.http, dial.connect],
  "Connect over HTTP/2": [serve.http2, dial.http2],
  "gRPC-Web": [serve.http, dial.grpcWeb],
  WebSocket: [serve.websocket, dial.websocket],
} as const;

export const transportNames = ["in process", ...Object.keys(networks)];

export async function transportFor(name: string, options = {}, services = echo) {
  if (name === "in process") return inProcessTransport(services, options);
  const [start, reach] = networks[name];
  return reach(await start(options, services));
}

/** Node's own `fetch` speaks only HTTP/1.1, over which connect-node refuses to stream both ways. */
function http2Fetch(port: number) {
  const session = connectHttp2(urlOf(port)).on("error", () => {});
  onTestFinished(() => session.destroy());
  return async (url: string, { method, headers, body, signal }: any) => {
    const { pathname, search } = new URL(url);
    const stream = session.request(
      { ":method": method, ":path": pathname + search, ...Object.fromEntries(headers) },
      { signal },
    );
    if (body instanceof ReadableStream)
      Readable.fromWeb(body as any)
        .on("error", () => {})
        .pipe(stream);
    else stream.end(body);
    const { ":status": status, ...received }: any = await new Promise((resolve, reject) => {
      stream
        .on("response", resolve)
        .on("error", reject)
        .on("close", () => reject(new Error("the stream closed")));
    });
    return new Response(Readable.toWeb(stream) as any, { status, headers: Object.entries(received) as any });
  };
}

/** A TCP relay to `port`, whose connections can be cut, or left open and silent. */
export async function relayTo(port: number) {
  const sockets: any[] = [];
  const server = createTcpServer((near) => {
    const far = connect(port, "127.0.0.1");
    for (const socket of [near, far]) sockets.push(socket.on("error", () => {}));
    near.pipe(far).pipe(near);
  });
  const cut = () => {
    for (const socket of sockets.splice(0)) socket.destroy();
  };
  const silence = () => {
    for (const socket of sockets) socket.unpipe().pause();
  };
  onTestFinished(cut);
  return { port: await listen(server), cut, silence };
}
