import { execFile } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { publint } from "publint";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { commands, entries } from "../../scripts/entries.mjs";
import { scratch } from "../support/files.js";
import { repoPath } from "../support/protoc.js";

// Installing, building and checking types each take a while on a busy machine.
vi.setConfig({ testTimeout: 400_000, hookTimeout: 400_000 });

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(command, args, { cwd, maxBuffer: 1 << 26 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout.trim();
}

const node = (cwd: string, program: string) => run(cwd, process.execPath, "--input-type=module", "-e", program);

async function install(source: string): Promise<string> {
  const project = scratch({
    "package.json": "{}",
    "pet.proto": 'syntax = "proto3"; message Pet { string name = 1; int64 id = 2; }',
    "pet.bin": Buffer.from("0a03526578108180808080808010", "hex"),
  });
  await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return project;
}

async function expectMainJob(project: string): Promise<void> {
  const program = `import { readFileSync } from "node:fs"; import { load } from "tagwire";
    const Pet = (await load("pet.proto")).lookupType("Pet");
    const pet = Pet.decode(readFileSync("pet.bin"));
    console.log(pet.name, String(pet.id), readFileSync("pet.bin").equals(Pet.encode(pet).finish()));`;
  expect(await node(project, program)).toBe("Rex 9007199254740993 true");
  const json = await run(
    project,
    "node_modules/.bin/tagwire",
    "decode",
    "--proto",
    "pet.proto",
    "--type",
    "Pet",
    "pet.bin",
  );
  expect(JSON.parse(json)).toEqual({ name: "Rex", id: "9007199254740993" });
}

// Packing builds, so it is done in a copy: other tests are using this checkout's build.
const repository = scratch();

beforeAll(async () => {
  const files = await run(repoPath(), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file && existsSync(repoPath(file))) cpSync(repoPath(file), join(repository, file));
  }
  await run(repository, "git", "init");
  await run(repository, "git", "add", ".");
  await run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--no-gpg-sign",
    "-m",
    "Copy",
  );
});

test("from a git URL, it builds itself and does the main job", async () => {
  await expectMainJob(await install(`git+${pathToFileURL(repository)}`));
});

