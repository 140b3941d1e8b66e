import { PassThrough } from "node:stream";
import { compressionGzip } from "@connectrpc/connect-node";
import { createClient, Status } from "tagwire/rpc";
import { afterEach, describe, expect, test } from "vitest";
import { toHex } from "../support/hex.js";
import { all } from "../support/iterables.js";
import { connectNodeClient, serveConnectNode } from "./support/connect-node.js";
import { activity, Echo, idle, until } from "./support/echo.js";
import { grpcJsClient, serveGrpcJs } from "./support/grpc-js.js";
import { dial, serve, transportFor, transportNames } from "./support/servers.js";

const ours = (transport) => createClient(Echo, transport);
const gzip = { sendCompression: compressionGzip, compressMinBytes: 1 };
const HALF_DUPLEX = /HTTP\/1\.1/;

const pairs: Record<string, () => Promise<any>> = {
  ...Object.fromEntries(transportNames.map((name) => [name, async () => ours(await transportFor(name))])),
  "Connect with JSON and GET": async () => ours(dial.connectJson(await serve.http())),
  "to grpc-js": async () => ours(dial.grpc(await serveGrpcJs())),
  "from grpc-js": async () => grpcJsClient(await serve.grpc()),
  "to connect-node, HTTP/1.1": async () => ours(dial.connect(await serveConnectNode("1.1"))),
  "to connect-node, JSON and GET, HTTP/1.1": async () => ours(dial.connectJson(await serveConnectNode("1.1"))),
  "to connect-node, gRPC-Web, HTTP/1.1": async () => ours(dial.grpcWeb(await serveConnectNode("1.1"))),
  "to connect-node, HTTP/2": async () => ours(dial.http2(await serveConnectNode("2"))),
  "from connect-node, HTTP/1.1": async () => connectNodeClient(await serve.http(), { httpVersion: "1.1" }),
  "from connect-node, JSON, GET and gzip, HTTP/2": async () =>
    connectNodeClient(await serve.http2(), { httpVersion: "2", useBinaryFormat: false, useHttpGet: true, ...gzip }),
  "from connect-node, gRPC-Web and gzip, HTTP/2": async () =>
    connectNodeClient(await serve.http2(), { httpVersion: "2", grpcWeb: true, ...gzip }),
};

// Whatever a test did, every handler must have finished before its server is closed.
afterEach(idle);

describe.each(Object.entries(pairs))("%s", (name, connect) => {
  test("makes unary calls, with empty and large messages", async () => {
    const client = await connect();
    expect(await client.say({ text: "héllo ✓" })).toMatchObject({ text: "héllo ✓", index: 1 });
    expect((await client.say({})).text).toBe("");
    const data = Buffer.alloc(700_000, "abcdefg");
    expect(data.equals((await client.upload([{ data }])).data)).toBe(true);
  });

  test("streams responses and requests", async () => {
    const client = await connect();
    const replies: any[] = await all(client.download({ count: 100 }));
    expect(replies.map(({ index }) => index)).toEqual([...Array(100).keys()]);
    expect(await all(client.download({ count: 0 }))).toEqual([]);
    expect(await client.upload([{ text: "a" }, {}, { text: "c" }])).toMatchObject({ text: "ac", index: 3 });
    expect((await client.upload([])).index).toBe(0);
  });

  if (!HALF_DUPLEX.test(name)) {
    test("streams both ways, each request waiting for a response", async () => {
      const requests = new PassThrough({ objectMode: true });
      requests.write({ text: "a" });
      const heard: string[] = [];
      for await (const { text } of (await connect()).chat(requests)) {
        heard.push(text);
        if (text.length < 3) requests.write({ text: `${text}b` });
        else requests.end();
      }
      expect(heard).toEqual(["A", "AB", "ABB"]);
    });
  }

  test("carries text and binary metadata, headers and trailers", async () => {
    const client = await connect();
    const metadata = { "x-text": "a: b; 100%", "x-data-bin": Buffer.from([0, 251, 255, 10]) };
    for (const call of [(it) => client.say({}, it), (it) => all(client.download({ count: 1 }, it))]) {
      let headers, trailers;
      await call({ metadata, onHeaders: (it) => (headers = it), onTrailers: (it) => (trailers = it) });
      expect([headers.get("x-text"), trailers.get("x-last-text")]).toEqual(["a: b; 100%", "a: b; 100%"]);
      expect([headers.get("x-data-bin"), trailers.get("x-last-data-bin")].map(toHex)).toEqual([
        "00 fb ff 0a",
        "00 fb ff 0a",
      ]);
    }
  });

  test("carries every status, with its text and trailers", async () => {
    const client = await connect();
    const text = "50% naïve ☃ a/b?c=d&e+f\r\ngrpc-status: 0";
    for (let status = 1; status <= 16; status++) {
      const error = await client.say({ fail: status, text }, { metadata: { "x-text": "kept" } }).catch((it) => it);
      expect([error.status, error.message, error.trailers.get("x-last-text")]).toEqual([status, text, "kept"]);
    }
    await expect(client.missing({})).rejects.toMatchObject({ status: Status.UNIMPLEMENTED });
    await expect(client.upload([{}, { fail: Status.ABORTED }])).rejects.toMatchObject({ status: Status.ABORTED });
  });

  test("delivers a stream's responses before its error", async () => {
    const replies = [];
    const stream = (await connect()).download({ count: 3, fail: Status.DATA_LOSS, text: "late" });
    await expect(all(stream, replies)).rejects.toMatchObject({ status: Status.DATA_LOSS, message: "late" });
    expect(replies).toHaveLength(3);
  });

  test("cancels the handler when the caller aborts or leaves the loop", async () => {
    const client = await connect();
    const controller = new AbortController();
    const call = client.say({ hang: true }, { signal: controller.signal });
    await until(() => activity.running === 1);
    controller.abort();
    await expect(call).rejects.toMatchObject({ status: Status.CANCELLED });
    await until(() => activity.running === 0);

    for await (const _ of client.download({ count: 1, hang: true })) break;
    await until(() => activity.running === 0);
    expect((await client.say({ text: "still open" })).text).toBe("still open");
  });

  test("passes deadlines on, and enforces them", async () => {
    const client = await connect();
    await client.say({}, { timeout: 3_600_000 });
    expect(Math.round((activity.context.deadline - Date.now()) / 600_000)).toBe(6);
    const exceeded = { status: Status.DEADLINE_EXCEEDED };
    const slow = { hang: true, count: 1 };
    await Promise.all([
      expect(client.say(slow, { timeout: 40 })).rejects.toMatchObject(exceeded),
      expect(all(client.download(slow, { timeout: 40 }))).rejects.toMatchObject(exceeded),
    ]);
  });
});
