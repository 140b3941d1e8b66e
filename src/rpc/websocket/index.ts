export { type WebSocketTransport, type WebSocketTransportOptions, websocketTransport } from "./client.js";
export { serveWebSocket, type WebSocketServer, type WebSocketServerOptions } from "./server.js";
