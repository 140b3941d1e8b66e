import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import protobufjs from "protobufjs";
import tagwire, { common, configure, load, loadSync, Root, util } from "tagwire";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { scratch } from "../support/files.js";
import { protocInclude, repoPath } from "../support/protoc.js";

const FILES = {
  "api/a.proto": `import "sub/b.proto"; import weak "absent.proto"; import "c.json"; import "google/protobuf/any.proto";
    message A { optional B b = 1; optional C c = 2; optional google.protobuf.Any any = 3; }`,
  "api/sub/b.proto": 'import "../a.proto"; message B { optional int32 some_number = 1; }',
  "api/c.json": '{ "options": { "o": 1 }, "nested": { "C": { "fields": {} } } }',
};
const NAMES = ["A", "B", "C", "google"];
const namesIn = (root) => Object.keys(root.nested).sort();

const { fs } = util;
afterEach(() => {
  configure({ readFile: null });
  util.fs = fs;
  vi.unstubAllGlobals();
});

describe("loading from the disk", () => {
  const main = join(scratch(FILES), "api/a.proto");

  test("loadSync resolves the same paths in the same order as protobuf.js, and builds the same tree", () => {
    const [ours, theirs] = [tagwire, protobufjs].map((library) => {
      const root = new library.Root();
      const asked = [];
      root.resolvePath = (origin, target) => {
        asked.push([origin, target]);
        return library.util.path.resolve(origin, target);
      };
      root.loadSync([main, main], { keepCase: true });
      return [asked, root.files, JSON.stringify(root), root.B.filename, root.A.fields.b.resolved];
    });
    expect(ours).toEqual(theirs);
  });

  test("load takes a root, options and a callback, or gives a promise", async () => {
    const root = new Root();
    expect(await load(main, root)).toBe(root);
    expect(namesIn(root)).toEqual(NAMES);
    expect(namesIn(await util.asPromise(load, null, main))).toEqual(NAMES);
    const kept = await util.asPromise(root.load, new Root(), [main], { keepCase: true });
    expect(Object.keys(kept.B.fields)).toEqual(["some_number"]);
  });

  test("a file that a root has is not read again", () => {
    expect(loadSync(main, loadSync(main)).files).toHaveLength(5);
  });

  test("a missing import is Node's error, and names the file that wants it", async () => {
    const file = join(scratch({ "a.proto": 'import "b.proto";' }), "a.proto");
    const error = { code: "ENOENT", message: expect.stringContaining(`b.proto' (imported by ${file})`) };
    expect(() => loadSync(file)).toThrow(expect.objectContaining(error));
    await expect(load(file)).rejects.toMatchObject(error);
  });

  test("an unknown type rejects the promise", async () => {
    const file = join(scratch({ "a.proto": "message A { optional B b = 1; }" }), "a.proto");
    await expect(load(file)).rejects.toThrow("no such Type or Enum 'B'");
  });

  test("util.fetch gives text or bytes", async () => {
    expect(await util.fetch(main)).toBe(FILES["api/a.proto"]);
    expect(await util.fetch(main, { binary: true })).toEqual(readFileSync(main));
  });
});

describe("overrides", () => {
  test("resolvePath skips a file by giving null", () => {
    const root = Object.assign(new Root(), { resolvePath: () => null });
    expect(root.loadSync("a.proto").files).toEqual([]);
  });

  test("a fetch that answers at once, with text or a descriptor, has the callback called at once", () => {
    const answers = { a: 'import "b"; message A {}', b: { nested: { B: { fields: {} } } } };
    const root = Object.assign(new Root(), { fetch: (file, answer) => answer(null, answers[file]) });
    const callback = vi.fn();
    root.load("a", callback);
    expect(callback.mock.calls).toEqual([[null, root]]);
    expect(namesIn(root)).toEqual(["A", "B"]);
  });

  test("imports are fetched side by side, and only the first failure is reported", () => {
    const answers = [];
    const root = Object.assign(new Root(), { fetch: (_, answer) => answers.push(answer) });
    const callback = vi.fn();
    root.load("a", callback);
    answers[0](null, 'import "b"; import "c"; import "d";');
    answers[2](new Error("first"));
    answers[1](new Error("second"));
    answers[3](null, "");
    expect(callback.mock.calls).toEqual([[new Error("first"), undefined]]);
  });

  test("common stands in for a file", () => {
    common("extra", { Extra: { fields: {} } });
    common("my/own.proto", { nested: { Own: { fields: {} } } });
    const root = loadSync(["vendor/google/protobuf/extra.proto", "my/own.proto"]);
    expect([root.lookupType("Extra").fullName, root.lookupType("Own").fullName]).toEqual([
      ".google.protobuf.Extra",
      ".Own",
    ]);
  });
});

