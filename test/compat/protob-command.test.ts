import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Compiler } from "tagwire/protob";
import { describe, expect, test } from "vitest";
import { readSources } from "../../src/cli/protob/config.js";
import { resolveSources } from "../../src/cli/protob/sources.js";
import { binPath, runBin, tagwire } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { protoc } from "../support/protoc.js";

const protob = (cwd: string, args: string[] = [], env = {}) =>
  runBin("protob", args, { cwd, env: { ...process.env, ...env } });
const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const listed = (...path: string[]) =>
  readdirSync(join(...path), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.\w+$/.test(name))
    .sort();
const project = (config: unknown, files = {}) => scratch({ "protos.json": JSON.stringify(config), ...files });

function git(cwd: string, ...args: string[]): void {
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  execFileSync("git", [...identity, ...args], { cwd, stdio: "pipe" });
}

function commit(folder: string): void {
  git(folder, "add", ".");
  git(folder, "commit", "-m", "Change");
}

/** A local repository, in a folder called `name`. */
function repository(name: string, files: Record<string, string>): string {
  const folder = join(
    scratch(Object.fromEntries(Object.entries(files).map(([path, text]) => [`${name}/${path}`, text]))),
    name,
  );
  git(folder, "init", "--initial-branch=master");
  commit(folder);
  return folder;
}

describe("the bundle format", () => {
  const files = {
    "src/t/a.proto": "package t; message M { optional E e = 1; } enum E { A = 1; }",
    "src/b.proto": `import "t/a.proto"; import "google/protobuf/descriptor.proto";
      message Note { optional string text = 1; } extend google.protobuf.FieldOptions { optional Note note = 2014; }
      message B { optional t.M m = 1 [(note).text = "killa"]; oneof o { int32 n = 2; } }`,
  };

  test("is the original's, from the command and from the plugin", () => {
    const cwd = project([{ local: "src" }], { ...files, "plugin/.keep": "" });
    expect(protob(cwd)).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringContaining("No extension collisions detected"),
    });
    expect(listed(cwd, "protos")).toEqual(["b.json", "google/protobuf/descriptor.json", "t/a.json"]);
    expect(read(cwd, "protos/t/a.json").replace(/,"9":.*/, "}]")).toBe(
      '[{"1":"t/a.proto","2":"t","3":[],"4":[{"1":"M","2":[{"1":"e","3":1,"4":"LABEL_OPTIONAL","5":"TYPE_ENUM","6":".t.E"}],"3":[],"4":[],"5":[],"6":[]}],"5":[{"1":"E","2":[{"1":"A","2":1}]}],"6":[],"7":[]}]',
    );
    expect(read(cwd, "protos/b.json")).toContain('"8":{"1":"STRING","3":false,"999":[],"2014":{"1":"killa"}}');

    const plugin = [`--plugin=protoc-gen-json=${binPath("protoc-gen-json")}`, "--json_out=ignored=1:plugin", "-Isrc"];
    expect(protoc([...plugin, "b.proto"], { cwd }).ok).toBe(true);
    for (const name of ["b.json", "t/a.json"]) expect(read(cwd, "plugin", name)).toBe(read(cwd, "protos", name));
    process.env.SINGLE_FILE = "all.json";
    protoc([...plugin, "b.proto"], { cwd });
    delete process.env.SINGLE_FILE;
    protob(cwd, ["-o", "deep/er", "-f", "all.json"]);
    for (const folder of ["plugin", "deep/er"]) {
      const names = JSON.parse(read(cwd, folder, "all.json")).map((file) => file[1]);
      expect(names).toEqual(["t/a.proto", "google/protobuf/descriptor.proto", "b.proto"]);
    }
  });

  test("takes a project's own old descriptor.proto", () => {
    const fork = `package google.protobuf;
      message FieldDescriptorProto { optional string name = 1; optional string doc = 9; }
      message FieldOptions { optional bool packed = 2; extensions 1000 to max; }`;
    const cwd = project([{ local: "src" }], { ...files, "src/google/protobuf/descriptor.proto": fork });
    expect(protob(cwd).status).toBe(0);
    const field = Compiler.compile(join(cwd, "protos")).lookup("B").getProtoField("m");
    expect(field.getf("options").getf("note").getf("text")).toBe("killa");
  });
});

