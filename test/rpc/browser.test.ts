import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { buildSync } from "esbuild";
import { httpHandler, nodeListener } from "tagwire/rpc/http";
import { serveWebSocket } from "tagwire/rpc/websocket";
import { expect, onTestFinished, test } from "vitest";
import { generateInto, project } from "../generate/project.js";
import { launchBrowser } from "../support/browser.js";
import { activity, echo, echoPath, idle } from "./support/echo.js";
import { listen, serve, urlOf } from "./support/servers.js";

const PAGE_SCRIPT = `
import { createClient } from "tagwire/rpc";
import { httpTransport } from "tagwire/rpc/http";
import { websocketTransport } from "tagwire/rpc/websocket";
import { Echo } from "./echo_pb.js";

const clientFor = (protocol, url) =>
  createClient(Echo, protocol === "websocket" ? websocketTransport(url) : httpTransport(url, { protocol }));
const codeOf = (call) => call.then(() => "ok", (error) => error.code);
const texts = async (stream) => (await Array.fromAsync(stream)).map(({ text, index }) => text + index).join();

globalThis.exercise = async (protocol) => {
  const client = clientFor(protocol, "/");
  const seen = {};
  const onHeaders = (headers) => (seen.header = headers.get("x-text"));
  const onTrailers = (trailers) => (seen.trailer = trailers.get("x-last-text"));
  seen.unary = (await client.say({ text: "é" }, { metadata: { "x-text": "m" }, onHeaders, onTrailers })).text;
  seen.large = (await client.say({ data: new Uint8Array(1_000_000) })).data.length;
  seen.download = await texts(client.download({ text: "a", count: 3 }));
  seen.upload = (await client.upload([{ text: "a" }, { text: "b" }])).text;
  seen.chat = await texts(client.chat([{ text: "a" }, { text: "b" }])).catch((error) => error.code);
  seen.error = await codeOf(client.say({ fail: 5 }));
  seen.deadline = await codeOf(client.say({ hang: true }, { timeout: 50 }));
  const controller = new AbortController();
  const stream = client.download({ count: 1, hang: true }, { signal: controller.signal });
  await stream.next();
  controller.abort();
  seen.abort = await codeOf(stream.next());
  return seen;
};

globalThis.crowd = () => {
  const client = clientFor("websocket", "/");
  return Promise.all(Array.from({ length: 1000 }, (_, id) => texts(client.download({ text: id + ":", count: 2 }))));
};

globalThis.callElsewhere = (protocol, url) => codeOf(clientFor(protocol, url).say());
`;

test("our client works in Chromium, over WebSocket, Connect and gRPC-Web", async (context) => {
  const browser = await launchBrowser(context);
  onTestFinished(() => browser.close());
  const folder = project({ "echo.proto": readFileSync(echoPath) });
  generateInto(folder, folder, ["echo.proto"]);
  const stdin = { contents: PAGE_SCRIPT, resolveDir: folder };
  const [{ text: content }] = buildSync({ stdin, bundle: true, write: false }).outputFiles;
  const server = createServer(nodeListener(httpHandler(echo, { fallback: () => new Response("A page") })));
  await serveWebSocket(server, echo);
  const origin = urlOf(await listen(server));
  const page = await browser.newPage();
  await page.goto(origin);
  await page.addScriptTag({ content });
  const inPage = (name, ...args) => page.evaluate(([name, args]: any) => globalThis[name](...args), [name, args]);

  for (const protocol of ["websocket", "connect", "grpc-web"]) {
    expect(await inPage("exercise", protocol), protocol).toEqual({
      unary: "é",
      header: "m",
      trailer: "m",
      large: 1_000_000,
      download: "a0,a1,a2",
      upload: "ab",
      chat: protocol === "websocket" ? "A0,B0" : "unimplemented",
      error: "not-found",
      deadline: "deadline-exceeded",
      abort: "cancelled",
    });
    await idle();

    const start = protocol === "websocket" ? serve.websocket : serve.http;
    activity.context = undefined;
    expect(await inPage("callElsewhere", protocol, urlOf(await start())), protocol).toBe("unavailable");
    expect(activity.context).toBeUndefined();
    expect(await inPage("callElsewhere", protocol, urlOf(await start({ allowedOrigins: [origin] }))), protocol).toBe(
      "ok",
    );
  }
  expect(await inPage("crowd")).toEqual(Array.from({ length: 1000 }, (_, id) => `${id}:0,${id}:1`));
});
