import { once } from "node:events";
import { createClient } from "tagwire/rpc";
import { afterEach, describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { fromHex, toHex } from "../support/hex.js";
import { all } from "../support/iterables.js";
import { activity, Echo, idle, plateau, until } from "./support/echo.js";
import { dial, relayTo, serve } from "./support/servers.js";

afterEach(idle);

const frame = (type, id, payload: string | Uint8Array = "") =>
  Buffer.concat([Buffer.of(type, 0, 0, 0, id), Buffer.from(payload)]);
const open = (id, method) => frame(1, id, JSON.stringify({ path: `/demo.v1.Echo/${method}` }));
const data = (id, hex) => frame(3, id, fromHex(hex));

/** A client written from the documented format alone. */
async function rawClient(port: number, options = {}, subprotocol = "tagwire.v1") {
  const socket = new WebSocket(`ws://127.0.0.1:${port}`, subprotocol, options);
  onTestFinished(() => socket.terminate());
  const frames: Buffer[] = [];
  socket.on("message", (message: Buffer) => frames.push(message));
  await once(socket, "open");
  return {
    socket,
    frames,
    send: (...messages) => void messages.map((message) => socket.send(message)),
    async endOf(id) {
      const end: any = await until(() => frames.find((it) => it[0] === 4 && it[4] === id));
      return JSON.parse(end.subarray(5));
    },
  };
}

describe("the server", () => {
  test("speaks the documented format, with a message cut across frames", async () => {
    const { send, endOf, frames } = await rawClient(await serve.websocket());
    send(frame(7, 0), open(1, "Say"), data(1, "04 0a 02"), data(1, "68 69"), frame(4, 1));
    expect(await endOf(1)).toEqual({ metadata: {} });
    expect(frames.slice(0, 3).map(toHex)).toEqual([
      "08 00 00 00 00",
      "02 00 00 00 01 7b 7d",
      "03 00 00 00 01 06 0a 02 68 69 10 01",
    ]);
  });

  test.each([
    ["an unknown type", [frame(99, 2)], "internal"],
    ["a second OPEN", [open(2, "Upload")], "internal"],
    ["a short CREDIT", [frame(6, 2, "x")], "internal"],
    ["bytes that are no message", [data(2, "01 0e")], "internal"],
    ["an END inside a message", [data(2, "05 0a"), frame(4, 2)], "internal"],
    ["a length over the limit", [data(2, "ff ff ff 7f")], "resource_exhausted"],
    ["DATA without credit", [data(2, "02 28 01"), ...Array(12).fill(frame(3, 2, Buffer.alloc(65_536)))], "internal"],
  ])("ends only the call that sends %s", async (_, bad, code) => {
    const { send, endOf } = await rawClient(await serve.websocket());
    send(open(1, "Upload"), open(2, "Upload"), ...bad);
    expect((await endOf(2)).error.code).toBe(code);
    send(frame(4, 1));
    expect((await endOf(1)).error).toBeUndefined();
  });

  test.each([
    ["text", "hello", 1002],
    ["half a header", Buffer.of(1, 0), 1002],
    ["an OPEN without a path", frame(1, 2, "{}"), 1002],
    ["a frame over the limit", frame(3, 1, Buffer.alloc(65_537)), 1009],
  ])("closes only the connection that sends %s", async (_, bad, code) => {
    const port = await serve.websocket();
    const other = createClient(Echo, dial.websocket(port)).download({ count: 1, hang: true });
    await other.next();
    const { send, socket } = await rawClient(port);
    send(open(1, "Upload"));
    await until(() => activity.running === 2);
    send(bad);
    expect((await once(socket, "close"))[0]).toBe(code);
    await until(() => activity.running === 1);
    await other.return();
  });

  test("holds back for a client that grants credit but does not read", async () => {
    const { send, socket } = await rawClient(await serve.websocket());
    socket.pause();
    activity.produced = 0;
    const ask = Buffer.concat([fromHex("89 80 02 10 ff ff ff 7f 1a 80 80 02"), Buffer.alloc(32_768)]);
    send(open(1, "Download"), frame(6, 1, fromHex("ff ff ff ff")), frame(3, 1, ask), frame(4, 1));
    expect(await plateau(() => activity.produced)).toBeLessThan(1000);
    socket.terminate();
  });

  test("refuses other origins, paths and subprotocols", async () => {
    const port = await serve.websocket({ allowedOrigins: ["https://app.example.com"] });
    await rawClient(port, { origin: "https://app.example.com" });
    await rawClient(port, { origin: `http://127.0.0.1:${port}` });
    await expect(rawClient(port, { origin: "https://other.example.com" })).rejects.toThrow("403");
    await expect(rawClient(port, {}, "chat")).rejects.toThrow("400");
    await expect(rawClient(await serve.websocket({ path: "/rpc" }))).rejects.toThrow("404");
  });

  test("gives handlers the handshake's cookie", async () => {
    const connect = (url, subprotocol) => new WebSocket(url, subprotocol, { headers: { cookie: "id=1" } });
    await createClient(Echo, dial.websocket(await serve.websocket(), { connect })).say();
    expect(activity.context.metadata.get("cookie")).toBe("id=1");
  });
});

describe("the client", () => {
  test("and the server both notice a peer that falls silent, and the next call reconnects", async () => {
    const relay = await relayTo(await serve.websocket({ heartbeat: 400 }));
    const client = createClient(Echo, dial.websocket(relay.port, { heartbeat: 400 }));
    const stream = client.download({ count: 1, hang: true });
    await stream.next();
    relay.silence();
    await expect(all(stream)).rejects.toMatchObject({ code: "unavailable", message: "the server stopped answering" });
    await until(() => activity.running === 0);
    expect((await client.say({ text: "back" })).text).toBe("back");
  });

  test.each(["websocket", "grpc"])("of %s cancels open and later calls when it is closed", async (name) => {
    const transport = dial[name](await serve[name]());
    const client = createClient(Echo, transport);
    const call = client.say({ hang: true });
    await until(() => activity.running === 1);
    transport.close();
    await expect(call).rejects.toMatchObject({ code: "cancelled" });
    await expect(client.say()).rejects.toMatchObject({ message: "the transport is closed" });
  });
});