describe("git sources", () => {
  test("are cloned, updated, and follow the branch", () => {
    const origin = repository("api.git", {
      "src/a/one.proto": "message One {}",
      "src/b/two.proto": "",
      "src/c/no.proto": "",
    });
    const entries = (branch?: string) => [
      { git: origin, branch, paths: { src: ["a", "missing"] } },
      { git: origin, branch: "ignored", paths: { "/src": ["b/two.proto"] } },
    ];
    const cwd = project(entries());
    expect(protob(cwd, ["--c", "cache"]).status).toBe(0);
    expect([readdirSync(join(cwd, "cache")), listed(cwd, "protos")]).toEqual([["api"], ["a/one.json", "b/two.json"]]);

    git(origin, "checkout", "-b", "next/v2");
    writeFileSync(join(origin, "src/a/one.proto"), "message Uno {}");
    commit(origin);
    writeFileSync(join(cwd, "protos.json"), JSON.stringify(entries("next/v2")));
    protob(cwd, ["-c", "cache"], { PROTOB_NO_FETCH: "1" });
    expect(read(cwd, "protos/a/one.json")).toContain("One");
    // As inside a git hook.
    protob(cwd, ["-c", "cache"], { GIT_DIR: join(cwd, "elsewhere") });
    expect(read(cwd, "protos/a/one.json")).toContain("Uno");
  });

  test("colliding extensions are reported", () => {
    const host = "package p; message H { extensions 1 to 9; } extend H { optional int32 own = 2; }";
    const first = repository("api", {
      "h.proto": host,
      "a.proto": 'package p.a; import "h.proto"; extend H { optional int32 x = 1; }',
    });
    const second = repository("api", {
      "h.proto": host,
      "b.proto": 'import "h.proto"; extend .p.H { optional bool y = 1; }',
    });
    const cwd = project([{ git: first }, { git: second }]);
    const { status, stderr } = protob(cwd);
    expect([status, existsSync(join(cwd, "protos"))]).toEqual([1, false]);
    expect(stderr).toMatch(/Collisions Detected!\n {2}p.H, field 1:\n +p.a.x in .*a.proto\n +y in .*b.proto\nprotob:/);
    expect([protob(cwd, ["-e"]).status, listed(cwd, "protos")]).toEqual([0, ["a.json", "b.json", "h.json"]]);
  });

  test.each([
    [{ git: "--version" }, "is not a repository's address"],
    [{ git: "helper::repo" }, "is not a repository's address"],
    [{ git: "repo/.." }, "does not end in a repository's name"],
    [{ git: "repo", branch: "--version" }, "is not a branch name"],
    [{ git: "repo", branch: "a:b" }, "is not a branch name"],
  ])("refuses %j before git runs", (entry, message) => {
    const cwd = project([entry]);
    expect(() => resolveSources([join(cwd, "protos.json")], join(cwd, "cache"), false)).toThrow(message);
    expect(readdirSync(cwd)).toEqual(["protos.json"]);
  });

  test("no shell reads a name, and no path leaves the clone", () => {
    const origin = repository("a b;$(c)", { "a.proto": "" });
    symlinkSync(scratch({ "outside.proto": "" }), join(origin, "link"));
    commit(origin);
    const cache = scratch();
    const resolve = (paths) => resolveSources([join(project([{ git: origin, paths }]), "protos.json")], cache, false);
    expect(resolve({ "/": ["a.proto"] }).paths).toEqual([join(cache, "a b;$(c)/a.proto")]);
    for (const paths of [{ "..": ["/"] }, { "/": ["../x.proto"] }, { link: ["/"] }, { "/": ["/"] }]) {
      expect(() => resolve(paths)).toThrow("lies outside the repository");
    }
  });
});

