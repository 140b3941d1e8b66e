import { getEventListeners } from "node:events";
import { createServer } from "node:net";
import { PassThrough } from "node:stream";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createClient, implement, RpcError, Status } from "tagwire/rpc";
import { afterEach, describe, expect, test, vi } from "vitest";
import { toHex } from "../support/hex.js";
import { all } from "../support/iterables.js";
import { activity, Echo, idle, plateau, until } from "./support/echo.js";
import { listen, networks, relayTo, transportFor, transportNames } from "./support/servers.js";

afterEach(idle);

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

describe.each(transportNames)("%s", (name) => {
  const connect = async (options = {}, handlers?) =>
    createClient(Echo, await transportFor(name, options, handlers && implement(Echo, handlers)));

  test("hides an unexpected exception from the client, and reports it on the server", async () => {
    const onError = vi.fn();
    const client = await connect({ onError });
    for (const call of [() => client.say({ crash: true }), () => all(client.download({ count: 1, crash: true }))]) {
      const error = await call().catch((it) => it);
      expect(error).toBeInstanceOf(RpcError);
      expect(error).toMatchObject({ status: Status.INTERNAL, code: "internal", message: "internal error" });
      expect(`${error.stack} ${error.cause} ${[...error.trailers]}`).not.toContain("hunter2");
    }
    expect(onError.mock.calls.map(([error, { method }]) => `${method.name}: ${error.message}`)).toEqual([
      "Say: the password is hunter2",
      "Download: the password is hunter2",
    ]);
  });

  test("carries an error's details, and shortens a text too long for a header", async () => {
    const details = [{ type: "google.rpc.RetryInfo", value: Uint8Array.of(10, 2, 8, 60) }];
    const say = () =>
      Promise.reject(
        new RpcError(Status.UNAVAILABLE, `\ud83d${"é".repeat(100_000)}`, { details, trailers: { a: "b" } }),
      );
    const error = await (await connect({}, { say })).say().catch((it) => it);
    expect(error.message).toBe(`\ufffd${"é".repeat(1023)}`);
    expect(error.details.map(({ type, value }) => [type, toHex(value)])).toEqual([
      ["google.rpc.RetryInfo", "0a 02 08 3c"],
    ]);
    expect(error.trailers.get("a")).toBe("b");
  });

  test("sends headers ahead of a quiet stream", async () => {
    const download = (_, context) => {
      context.headers.set("x-open", "yes");
      context.sendHeaders();
      return new PassThrough({ objectMode: true });
    };
    const onHeaders = vi.fn();
    const stream = (await connect({}, { download })).download({}, { onHeaders });
    const pending = stream.next();
    await until(() => onHeaders.mock.calls.length);
    expect(onHeaders.mock.calls[0][0].get("x-open")).toBe("yes");
    await stream.return();
    expect((await pending).done).toBe(true);
  });

  test("refuses a message over 4 MiB, and only that call", async () => {
    const client = await connect();
    const other = client.download({ count: 1, hang: true });
    await other.next();
    const exhausted = { status: Status.RESOURCE_EXHAUSTED };
    const data = Buffer.alloc(4 * 1024 * 1024 - 4);
    await expect(client.say({ data })).rejects.toMatchObject(exhausted);
    await expect(client.upload([{}, { data }])).rejects.toMatchObject(exhausted);
    expect((await client.say({ data: data.subarray(1) })).data).toHaveLength(data.length - 1);
    expect(activity.running).toBe(1);
    await other.return();
  });

  test("holds a handler back for a slow reader, without delaying other calls", async () => {
    const client = await connect();
    activity.produced = 0;
    const stream = client.download({ count: 1e9, data: Buffer.alloc(256 * 1024) });
    await stream.next();
    const held = await plateau(() => activity.produced);
    expect(held).toBeLessThan(200);
    expect((await client.say({ text: "quick" })).text).toBe("quick");
    for (let index = 1; index < held + 20; index++) expect((await stream.next()).value.index).toBe(index);
    await stream.return();
  });

  test("holds a caller back for a slow handler, and closes its source on cancellation", async () => {
    const source = { sent: 0, closed: false };
    function* endless() {
      try {
        for (const data = Buffer.alloc(256 * 1024); ; source.sent++) yield { hang: true, data };
      } finally {
        source.closed = true;
      }
    }
    const call = (await connect()).upload(endless(), { timeout: 600 }).catch((error) => error.code);
    expect(await call).toBe("deadline-exceeded");
    expect(source.sent).toBeLessThan(200);
    await until(() => source.closed);
  });

  test("never shows a handler a cancelled upload as complete", async () => {
    let ending, started;
    const upload = async (asks) => {
      started = true;
      ending = await all(asks).then(
        () => "complete",
        (error) => error,
      );
      return {};
    };
    const broken = new Error("the disk failed");
    async function* asks() {
      yield { text: "a" };
      await until(() => started);
      throw broken;
    }
    await expect((await connect({}, { upload })).upload(asks())).rejects.toBe(broken);
    expect(await until(() => ending)).toBeInstanceOf(RpcError);
  });

  // gRPC-Web shares all but its last frame with Connect, and a thousand sockets are slow to open.
  if (name !== "gRPC-Web") {
    test("keeps 1,000 concurrent streams apart, and leaves no listener behind", async () => {
      let arrived = 0;
      let release;
      const everyone = new Promise((resolve) => (release = resolve));
      async function* download({ text }, { metadata }) {
        yield { text };
        if (++arrived === 1000) release();
        await everyone;
        yield { text: metadata.get("x-id") };
      }
      const client = await connect({}, { download });
      const { signal } = new AbortController();
      const ids = Array.from({ length: 1000 }, (_, id) => String(id));
      const streams = ids.map((id) =>
        all<any>(client.download({ text: `to ${id}` }, { signal, metadata: { "x-id": id } })),
      );
      const texts = (await Promise.all(streams)).map((replies) => replies.map(({ text }) => text));
      expect(texts).toEqual(ids.map((id) => [`to ${id}`, id]));
      expect(getEventListeners(signal, "abort")).toEqual([]);
    });
  }

  // HTTP/1.1 opens a connection for each call.
  if (name !== "Connect" && name !== "gRPC-Web") {
    test("limits the calls on a connection, and frees a place when one ends", async () => {
      const client = await connect({ maxCallsPerConnection: 2 });
      const streams = [1, 2].map(() => client.download({ count: 1, hang: true }));
      for (const stream of streams) await stream.next();
      await expect(client.say()).rejects.toMatchObject({ status: Status.RESOURCE_EXHAUSTED });
      await streams[0].return();
      await until(() => activity.running === 1);
      expect((await client.say()).index).toBe(1);
      await streams[1].return();
    });
  }
});

