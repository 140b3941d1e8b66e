// Damaged frames into each side of each protocol. FUZZ_SEED and FUZZ_RUNS make a longer run.
import { EventEmitter } from "node:events";
import fc from "fast-check";
import { createClient, implement, Metadata, RpcError } from "tagwire/rpc";
import { httpHandler, httpTransport, jsonFormat } from "tagwire/rpc/http";
import { websocketTransport } from "tagwire/rpc/websocket";
import { afterEach, expect, test } from "vitest";
import { Dispatcher } from "../../src/rpc/dispatcher.js";
import { ServerConnection } from "../../src/rpc/websocket/server-connection.js";
import { all, chunked } from "../support/iterables.js";
import { Echo } from "./support/echo.js";

const parameters = { seed: Number(process.env.FUZZ_SEED ?? 7), numRuns: Number(process.env.FUZZ_RUNS ?? 250) };
const BASE = "http://127.0.0.1:1";

const key = fc.constantFrom("__proto__", "constructor", "a", "a-bin", "code", "details", "type", "value");
const odd = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.dictionary(key, fc.oneof(fc.array(fc.string()), fc.jsonValue({ maxDepth: 1 }))),
);
const path = fc.constantFrom(...["Say", "Download", "Upload", "Chat", "Nope"].map((name) => `/demo.v1.Echo/${name}`));
const json = fc
  .record({ path, timeout: odd, metadata: odd, error: odd, text: odd }, { requiredKeys: ["path"] })
  .map((it) => JSON.stringify(it));
const trailers = fc
  .tuple(fc.string({ maxLength: 2 }), fc.string(), fc.base64String())
  .map(
    ([status, message, details]) =>
      `grpc-status: 3${status}\r\ngrpc-message: ${message}\r\ngrpc-status-details-bin: ${details}\r\n`,
  );
const valid = fc.constantFrom("", "{}", "\n\x01a", "\x03\n\x01a", "\0\0\0\x09");
const payload = fc
  .oneof(valid, json, trailers, fc.uint8Array({ maxLength: 12 }))
  .map((it) => Buffer.from(it as string));

/** Either protocol's frame: a byte, a big-endian number, and a payload. */
const frame = (first: number, number: number, body: Buffer) => {
  const bytes = Buffer.concat([Buffer.of(first, 0, 0, 0, 0), body]);
  bytes.writeUInt32BE(number >>> 0, 1);
  return bytes;
};
const envelope = fc
  .tuple(
    fc.constantFrom(0, 0, 0, 1, 2, 2, 3, 0x80, 0x80, 0x40),
    fc.constantFrom(0, 0, 0, 0, 0, 1, -1, 2 ** 31),
    payload,
  )
  .map(([flags, error, body]) => frame(flags, body.length + error, body));
const httpBody = fc
  .tuple(
    fc.oneof(
      payload,
      fc.array(envelope, { maxLength: 4 }).map((it) => Buffer.concat(it)),
    ),
    fc.array(fc.nat(9), { maxLength: 3 }),
  )
  .map(([bytes, sizes]) => chunked(bytes, sizes));
const socketFrames = fc.array(
  fc.oneof(
    {
      weight: 20,
      arbitrary: fc
        .tuple(fc.constantFrom(1, 1, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9), fc.nat(2), payload)
        .map((it) => frame(...it)),
    },
    { weight: 1, arbitrary: payload },
  ),
);
const contentType = fc.constantFrom(
  ...["json", "proto", "connect+proto", "connect+json", "grpc-web", "grpc-web-text"].map(
    (name) => `application/${name}`,
  ),
);
const compression = fc.constantFrom("identity", "gzip").map((name) => ({
  "content-encoding": name,
  "connect-content-encoding": name,
  "grpc-encoding": name,
}));

const surprises: unknown[] = [];
const options = { onError: (error) => surprises.push(error) };
const service = implement(Echo, {
  say: () => ({}),
  download: () => [{}],
  upload: (asks) => all(asks).then(() => ({})),
  chat: (asks) => asks,
});
const streamOf = (chunks) => (ReadableStream as any).from(chunks);
const endsCleanly = (call: Promise<unknown>) => call.catch((error) => expect(error).toBeInstanceOf(RpcError));

afterEach(() => {
  expect(surprises).toEqual([]);
  expect(Object.keys(Object.prototype)).toEqual([]);
});

test("the HTTP server answers any body", async () => {
  const handler = httpHandler(service, options);
  const property = fc.asyncProperty(path, contentType, compression, httpBody, async (path, type, headers, chunks) => {
    const init = {
      method: "POST",
      headers: { ...headers, "content-type": type },
      body: streamOf(chunks),
      duplex: "half",
    };
    const response = await handler(new Request(BASE + path, init));
    const body = await response.text();
    if (response.status !== 200) expect(JSON.parse(body).code).toMatch(/^[a-z_]+$/);
  });
  await fc.assert(property, parameters);
});

test("the HTTP client ends its call on any body", async () => {
  const protocol = fc.constantFrom<any>({}, { format: jsonFormat() }, { protocol: "grpc-web" });
  const status = fc.constantFrom(200, 200, 200, 400);
  const property = fc.asyncProperty(
    protocol,
    status,
    compression,
    httpBody,
    async (protocol, status, headers, chunks) => {
      const fetch = async (_, init) =>
        new Response(streamOf(chunks), {
          status,
          headers: { ...headers, "content-type": init.headers.get("content-type") },
        });
      const client = createClient(Echo, httpTransport(BASE, { ...protocol, fetch }));
      await Promise.all([client.say(), all(client.download())].map(endsCleanly));
    },
  );
  await fc.assert(property, parameters);
});

test("the WebSocket server survives any frames, and forgets every call when the socket closes", async () => {
  const dispatcher: any = new Dispatcher(service, options);
  const property = fc.asyncProperty(socketFrames, async (frames) => {
    const socket: any = Object.assign(new EventEmitter(), { OPEN: 1, readyState: 1, bufferedAmount: 0, send() {} });
    socket.close = () => (socket.readyState = 2);
    const connection: any = new ServerConnection(socket, dispatcher, { peer: undefined, metadata: new Metadata() }, 0);
    for (const data of frames) await socket.emit("message", data, true);
    await new Promise(setImmediate);
    socket.emit("close");
    await new Promise(setImmediate);
    expect([connection.calls.size, dispatcher.openCalls.size]).toEqual([0, 0]);
  });
  await fc.assert(property, parameters);
});

test("the WebSocket client ends its calls on any frames", async () => {
  const property = fc.asyncProperty(socketFrames, async (frames) => {
    const events = new EventEmitter();
    const socket = { binaryType: "", send() {}, close() {}, addEventListener: events.on.bind(events) };
    const client = createClient(Echo, websocketTransport(BASE, { connect: () => socket, heartbeat: 0 }));
    const calls = [client.say(), all(client.chat([{}]))].map(endsCleanly);
    await new Promise(setImmediate);
    events.emit("open");
    for (const data of frames) await events.emit("message", { data });
    events.emit("close", {});
    await Promise.all(calls);
  });
  await fc.assert(property, parameters);
});