test("a failure exits 1 and leaves earlier output intact", () => {
  const cwd = project([{ local: "src" }], { "src/a.proto": "message A {}" });
  protob(cwd);
  const before = read(cwd, "protos/a.json");
  writeFileSync(join(cwd, "src/a.proto"), "message Changed {}");
  writeFileSync(join(cwd, "src/b.proto"), "message B { optional Nope n = 1; }");
  expect(protob(cwd)).toMatchObject({ status: 1, stderr: expect.stringMatching(/b.proto:1:22/) });
  writeFileSync(
    join(cwd, "git.json"),
    JSON.stringify([{ local: "src", paths: { "/": ["a.proto"] } }, { git: join(cwd, "absent") }]),
  );
  expect(protob(cwd, ["git.json"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot fetch branch master"),
  });
  expect([listed(cwd, "protos"), read(cwd, "protos/a.json"), readdirSync(join(cwd, ".proto_cache"))]).toEqual([
    ["a.json"],
    before,
    [],
  ]);
});

test("finds configs", () => {
  expect(protob(scratch())).toMatchObject({ status: 0, stderr: "No protofiles found\n" });
  const cwd = scratch({
    "proto.json": '[{ "local": "$WHERE" }]',
    "我的 schemas/a.proto": "",
    "node_modules/dep/protos.json": '[{ "local": "node_modules/dep/schemas" }]',
    "node_modules/dep/schemas/dep.proto": "",
    "node_modules/dep/test/protos.json": "not read",
    "node_modules/other/protos.json": '{ "nested": {} }',
  });
  expect(protob(cwd).stderr).toContain("proto.json, entry 1: the environment has no WHERE");
  protob(cwd, ["--no-node"], { WHERE: "我的 schemas" });
  expect(listed(cwd, "protos")).toEqual(["a.json"]);
  protob(cwd, [], { WHERE: "我的 schemas" });
  expect(listed(cwd, "protos")).toEqual(["a.json", "dep.json"]);
});

test("generate and compile read the same config", () => {
  const cwd = project([{ git: repository("api", { "v1/a.proto": 'syntax = "proto3"; message A {}' }) }]);
  expect(tagwire(["generate", "--config", "protos.json", "--out", "gen"], { cwd }).status).toBe(0);
  expect(listed(cwd, "gen")).toEqual(["v1/a_pb.ts"]);
  protoc(["-I.proto_cache/api", "-oexpected.bin", "v1/a.proto"], { cwd });
  expect(tagwire(["compile", "--config", "protos.json", "-o", "-"], { cwd }).bytes).toEqual(
    readFileSync(join(cwd, "expected.bin")),
  );
});

test("a config in a folder such as @scope is not taken for a file of arguments", () => {
  const cwd = scratch({ "@scope/protos.json": '[{ "local": "src" }]', "src/a.proto": 'syntax = "proto3";' });
  expect(tagwire(["check", "--config", "@scope/protos.json"], { cwd })).toMatchObject({ status: 0, stderr: "" });
});

describe("configs as people save them", () => {
  const sourcesIn = (content: string | Uint8Array) =>
    readSources([join(scratch({ "p.json": content }), "p.json")], false);
  const text = '[\n  # one\n  { "local": "a\\\\b#//", /* two */ "paths": { "/": ["c",], }, }, // three\n]';

  test.each<[string, string | Uint8Array]>([
    ["comments and trailing commas", text],
    ["a byte-order mark and CRLF", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["CR", text.replaceAll("\n", "\r")],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Windows-1252 in a comment", Buffer.from(text.replace("one", "caf\xe9"), "latin1")],
  ])("%s", (_, content) => {
    expect(sourcesIn(content)).toMatchObject([{ local: "a/b#//", paths: [["/", ["c"]]] }]);
  });

  test.each<[string | Uint8Array, RegExp]>([
    ['[\n{ “local”: "a" }]', /curly.*p.json, line 2\) at column 3/],
    ['[{ "local":\u00a0"a" }]', /no-break space/],
    ['[{ "local": "src\\new" }]', /a single backslash/],
    [Buffer.from('[{ "local": "caf\xe9" }]', "latin1"), /not saved as UTF-8/],
    ['[{ "local": "a" }', /found the end of the file/],
    ["[".repeat(100_000), /nested more than/],
    ['{ "local": "a" }', /expected an array/],
    ['[{ "locale": "a" }]', /entry 1: expected either "local" or "git"/],
    ['[{ "nexus": "https://example.com" }]', /Nexus sources are not supported/],
  ])("names the cause of mistake %#", (content, message) => {
    expect(() => sourcesIn(content)).toThrow(message);
  });
});
