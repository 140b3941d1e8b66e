import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { pbjs } from "tagwire/cli";
import { afterAll, expect, test } from "vitest";
import { outputOf } from "../pbjs/static-code.js";
import { launchBrowser } from "../support/browser.js";
import { scratch } from "../support/files.js";
import { repoPath } from "../support/protoc.js";

const SCHEMA = 'syntax = "proto3"; message Pet { string name = 1; int64 id = 2; }';
const BYTES = [10, 2, 195, 169, 16, 129, 128, 128, 128, 128, 128, 128, 16];
const PET = { name: "é", id: "9007199254740993" };

const built = (name: string) => readFileSync(repoPath(`dist/${name}.min.js`), "utf8");
const fromSchema = (...args: string[]) => outputOf(pbjs, [...args, `${scratch({ "pet.proto": SCHEMA })}/pet.proto`]);

const FILES = {
  "/pet.proto": SCHEMA,
  "/pet.json": fromSchema(),
  "/pet.js": fromSchema("-t", "static-module", "-w", "closure"),
};

const server = createServer(({ url }, response) => {
  const headers = { "content-type": url.endsWith(".js") ? "text/javascript" : "text/html" };
  const [path, policy] = url.split("?");
  if (policy) headers["content-security-policy"] = "script-src 'self'";
  response
    .writeHead(200, headers)
    .end(path.startsWith("/dist/") ? readFileSync(repoPath(path.slice(1))) : (FILES[path] ?? ""));
});
afterAll(() => void server.close());

test("the single-file builds work in Chromium", async (context) => {
  const browser = await launchBrowser(context);
  context.onTestFinished(() => browser.close());
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const page = await browser.newPage();
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));

  /** What `program` leaves in `result`. It runs as one of the page's own scripts, to which the page's policy applies. */
  async function resultOf(scripts: string[], program: string, query = "") {
    FILES["/program.js"] = `var result = (async () => { ${program} })();`;
    FILES["/page"] =
      `<meta charset="utf-8">${[...scripts, "/program.js"].map((url) => `<script src="${url}"></script>`).join("")}`;
    await page.goto(`http://127.0.0.1:${server.address().port}/page${query}`);
    expect(errors).toEqual([]);
    return page.evaluate("result");
  }

  const roundTrip = `const bytes = Pet.encode(Pet.fromObject(${JSON.stringify(PET)})).finish();
    return [protobuf.build, [...bytes], Pet.decode(bytes).toJSON()];`;
  const loading = (file: string) => `const Pet = (await protobuf.load("${file}")).lookupType("Pet"); ${roundTrip}`;
  for (const query of ["", "?no-eval"]) {
    expect(await resultOf(["/dist/protobuf.min.js"], loading("pet.proto"), query)).toEqual(["full", BYTES, PET]);
    expect(await resultOf(["/dist/light/protobuf.js"], loading("pet.json"), query)).toEqual(["light", BYTES, PET]);
    const program = `const { Pet } = protobuf.roots.default; ${roundTrip}`;
    expect(await resultOf(["/dist/minimal/protobuf.min.js", "/pet.js"], program, query)).toEqual([
      "minimal",
      BYTES,
      PET,
    ]);
  }
  expect(await resultOf([], 'try { Function(""); } catch (error) { return error.name; }', "?no-eval")).toBe(
    "EvalError",
  );

  const legacy = `const Pet = dcodeIO.ProtoBuf.loadProto(${JSON.stringify(SCHEMA)}).build("Pet");
    return [Pet.decode(new Uint8Array([${BYTES}])).id.toString(), dcodeIO.ByteBuffer.fromUTF8("é").toHex(), typeof Protob];`;
  const scripts = ["bytebuffer", "v5", "protob"].map((name) => `/dist/${name}.min.js`);
  expect(await resultOf(scripts, legacy)).toEqual([PET.id, "c3a9", expect.not.stringMatching("undefined")]);
});

test.each([
  ["protobuf", "parse"],
  ["light/protobuf", "Root"],
  ["minimal/protobuf", "Reader"],
  ["bytebuffer", "allocate"],
  ["v5", "loadProto"],
])("%s loads through AMD and CommonJS", (name, member) => {
  const load = new Function("globalThis", "define", "module", "exports", built(name));
  const results: object[] = [];
  const define = Object.assign((...args) => results.push(args.at(-1)()), { amd: {} });
  load(Object.create(globalThis), define);
  const module = { exports: {} };
  load(Object.create(globalThis), undefined, module, module.exports);
  expect([...results, module.exports].map((library) => typeof library[member])).toEqual(["function", "function"]);
});

test("the minimal build is no larger than protobuf.js's with long, which is 12.6 kB", () => {
  const stdin = { contents: 'globalThis.protobuf = require("tagwire/minimal");', resolveDir: repoPath() };
  const [bundled] = buildSync({ stdin, bundle: true, minify: true, write: false }).outputFiles;
  for (const code of [built("minimal/protobuf"), bundled.text]) {
    expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(12_600);
  }
});