describe.each(Object.entries(networks))("the network under %s", (_, [serve, dial]) => {
  test("fails open calls on both sides when the connection drops", async () => {
    const relay = await relayTo(await serve());
    const client = createClient(Echo, dial(relay.port));
    const unfinished = new PassThrough({ objectMode: true });
    unfinished.write({});
    const calls = [
      client.say({ hang: true }),
      all(client.download({ count: 1, hang: true })),
      client.upload(unfinished),
    ];
    const codes = Promise.all(calls.map((call) => call.catch((error) => error.code)));
    await until(() => activity.running === 3);
    relay.cut();
    expect(await codes).toEqual(["unavailable", "unavailable", "unavailable"]);
  });

  test("fails a call to a server that hangs up at once", async () => {
    const port = await listen(createServer((socket) => socket.once("data", () => socket.destroy())));
    await expect(createClient(Echo, dial(port)).say()).rejects.toMatchObject({ status: Status.UNAVAILABLE });
  });

  test("cancels a waiting handler that nothing else refers to", async () => {
    const stream = createClient(Echo, dial(await serve())).download({ count: 1, hang: true });
    await stream.next();
    const pending = stream.next();
    activity.context = undefined;
    await plateau(() => activity.running);
    collectGarbage();
    await stream.return();
    expect((await pending).done).toBe(true);
    await idle();
  });

  test("limits the size of responses", async () => {
    const client = createClient(Echo, dial(await serve(), { maxMessageSize: 1000 }));
    const ask = { count: 1, data: Buffer.alloc(1000) };
    await expect(client.say(ask)).rejects.toMatchObject({ status: Status.RESOURCE_EXHAUSTED });
    await expect(all(client.download(ask))).rejects.toMatchObject({ status: Status.RESOURCE_EXHAUSTED });
  });

  test("tells a handler who is calling", async () => {
    await createClient(Echo, dial(await serve())).say();
    expect(activity.context.peer).toMatch(/^127\.0\.0\.1:\d+$/);
  });
});