describe("from npm pack", () => {
  let tarball: string;
  let project: string;

  beforeAll(async () => {
    symlinkSync(repoPath("node_modules"), join(repository, "node_modules"), "junction");
    tarball = join(repository, (await run(repository, "npm", "pack", "--silent")).split("\n").at(-1));
    project = await install(tarball);
  });

  test("it does the main job", () => expectMainJob(project));

  test("import and require give the same objects, with and without .js", async () => {
    const program = `import { createRequire } from "node:module"; import assert from "node:assert";
      const require = createRequire(process.cwd() + "/");
      let count = 0;
      for (const name of ${JSON.stringify(Object.keys(entries))}) {
        const [required, imported] = [require("tagwire/" + name), await import("tagwire/" + name + ".js")];
        assert.ok(Object.keys(imported).length, name);
        for (const key in imported) assert.strictEqual(imported[key], key === "default" ? required : required[key], name + " " + key);
        const declared = await import("./node_modules/tagwire/dist/esm/" + name + ".js");
        assert.deepStrictEqual(Object.keys(imported), Object.keys(declared), name + " exports what its source does");
        count++;
      }
      const [full, minimal] = [require("tagwire"), require("tagwire/minimal")];
      assert.ok(full.roots === minimal.roots && full.util === minimal.util && full.Root === require("tagwire/light").Root);
      assert.strictEqual(require("tagwire/ext/descriptor/index.js"), require("tagwire/ext/descriptor"));
      console.log(count);`;
    expect(await node(project, program)).toBe(`${Object.keys(entries).length}`);
  });

  test("each entry exports what its source does, and no more", async () => {
    const program = `const names = {};
      for (const name of ${JSON.stringify(Object.keys(entries))}) names[name] = Object.keys(await import("tagwire/" + name));
      console.log(JSON.stringify(names));`;
    const built = JSON.parse(await node(project, program));
    for (const [name, source] of Object.entries(entries)) {
      expect(built[name], name).toEqual(Object.keys(await import(repoPath(source))).sort());
    }
  });

  test("the three builds are one object, which extensions enter", async () => {
    const program = `import { createRequire } from "node:module";
      const require = createRequire(process.cwd() + "/");
      const protobuf = require("tagwire/minimal");
      console.log(protobuf.build, require("tagwire/light").build, require("tagwire") === protobuf, protobuf.build);
      console.log(["descriptor", "protojson", "textformat"].map((name) => require("tagwire/ext/" + name) === protobuf[name]).join());`;
    expect(await node(project, program)).toBe("minimal light true full\ntrue,true,true");
  });

  test("a path into src/ gives what it does in protobuf.js, in Node and in a bundle", async () => {
    const internal = /typescript|patterns|util.fs/;
    const paths = readdirSync(repoPath("node_modules/protobufjs/src"), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".js") && !internal.test(path))
      .map((path) => path.replaceAll("\\", "/"));
    const program = (name: string) => `const api = require("${name}");
      const members = [api, api.util, api.rpc].flatMap(Object.entries);
      for (const part of [${paths.map((path) => `require("${name}/src/${path}")`)}]) {
        console.log(part.build ?? members.find(([, member]) => member === part)[0]);
      }
      require("${name}/src/reader")._configure(require("${name}/src/reader_buffer"));`;
    const output = async (text: string) => {
      writeFileSync(join(project, "paths.cjs"), text);
      return (await run(project, process.execPath, "paths.cjs")).replace(/minimal|light/g, "full");
    };
    const stdin = { contents: program("tagwire"), resolveDir: project };
    const bundle = buildSync({ stdin, bundle: true, write: false }).outputFiles[0].text;
    const expected = await output(program(repoPath("node_modules/protobufjs").replaceAll("\\", "/")));
    expect(await output(program("tagwire"))).toBe(expected);
    expect(await output(bundle)).toBe(expected);
  });

  test("every command runs", () => {
    const { bin } = JSON.parse(readFileSync(repoPath("package.json"), "utf8"));
    expect(Object.keys(bin).sort()).toEqual(Object.keys(commands).sort());
    return Promise.all(
      Object.keys(bin).map(async (name) =>
        expect(await run(project, `node_modules/.bin/${name}`, "--help")).toContain(name),
      ),
    );
  });

  test("it has the schema files that other packages require of protobuf.js", async () => {
    const program = `import { createRequire } from "node:module";
      const require = createRequire(process.cwd() + "/");
      const { Root, loadSync } = require("tagwire");
      console.log(
        Root.fromJSON(require("tagwire/google/protobuf/descriptor.json")).lookupType("FieldDescriptorProto").fields.typeName.id,
        Root.fromJSON(require("tagwire/google/api/annotations")).lookupType("MethodOptions").fields[".google.api.http"].id,
        loadSync(require.resolve("tagwire/google/protobuf/type.proto")).lookupEnum("Syntax").values.SYNTAX_PROTO3,
      );`;
    expect(await node(project, program)).toBe("6 72295728 1");
  });

  test("publint has nothing to say", async () => {
    const { messages } = await publint({ pkgDir: join(project, "node_modules/tagwire"), pack: false });
    expect(messages).toEqual([]);
  });

  test("its types are right for every resolver", async () => {
    const paths = Object.keys(entries).map((name) => (name === "index" ? "." : `./${name}`));
    const attw = repoPath("node_modules/.bin/attw");
    const report = await run(
      project,
      attw,
      tarball,
      "--no-definitely-typed",
      "--entrypoints",
      ...paths,
      "./minimal.js",
    );
    expect(report).toContain("No problems found");
  });
});
