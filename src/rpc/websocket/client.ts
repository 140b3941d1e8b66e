import { TagwireError } from "../../errors.js";
import { DEFAULT_MAX_MESSAGE_SIZE, limitOf } from "../../stream/limit.js";
import { unavailable } from "../status.js";
import { binaryFormat, type Transport, type TransportOptions, transportClosed } from "../transport.js";
import { ClientConnection, type ClientSocket } from "./client-connection.js";
import { SUBPROTOCOL } from "./frames.js";
import { type HeartbeatOptions, heartbeatOf } from "./heartbeat.js";
import { loadWs } from "./library.js";

export interface WebSocketTransportOptions extends TransportOptions, HeartbeatOptions {
  /** Opens a socket. By default the global `WebSocket` does, or `ws` where there is none. */
  connect?(url: string, subprotocol: string): ClientSocket | Promise<ClientSocket>;
}

export interface WebSocketTransport extends Transport {
  /** Cancels the open calls and disconnects. Later calls fail. */
  close(): void;
}

/**
 * Carries any number of calls on one WebSocket. It connects on the first call, and again on the first call after the
 * connection is lost. In a page, `url` may be relative.
 */
export function websocketTransport(url: string | URL, options: WebSocketTransportOptions = {}): WebSocketTransport {
  const maxMessageSize = limitOf(options, "maxMessageSize", DEFAULT_MAX_MESSAGE_SIZE);
  const heartbeat = heartbeatOf(options);
  const address = socketUrl(url);
  const openSocket = async (): Promise<ClientSocket> => {
    try {
      return await (options.connect ?? connect)(address, SUBPROTOCOL);
    } catch (cause) {
      throw cause instanceof TagwireError ? cause : unavailable("cannot connect to the server", cause);
    }
  };
  let connection: ClientConnection | undefined;
  let closed = false;
  return {
    $format: binaryFormat,
    $open(call) {
      if (closed) throw transportClosed();
      if (!connection || connection.ended) connection = new ClientConnection(openSocket(), maxMessageSize, heartbeat);
      return connection.open(call);
    },
    close() {
      closed = true;
      connection?.end(transportClosed());
    },
  };
}

function socketUrl(url: string | URL): string {
  try {
    const href = new URL(url, globalThis.location?.href).href.replace(/^http/, "ws");
    if (/^wss?:/.test(href)) return href;
  } catch {
    // Reported below, like any other text that is not a WebSocket's address.
  }
  throw new TagwireError("invalid-option", `expected a ws:// or wss:// URL, got ${JSON.stringify(url)}`);
}

async function connect(url: string, subprotocol: string): Promise<ClientSocket> {
  const Socket = globalThis.WebSocket ?? (await loadWs()).WebSocket;
  return new Socket(url, subprotocol);
}
