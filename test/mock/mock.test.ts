import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { createFileRegistry, fromBinary, fromJsonString, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { loadSync, parse } from "tagwire";
import { compile } from "tagwire/compiler";
import { toJson } from "tagwire/json";
import { mock, mockService } from "tagwire/mock";
import { createClient, inProcessTransport } from "tagwire/rpc";
import { httpTransport } from "tagwire/rpc/http";
import { describe, expect, onTestFinished, test } from "vitest";
import { listen, urlOf } from "../rpc/support/servers.js";
import { launchBrowser } from "../support/browser.js";
import { binPath, tagwire } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { all } from "../support/iterables.js";
import { protoc, repoPath } from "../support/protoc.js";
import { startServer } from "../support/serving.js";

const cwd = repoPath("test/mock");
const root = compile("shop.proto", { includePaths: [cwd] });
const User = root.lookupType("shop.v1.User");
const Shop = root.lookupService("shop.v1.Shop");
const typeIn = (source: string) => parse(source).root.lookupType("M");
const DAY = 86_400_000;

describe("a sample", () => {
  test.each([1, 2, 3, 4, 5])("is plausible with the seed %d", (seed) => {
    const user: any = toJson(User, mock(User, { seed }));
    expect(user.email).toBe(`${user.name.toLowerCase().replace(" ", ".")}@example.com`);
    expect(user.backupEmail).toMatch(/@example\.com$/);
    expect(user.avatarUrl).toMatch(/^https:\/\/example\.com\/.*\.png$/);
    expect(user.age).toBeGreaterThanOrEqual(18);
    expect(user.role).toMatch(/ADMIN|GUEST/);
    expect(user.address.countryCode).toMatch(/^[A-Z]{2}$/);
    expect(["phone", "website"].filter((key) => key in user)).toHaveLength(1);
    expect(Date.parse(user.createdAt)).toBeLessThan(Date.parse(user.updatedAt));
  });

  test("has recent dates, or dates near the given day", () => {
    for (const now of [undefined, Date.UTC(1999, 0)]) {
      const age = (now ?? Date.now()) - Number(mock<any, any>(User, { now }).updatedAt.seconds) * 1000;
      expect([age > -DAY, age < 31 * DAY]).toEqual([true, true]);
    }
  });

  test("depends on its seed alone, however the schema was loaded", () => {
    const Loaded = loadSync(join(cwd, "shop.proto")).lookupType("User");
    expect(toJson(Loaded, mock(Loaded, { seed: 7 }))).toEqual(toJson(User, mock(User, { seed: "7" })));
    expect(mock(User, { seed: 7 })).not.toEqual(mock(User, { seed: 8 }));
    expect(mock(User)).not.toEqual(mock(User));
  });

  test("of every type in some large schemas reads the same in protobuf-es, as binary and as JSON", () => {
    const includePaths = [cwd, repoPath("node_modules/google-proto-files")];
    const files = [
      "shop.proto",
      "google/protobuf/descriptor.proto",
      "google/pubsub/v1/pubsub.proto",
      "google/type/money.proto",
    ];
    const set = join(scratch(), "set.binpb");
    expect(protoc([...includePaths.map((path) => `-I${path}`), "--include_imports", `-o${set}`, ...files]).ok).toBe(
      true,
    );
    const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(set)));
    const ours = compile(files, { descriptorSets: [readFileSync(set)] });
    const schemas = [...registry].filter((it) => it.kind === "message");
    expect(schemas.length).toBeGreaterThan(150);
    for (const schema of schemas) {
      const type = ours.lookupType(`.${schema.typeName}`);
      const sample = mock(type, { seed: schema.typeName });
      const fromOurJson = toBinary(schema, fromJsonString(schema, JSON.stringify(toJson(type, sample))));
      expect(fromBinary(schema, new Uint8Array(type.toBinary(sample))), schema.typeName).toEqual(
        fromBinary(schema, fromOurJson),
      );
    }
  });

  test("stays small for a type that contains itself many times over", () => {
    const fields = Array.from({ length: 50 }, (_, index) => `repeated M m${index} = ${index + 2};`).join("");
    const M = typeIn(`syntax = "proto2"; message M { required string id = 1; ${fields} }`);
    const { length } = M.toBinary(mock(M, { seed: 1 }));
    expect([length > 1000, length < 20_000]).toEqual([true, true]);
  });

  test("avoids a type that can have none, and is refused for it", () => {
    const M = typeIn(
      'syntax = "proto2"; message M { optional Loop loop = 1; optional bool b = 2; } message Loop { required Loop next = 1; }',
    );
    expect(Object.keys(mock(M))).toEqual(["b"]);
    expect(() => mock(M.lookupType("Loop"))).toThrow("Loop has no sample: its required fields nest without end");
  });
});

