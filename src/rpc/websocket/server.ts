import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { Dispatcher, type Implementations, type ServerOptions } from "../dispatcher.js";
import { acceptEntry, Metadata } from "../metadata.js";
import { type OriginOptions, originCheck } from "../origin.js";
import { peerOf } from "../transport.js";
import { HEADER_SIZE, MAX_PAYLOAD_SIZE, SUBPROTOCOL } from "./frames.js";
import { type HeartbeatOptions, heartbeatOf } from "./heartbeat.js";
import { loadWs } from "./library.js";
import { ServerConnection } from "./server-connection.js";

export interface WebSocketServerOptions extends ServerOptions, OriginOptions, HeartbeatOptions {
  /** The one path to accept connections on, leaving the rest to other listeners. Any by default. */
  path?: string;
}

export interface WebSocketServer {
  /** Drops every connection, which cancels its calls, and accepts no more. The HTTP server stays open. */
  close(): void;
}

/** A server from `node:http` or `node:https`, described so that a browser project needs no Node types. */
export interface UpgradableServer {
  on(event: "upgrade", listener: (...args: unknown[]) => void): unknown;
  off(event: "upgrade", listener: (...args: unknown[]) => void): unknown;
  listenerCount(event: "upgrade"): number;
}

/** Serves calls over the WebSocket connections that reach an HTTP server. Needs the `ws` package. */
export async function serveWebSocket(
  server: UpgradableServer,
  services: Implementations,
  options: WebSocketServerOptions = {},
): Promise<WebSocketServer> {
  const dispatcher = new Dispatcher(services, options);
  const isAllowed = originCheck(options);
  const heartbeat = heartbeatOf(options);
  const sockets = new (await loadWs()).WebSocketServer({
    noServer: true,
    autoPong: false,
    maxPayload: HEADER_SIZE + MAX_PAYLOAD_SIZE,
    handleProtocols: () => SUBPROTOCOL,
  });

  function upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const { origin, host, "sec-websocket-protocol": offered = "" } = request.headers;
    if (options.path !== undefined && request.url?.split("?")[0] !== options.path) {
      if (server.listenerCount("upgrade") === 1) refuse(socket, "404 Not Found", "no WebSocket is served here");
    } else if (!isAllowed(origin, host)) {
      refuse(socket, "403 Forbidden", "the origin is not in allowedOrigins");
    } else if (!offered.split(",").some((name) => name.trim() === SUBPROTOCOL)) {
      refuse(socket, "400 Bad Request", `the subprotocol must be ${SUBPROTOCOL}`);
    } else {
      const handshake = { peer: peerOf(request.socket), metadata: credentialsOf(request) };
      sockets.handleUpgrade(
        request,
        socket,
        head,
        (opened) => new ServerConnection(opened, dispatcher, handshake, heartbeat),
      );
    }
  }

  const listener = upgrade as (...args: unknown[]) => void;
  server.on("upgrade", listener);
  return {
    close() {
      server.off("upgrade", listener);
      for (const socket of sockets.clients) socket.terminate();
      sockets.close();
    },
  };
}

/** A page cannot read these to send them as metadata: only its browser can, with the handshake. */
function credentialsOf({ headers }: IncomingMessage): Metadata {
  const metadata = new Metadata();
  for (const key of ["cookie", "authorization"]) acceptEntry(metadata, key, headers[key]);
  return metadata;
}

function refuse(socket: Duplex, status: string, reason: string): void {
  const head = `HTTP/1.1 ${status}\r\nconnection: close\r\ncontent-type: text/plain\r\ncontent-length: ${reason.length}`;
  socket.on("error", () => socket.destroy());
  socket.end(`${head}\r\n\r\n${reason}`, () => socket.destroy());
}
