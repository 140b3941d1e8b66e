import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { buildSync } from "esbuild";
import { describe, expect, it, onTestFinished } from "vitest";
import { modulePath } from "../../src/generate/paths.js";
import { binPath, tagwire } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { protoc, repoPath } from "../support/protoc.js";
import { generateInto, project } from "./project.js";
import { SHOP } from "./schemas.js";

function contentsOf(folder: string): Record<string, string> {
  const paths = (readdirSync(folder, { recursive: true }) as string[]).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(
    paths.map((path) => [path.replaceAll("\\", "/"), readFileSync(join(folder, path), "utf8")]),
  );
}

function runNode(cwd: string, file: string): string {
  const { stdout, stderr } = spawnSync(process.execPath, ["--disallow-code-generation-from-strings", file], { cwd });
  return `${stdout}${stderr}`;
}

describe("tagwire generate", () => {
  it("writes a module for each file and import, but not for well-known types", () => {
    const cwd = project(SHOP);
    expect(tagwire(["generate", "--out", "gen", "shop/pet.proto"], { cwd })).toMatchObject({ status: 0, stderr: "" });
    const files = contentsOf(join(cwd, "gen"));
    expect(Object.keys(files).sort()).toEqual(["common/owner_pb.ts", "shop/pet_pb.ts"]);
    expect(files["shop/pet_pb.ts"]).toContain('import { Owner, type OwnerInit } from "../common/owner_pb.js";');
    expect(files["shop/pet_pb.ts"]).toContain(
      'import { type FieldOptions, Timestamp, type TimestampInit } from "tagwire/wkt";',
    );
    expect(files["common/owner_pb.ts"]).toContain("$.interpreted");

    tagwire(["generate", "--out", "one", "--no-imports", "--import-extension=ts", "shop/pet.proto"], { cwd });
    expect(contentsOf(join(cwd, "one"))).toEqual({
      "shop/pet_pb.ts": files["shop/pet_pb.ts"].replace("_pb.js", "_pb.ts"),
    });
  });

  it.each([
    ["js", "module", 'import { Pet } from "./shop/pet_pb.js";'],
    ["cjs", "commonjs", 'const { Pet } = require("./shop/pet_pb.js");'],
  ])("writes %s that Node runs without eval", (target, type, header) => {
    const main = `${header} console.log(Pet.fromBinary(Pet.toBinary({ owner: { name: "Ada" }, born: { seconds: 1 } })));`;
    const cwd = project({ ...SHOP, "package.json": JSON.stringify({ type }), "main.js": main });
    tagwire(["generate", "--out", ".", "--target", target, "shop/pet.proto"], { cwd });
    expect(runNode(cwd, "main.js").replace(/\s+/g, " ")).toBe(
      "Pet { toys: [], toysByShelf: {}, owner: Owner { '.common.luckyNumbers': [], name: 'Ada' }, born: Timestamp { seconds: 1n } } ",
    );
  });

  it("writes the same module whatever is compiled with it", () => {
    const more = 'syntax = "proto2"; import "common/owner.proto"; extend common.Owner { repeated int32 more = 150; }';
    const cwd = scratch({ ...SHOP, "more.proto": more });
    generateInto(join(cwd, "alone"), cwd, ["common/owner.proto"], { optimize: "speed" });
    generateInto(join(cwd, "extended"), cwd, ["more.proto"], { optimize: "speed" });
    expect(contentsOf(join(cwd, "extended/common"))).toEqual(contentsOf(join(cwd, "alone/common")));
  });

  it.each([".", "*/*.proto"])("finds the schemas for %s", (input) => {
    const cwd = scratch({ ...SHOP, "node_modules/other/a.proto": "not a schema" });
    expect(tagwire(["generate", "--out=gen", "--no-imports", input], { cwd })).toMatchObject({ status: 0, stderr: "" });
    expect(Object.keys(contentsOf(join(cwd, "gen"))).sort()).toEqual(["common/owner_pb.ts", "shop/pet_pb.ts"]);
  });

  it("leaves earlier output intact when a schema or a write fails", () => {
    const cwd = project({ ...SHOP, "bad.proto": "message {", "gen/common/owner_pb.ts": "earlier" });
    expect(tagwire(["generate", "--out=gen", "shop/pet.proto", "bad.proto"], { cwd }).stderr).toContain(
      "bad.proto:1:9",
    );
    mkdirSync(join(cwd, "gen/shop/pet_pb.ts"), { recursive: true });
    expect(tagwire(["generate", "--out=gen", "shop/pet.proto"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^tagwire: cannot write .*pet_pb.ts: /),
    });
    expect(contentsOf(join(cwd, "gen"))).toEqual({ "common/owner_pb.ts": "earlier" });
  });

  it.each(["../a.proto", "/a.proto", "C:/a.proto", "a\\..\\b.proto"])(
    "does not write outside its folder for %s",
    (name) => {
      expect(() => modulePath(name)).toThrow(expect.objectContaining({ code: "invalid-path" }));
    },
  );

  it("watches, through a missing import and a file that is replaced", async () => {
    const cwd = project({ "a.proto": 'syntax = "proto3"; import "sub/b.proto"; message A { B b = 1; }' });
    const child = spawn(process.execPath, [binPath("tagwire"), "generate", "--watch", "--out=gen", "a.proto"], { cwd });
    onTestFinished(() => void child.kill());
    const lines = createInterface(child.stderr)[Symbol.asyncIterator]();
    const until = async (pattern: RegExp) => {
      for (let line = await lines.next(); !pattern.test(line.value); line = await lines.next())
        expect(line.done).toBe(false);
    };
    await until(/failed.*watching/);
    mkdirSync(join(cwd, "sub"));
    writeFileSync(join(cwd, "sub/b.proto"), 'syntax = "proto3"; message B {}');
    await until(/2 files changed/);
    writeFileSync(join(cwd, "saved"), 'syntax = "proto3"; message B { int32 added = 1; }');
    renameSync(join(cwd, "saved"), join(cwd, "sub/b.proto"));
    await until(/1 file changed/);
    expect(contentsOf(join(cwd, "gen"))["sub/b_pb.ts"]).toContain("added: number");
  });
});