test("a mock service answers all four kinds of call, alike for like requests", async () => {
  const client = createClient(Shop, inProcessTransport(mockService(Shop)));
  const user = await client.getUser({ id: 7n });
  expect(user).toMatchObject({ id: 7n, email: expect.stringContaining("@") });
  expect(await client.getUser({ id: 7n })).toEqual(user);
  expect(await all(client.watchUsers())).toHaveLength(3);
  expect((await client.importUsers([{ id: 1n }, { id: 2n }])).id).toBe(2n);
  expect((await all<any>(client.sync([{ id: 1n }, { id: 2n }]))).map(({ id }) => id)).toEqual([1n, 2n]);
});

describe("tagwire mock", () => {
  const run = (...args) =>
    tagwire(["mock", "--proto", "shop.proto", "--type", "User", "--seed", "1", ...args], { cwd });

  test("prints the library's sample, in formats that protoc reads", () => {
    expect(JSON.parse(run().stdout)).toEqual(toJson(User, mock(User, { seed: 1 })));
    const encoded = protoc(["-I.", "--encode=shop.v1.User", "shop.proto"], {
      cwd,
      input: run("--format", "text").stdout,
    });
    expect(User.fromBinary(encoded.stdout)).toEqual(User.fromBinary(run("--format", "binary").bytes));
  });

  test("prints several as JSON Lines, or as the same delimited stream", () => {
    const { stdout } = run("--count", "3");
    expect(new Set(stdout.trim().split("\n")).size).toBe(3);
    const input = run("--count", "3", "--format", "binary").bytes;
    expect(tagwire(["decode", "--proto", "shop.proto", "--type", "User", "--delimited"], { cwd, input }).stdout).toBe(
      stdout,
    );
  });
});

describe("tagwire serve", () => {
  const args = ["serve", "--proto", "shop.proto", "--mock"];
  const start = (...more) => startServer([binPath("tagwire"), ...args, "--port", "0", ...more], { cwd });

  test("answers pages on localhost and listed origins only, and names a port that is taken", async () => {
    const { url } = await start("--allow-origin", "https://app.example.com");
    expect(await all(createClient(Shop, httpTransport(url, { protocol: "grpc-web" })).watchUsers())).toHaveLength(3);
    const statusFor = async (origin) =>
      (await fetch(`${url}/shop.v1.Shop/GetUser`, { method: "OPTIONS", headers: { origin } })).status;
    const origins = ["http://localhost:5173", "https://app.example.com", "http://localhost.example.com", "null"];
    expect(await Promise.all(origins.map(statusFor))).toEqual([204, 204, 403, 403]);
    const { status, stderr } = tagwire([...args, "--port", new URL(url).port], { cwd });
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining("address already in use; choose another with --port"),
    ]);
  });

  test("can be called from a page on another port", async (context) => {
    const browser = await launchBrowser(context);
    onTestFinished(() => browser.close());
    const { url } = await start();
    const page = await browser.newPage();
    await page.goto(urlOf(await listen(createServer((_, response) => response.end("A page")))));
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: '{"id": "42"}' };
    const user = await page.evaluate(
      ([to, init]: any) => fetch(to, init).then((it) => it.json()),
      [`${url}/shop.v1.Shop/GetUser`, init],
    );
    expect(user).toMatchObject({ id: "42", email: expect.stringContaining("@example.com") });
  });

  test("says so when there is nothing to serve", () => {
    const { status, stderr } = tagwire(["serve", "--proto", "a.proto", "--mock"], {
      cwd: scratch({ "a.proto": 'syntax = "proto3";' }),
    });
    expect([status, stderr]).toEqual([1, "tagwire: the schema has no service with a method to serve\n"]);
  });
});