describe("built-in files", () => {
  const IMPORT = 'import "google/protobuf/descriptor.proto";';

  test("every file that protoc ships loads without a copy on the disk", () => {
    const files = readdirSync(protocInclude, { recursive: true }).filter((name) => name.endsWith(".proto"));
    const folder = scratch({ "a.proto": files.map((file) => `import "${file}";`).join("\n") });
    const root = loadSync(join(folder, "a.proto"));
    expect(root.files).toHaveLength(files.length + 1);
    const theirs = protobufjs.loadSync(join(protocInclude, "google/protobuf/descriptor.proto"));
    const fieldOptions = (each) => each.lookupType("FieldDescriptorProto").toJSON();
    expect(fieldOptions(root)).toEqual(fieldOptions(theirs));
  });

  test.each([loadSync, load])("one is loaded once from two folders, unless the user has a copy", async (loader) => {
    const files = { "x/a.proto": IMPORT, "y/b.proto": IMPORT };
    const loadBoth = (folder) => loader(Object.keys(files).map((file) => join(folder, file)));
    expect((await loadBoth(scratch(files))).lookup("FileOptions")).not.toBeNull();
    const own = await loadBoth(scratch({ ...files, "y/google/protobuf/descriptor.proto": "message Mine {}" }));
    expect(namesIn(own)).toEqual(["Mine"]);
  });
});

describe("other sources", () => {
  const bytesOf = (file) => (file in FILES ? new TextEncoder().encode(FILES[file]) : undefined);

  test.each([
    ["text", (file) => FILES[file]],
    ["bytes", bytesOf],
    ["an ArrayBuffer", (file) => bytesOf(file)?.buffer],
  ])("the readFile hook may give %s", async (_, readFile) => {
    configure({ readFile });
    expect([loadSync("api/a.proto"), await load("api/a.proto")].map(namesIn)).toEqual([NAMES, NAMES]);
  });

  test("a file that the hook does not have is not looked for on the disk", () => {
    const file = join(scratch({ "a.proto": "" }), "a.proto");
    configure({ readFile: () => undefined });
    expect(() => loadSync(file)).toThrow(`no such file: ${file}`);
  });

  test("only load waits for the hook's promise", async () => {
    configure({ readFile: async (file) => FILES[file] });
    expect(namesIn(await load("api/a.proto"))).toEqual(NAMES);
    expect(() => loadSync("api/a.proto")).toThrow("gave a promise");
  });

  test("jsb.fileUtils tells an empty file from a missing one", () => {
    const files = { ...FILES, "empty.proto": "" };
    vi.stubGlobal("jsb", {
      fileUtils: { getStringFromFile: (file) => files[file] ?? "", isFileExist: (file) => file in files },
    });
    expect(namesIn(loadSync(["api/a.proto", "empty.proto"]))).toEqual(NAMES);
    expect(() => loadSync("none.proto")).toThrow("no such file: none.proto");
  });

  test("with no source at all, loadSync points to the hook", () => {
    util.fs = null;
    expect(() => loadSync("a.proto")).toThrow(/^not supported.*readFile/);
  });

  test("HTTP in Chromium, by XMLHttpRequest and by fetch", async (context) => {
    const browser = await launchBrowser(context);
    onTestFinished(() => browser.close());
    const served = { ...FILES, "": "<!doctype html>", "wide.proto": Buffer.from("\ufeffmessage W {}", "utf16le") };
    const server = createServer((request, response) => {
      const body = served[request.url.slice(1)];
      if (request.url === "/endless.proto") response.write(" ".repeat(100_000));
      else response.writeHead(body ? 200 : 404).end(body);
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close());
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await page.addScriptTag({ path: repoPath("dist/protobuf.min.js") });
    const attempt = `protobuf.util.schemaSizeLimit = 10000; Promise.all([
      protobuf.load([location.origin + "/api/a.proto", "wide.proto"]).then((root) => Object.keys(root.nested).sort()),
      protobuf.load("/none.proto").catch((error) => error.message),
      protobuf.load("/endless.proto").catch((error) => error.code),
    ])`;
    const expected = [["A", "B", "C", "W", "google"], "status 404: /none.proto", "too-large"];
    expect(await page.evaluate(attempt)).toEqual(expected);
    expect(await page.evaluate(`delete globalThis.XMLHttpRequest; ${attempt}`)).toEqual(expected);
  });
});

test("the build finds the disk in Node before 20.16, which has no getBuiltinModule", () => {
  const file = join(scratch({ "a.proto": "message A {}" }), "a.proto");
  const program = `delete process.getBuiltinModule; require("tagwire").loadSync(process.argv[1]).A.name`;
  expect(execFileSync(process.execPath, ["-p", program, file], { cwd: repoPath(), encoding: "utf8" })).toBe("A\n");
});
