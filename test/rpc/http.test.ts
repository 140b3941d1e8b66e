import { gzipSync } from "node:zlib";
import { createClient } from "tagwire/rpc";
import { httpHandler, httpTransport } from "tagwire/rpc/http";
import { describe, expect, test } from "vitest";
import { fromHex, toHex } from "../support/hex.js";
import { all } from "../support/iterables.js";
import { Echo, echo } from "./support/echo.js";
import { serve, urlOf } from "./support/servers.js";

const BASE = "http://127.0.0.1:1";
const JSON_TYPE = { "content-type": "application/json" };
const post = (method, body, headers = {}, options = {}) =>
  httpHandler(echo, options)(new Request(`${BASE}/demo.v1.Echo/${method}`, { method: "POST", body, headers }));
const bodyText = async (response: Response) => Buffer.from(await response.arrayBuffer()).toString("latin1");

describe("the server", () => {
  test("answers plain JSON, by POST and by GET, as curl would send it", async () => {
    const url = `${urlOf(await serve.http())}/demo.v1.Echo/Say`;
    const posted = await fetch(url, { method: "POST", headers: JSON_TYPE, body: '{"text": "hi", "newer": 1}' });
    expect([posted.status, await posted.text()]).toEqual([200, '{"text":"hi","index":1}']);
    expect(await (await fetch(`${url}?encoding=json&message={"text":"a"}`)).json()).toEqual({ text: "a", index: 1 });
  });

  test.each([
    ["an unknown method", "Nope", "{}", JSON_TYPE, 404, "unimplemented", "/demo.v1.Echo/Nope is not implemented"],
    [
      "a form",
      "Say",
      "{}",
      { "content-type": "application/x-www-form-urlencoded" },
      415,
      "unimplemented",
      "application/json",
    ],
    ["plain JSON for a stream", "Download", "{}", JSON_TYPE, 415, "unimplemented", "application/connect+json"],
    ["bad JSON", "Say", '{"count": "x"}', JSON_TYPE, 400, "invalid_argument", "demo.v1.Ask.count"],
    [
      "a bad timeout",
      "Say",
      "{}",
      { ...JSON_TYPE, "connect-timeout-ms": "-1" },
      400,
      "invalid_argument",
      "connect-timeout-ms",
    ],
    [
      "a newer protocol",
      "Say",
      "{}",
      { ...JSON_TYPE, "connect-protocol-version": "2" },
      400,
      "invalid_argument",
      "must be 1",
    ],
    ["an unknown compression", "Say", "{}", { ...JSON_TYPE, "content-encoding": "zip" }, 501, "unimplemented", "gzip"],
    ["broken gzip", "Say", "{}", { ...JSON_TYPE, "content-encoding": "gzip" }, 500, "internal", "not valid gzip"],
    ["a handler's error", "Say", '{"fail": 5, "text": "gone"}', JSON_TYPE, 404, "not_found", "gone"],
  ])("explains %s", async (_, method, body, headers, status, code, message) => {
    const response = await post(method, body, headers);
    expect([response.status, await response.json()]).toEqual([
      status,
      { code, message: expect.stringContaining(message) },
    ]);
  });

  test("refuses GET for a method with side effects", async () => {
    const response = await httpHandler(echo)(new Request(`${BASE}/demo.v1.Echo/Missing?encoding=json&message={}`));
    expect([response.status, response.headers.get("allow")]).toEqual([405, "POST"]);
  });

  test("counts a message's size after decompression", async () => {
    const response = await post("Say", gzipSync(Buffer.alloc(5 << 20, " ")), {
      ...JSON_TYPE,
      "content-encoding": "gzip",
    });
    expect([response.status, (await response.json()).code]).toEqual([429, "resource_exhausted"]);
  });

  test.each([
    ["00 ff ff ff ff", "resource_exhausted"],
    ["00 00 00 00 05 0a", "internal"],
    ["00 00 00", "internal"],
    ["04 00 00 00 00", "internal"],
    ["01 00 00 00 01 00", "internal"],
    ["00 00 00 00 01 0e", "internal"],
  ])("ends a stream whose frames are %s with %s", async (hex, code) => {
    const response = await post("Upload", fromHex(hex), { "content-type": "application/connect+proto" });
    expect(JSON.parse((await bodyText(response)).slice(5)).error.code).toBe(code);
  });

  test("speaks gRPC-Web's text mode", async () => {
    const response = await post("Say", fromHex("00 00 00 00 03 0a 01 61").toString("base64"), {
      "content-type": "application/grpc-web-text",
    });
    const [message, trailers] = (await response.text()).split(/(?<==)(?!=)/).map((run) => Buffer.from(run, "base64"));
    expect(toHex(message)).toBe("00 00 00 00 05 0a 01 61 10 01");
    expect(trailers.toString("latin1")).toBe("\x80\0\0\0\x10grpc-status: 0\r\n");
  });

  test("serves below a prefix, and leaves other paths to the fallback", async () => {
    const handler = httpHandler(echo, { prefix: "/api", fallback: () => new Response("page") });
    const client = createClient(
      Echo,
      httpTransport(`${BASE}/api/`, { fetch: (url, init) => handler(new Request(url, init)) }),
    );
    expect((await client.say({ text: "hi" })).text).toBe("hi");
    expect(await (await handler(new Request(`${BASE}/demo.v1.Echo/Say`))).text()).toBe("page");
  });

  test.each([
    [undefined, undefined, 200],
    [BASE, undefined, 200],
    ["http://127.0.0.1:2", undefined, 403],
    ["null", (origin) => new URL(origin).hostname === "localhost", 403],
    ["https://app.example.com", ["https://app.example.com"], 200],
    ["https://app.example.com.example.net", ["https://app.example.com"], 403],
  ])("answers the origin %s, allowing %s, with %d", async (origin, allowedOrigins, status) => {
    const response = await post("Say", "{}", { ...JSON_TYPE, ...(origin && { origin }) }, { allowedOrigins });
    const shared = response.headers.get("access-control-allow-origin") ?? undefined;
    expect([response.status, shared]).toEqual([status, status === 200 ? origin : undefined]);
  });

  test("refuses a list of origins that could never match", () => {
    for (const origin of ["*", "https://example.com/", "example.com"]) {
      expect(() => httpHandler(echo, { allowedOrigins: [origin] })).toThrow("no path or wildcard");
    }
  });
});

describe("the client", () => {
  const answeredWith = (body, init) =>
    createClient(Echo, httpTransport(BASE, { fetch: async () => new Response(body, init) }));
  const streaming = { headers: { "content-type": "application/connect+proto" } };

  test.each([
    [502, "unavailable"],
    [401, "unauthenticated"],
    [404, "unimplemented"],
    [200, "unknown"],
  ])("takes a proxy's page with status %d for %s", async (status, code) => {
    await expect(answeredWith("<html>", { status }).say()).rejects.toMatchObject({ code });
  });

  test.each([
    ["00 00 00 00 00", "ended without a status"],
    ["00 00 00 00 09 00", "cut off"],
    ["02 00 00 00 01 5b", "not a JSON object"],
    ["02 00 00 00 02 7b 7d 00 00 00 00 00", "follows the end"],
  ])("fails a stream whose frames are %s", async (hex, message) => {
    const failure = { code: "internal", message: expect.stringContaining(message) };
    await expect(all(answeredWith(fromHex(hex), streaming).download())).rejects.toMatchObject(failure);
  });
});
