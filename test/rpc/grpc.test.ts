import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import * as grpc from "@grpc/grpc-js";
import { createClient } from "tagwire/rpc";
import { addGrpcServices, serveGrpc } from "tagwire/rpc/grpc";
import { expect, onTestFinished, test } from "vitest";
import { activity, Echo, echo, until } from "./support/echo.js";
import { bind } from "./support/grpc-js.js";
import { dial, relayTo, serve } from "./support/servers.js";

const unchanged = (bytes) => bytes;

function rawCall(port: number, path: string, request: Buffer) {
  const client = new grpc.Client(`127.0.0.1:${port}`, grpc.credentials.createInsecure());
  onTestFinished(() => client.close());
  return promisify<any>(client.makeUnaryRequest.bind(client, path, unchanged, unchanged, request))();
}

test("adds services to a grpc-js server beside its own", async () => {
  const server = new grpc.Server();
  const path = "/other.Service/Ping";
  const ping: any = { path, requestDeserialize: unchanged, responseSerialize: unchanged };
  server.addService({ ping }, { ping: (_, reply) => reply(null, Buffer.from("pong")) });
  addGrpcServices(server, echo);
  const port = await bind(server);
  expect(String(await rawCall(port, path, Buffer.alloc(0)))).toBe("pong");
  expect((await createClient(Echo, dial.grpc(port)).say({ text: "ours" })).text).toBe("ours");
});

test("answers bytes that are no message with INTERNAL and their place", async () => {
  const failure = {
    code: grpc.status.INTERNAL,
    details: expect.stringMatching(/^invalid demo\.v1\.Ask: .* at offset/),
  };
  await expect(rawCall(await serve.grpc(), "/demo.v1.Echo/Say", Buffer.of(10, 5))).rejects.toMatchObject(failure);
});

test("names a port that is taken", async () => {
  await expect(serveGrpc(echo, { port: await serve.grpc() })).rejects.toMatchObject({ code: "cannot-listen" });
});

test("lets open calls finish within the grace period, and cuts off the rest", async () => {
  const server = await serveGrpc(echo);
  const client = createClient(Echo, dial.grpc(server.port));
  let closing;
  async function* asks() {
    yield { text: "a" };
    await until(() => activity.running === 2);
    closing = server.close(1500);
    yield { text: "b" };
  }
  const stuck = client.say({ hang: true }).catch((error) => error.code);
  expect((await client.upload(asks())).text).toBe("ab");
  await closing;
  expect(await stuck).toMatch(/^(cancelled|unavailable)$/);
  await until(() => activity.running === 0);
});

test("waits for open calls when the grace period has no end", async () => {
  const server = await serveGrpc(echo);
  let closing;
  async function* asks() {
    yield { text: "a" };
    await until(() => activity.running === 1);
    closing = server.close(Infinity);
    await setTimeout(50);
    yield { text: "b" };
  }
  expect((await createClient(Echo, dial.grpc(server.port)).upload(asks())).text).toBe("ab");
  await closing;
});

test("both sides notice a peer that falls silent", async () => {
  const pings = { "grpc.keepalive_time_ms": 100, "grpc.keepalive_timeout_ms": 1000 };
  const relay = await relayTo(await serve.grpc({ serverOptions: pings }));
  const stream = createClient(Echo, dial.grpc(relay.port, { channelOptions: pings })).download({
    count: 1,
    hang: true,
  });
  await stream.next();
  relay.silence();
  await expect(stream.next()).rejects.toMatchObject({ code: "unavailable" });
  await until(() => activity.running === 0);
});