describe.skipIf(process.platform === "win32")("protoc-gen-tagwire", () => {
  const edition = 'edition = "2024"; message E { int32 n = 1; E e = 2 [features.message_encoding = DELIMITED]; }';
  const cwd = scratch({ ...SHOP, "e.proto": edition });
  const names = [...Object.keys(SHOP), "e.proto"];
  const plugin = binPath("protoc-gen-tagwire");
  generateInto(join(cwd, "expected"), cwd, names, { target: "js", longs: "string" });
  const expected = contentsOf(join(cwd, "expected"));
  const underProtoc = (parameter: string) =>
    protoc(["-I.", `--plugin=protoc-gen-tagwire=${plugin}`, `--tagwire_out=${parameter}:protoc`, ...names], { cwd });
  mkdirSync(join(cwd, "protoc"));

  it("writes the same under protoc", () => {
    expect(underProtoc("target=js,longs=string")).toMatchObject({ ok: true, stderr: "" });
    expect(contentsOf(join(cwd, "protoc"))).toEqual(expected);
  });

  it("writes the same under buf", () => {
    const template = { version: "v2", plugins: [{ local: plugin, out: "buf", opt: ["target=js", "longs=string"] }] };
    const buf = repoPath("node_modules/@bufbuild/buf/bin/buf");
    const env = { ...process.env, BUF_CACHE_DIR: join(cwd, "cache") };
    const { status, stderr } = spawnSync(process.execPath, [buf, "generate", "--template", JSON.stringify(template)], {
      cwd,
      env,
    });
    expect([status, `${stderr}`]).toEqual([0, ""]);
    expect(contentsOf(join(cwd, "buf"))).toEqual(expected);
  });

  it("lists its parameters after a wrong one", () => {
    expect(underProtoc("target=java")).toMatchObject({
      ok: false,
      stderr: expect.stringMatching(/"target=java".*target=ts\|js/),
    });
  });
});

describe("a bundle", () => {
  const folder = project(SHOP);
  generateInto(folder, folder, ["shop/pet.proto"], { optimize: "speed" });
  const bundle = (contents: string) =>
    buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, format: "esm", write: false });

  it("holds only the messages and the parts of the runtime that it uses", () => {
    const { outputFiles, warnings } = bundle('export { Pet } from "./shop/pet_pb.js";');
    const { text } = outputFiles[0];
    expect(warnings).toEqual([]);
    for (const used of ["shop.Pet", "google.protobuf.Timestamp"]) expect(text).toContain(used);
    const unused = ["never_bundled", "favourite_toy", "shop.Shop", "google.protobuf.Duration", "FileDescriptorSet"];
    for (const name of [...unused, "interpretDecoder", "new Function", "__isLong__", "toJson"])
      expect(text).not.toContain(name);
  });
});
