export { type HttpTransportOptions, httpTransport } from "./client.js";
export { type HttpHandler, type HttpHandlerOptions, httpHandler } from "./handler.js";
export { type JsonFormatOptions, jsonFormat } from "./json-format.js";
export { nodeListener } from "./node-listener.js";
