import { readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { scratch } from "../support/files.js";
import { repoPath } from "../support/protoc.js";

const built = (name: string) => readFileSync(repoPath(`dist/${name}.min.js`), "utf8");

const BUNDLE = JSON.stringify([{ 1: "a.proto", 2: "t", 4: [{ 1: "M", 2: [{ 1: "s", 3: 1, 4: 1, 5: 9 }] }] }]);

test("the three builds work in a page", async (context) => {
  const browser = await launchBrowser(context);
  const files = {
    "/": ["bytebuffer", "v5", "protob"].map((name) => `<script src="${name}.js"></script>`).join(""),
    "/bytebuffer.js": built("bytebuffer"),
    "/v5.js": built("v5"),
    "/protob.js": built("protob"),
    "/res/a.proto": 'import "b.proto"; message A { optional B b = 1; }',
    "/res/b.proto": "message B { optional bytes data = 1; }",
  };
  const server = createServer(({ url = "" }, response) => response.writeHead(url in files ? 200 : 404).end(files[url]));
  try {
    await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    const results = await page.evaluate(`(async () => {
      const { ByteBuffer, ProtoBuf } = dcodeIO;
      const A = ProtoBuf.loadProtoFile("res/a.proto").build("A");
      const later = await new Promise((done) => ProtoBuf.loadProtoFile("res/a.proto", (_, builder) => done(builder)));
      const buffer = new A({ b: { data: ByteBuffer.fromUTF8("hi") } }).toBuffer();
      Protob.registry.register(${BUNDLE});
      const M = require("protob").Protob.registry.lookup("t.M");
      return [
        new ByteBuffer().writeLString("Hello world!").flip().readLString(),
        String(new ByteBuffer()),
        buffer instanceof ArrayBuffer,
        later.build("A").decode(buffer).b.data.toUTF8(),
        ProtoBuf.loadProtoFile("res/none.proto"),
        M.decode(new M({ s: "é" }).encode().toArrayBuffer()).asJSON(),
      ];
    })()`);
    const summary = "ByteBufferAB(offset=0,markedOffset=-1,limit=16,capacity=16)";
    expect(results).toEqual(["Hello world!", summary, true, "hi", null, { s: "é" }]);
  } finally {
    await browser.close();
    server.close();
  }
});

test.each([
  ["bytebuffer", "wrap"],
  ["v5", "loadProto"],
])("%s is an AMD module", (name, member) => {
  let exported;
  const define = Object.assign((...args) => (exported = args.at(-1)()), { amd: {} });
  runInNewContext(built(name), { define });
  expect(exported[member]).toBeTypeOf("function");
});

test("a bundled `require` gives each library's own shape", () => {
  const folder = scratch({
    "node_modules/.keep": "",
    "app.cjs": `const { Protob } = require("tagwire/protob"), ByteBuffer = require("tagwire/bytebuffer");
      Protob.registry.register(${BUNDLE});
      results.push(new ByteBuffer().writeInt8(1).toHex(), Protob.registry.lookup("t.M").encode({ s: "" }).toHex(),
        require("tagwire/v5").loadProto("enum E { A = 3; }").build("E").A, Protob.ByteBuffer === ByteBuffer);`,
  });
  symlinkSync(repoPath(), join(folder, "node_modules/tagwire"), "junction");
  const { outputFiles } = buildSync({ entryPoints: [join(folder, "app.cjs")], bundle: true, write: false });
  const results: unknown[] = [];
  runInNewContext(outputFiles[0].text, { results });
  expect(results).toEqual(["01", "0a00", 3, true]);
});
