import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import theirPbjs from "protobufjs-cli/pbjs.js";
import tagwire from "tagwire";
import { pbjs, pbts } from "tagwire/cli";
import { describe, expect, test } from "vitest";
import { SCHEMAS } from "../drop-in/every-kind.js";
import { typeErrors } from "../generate/project.js";
import { binPath } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { protoc, repoPath } from "../support/protoc.js";
import { outputOf, project } from "./static-code.js";

const FILES = {
  "protos/shop/order.proto": `syntax = "proto3"; package shop; import "shop/pet.proto"; import "google/protobuf/timestamp.proto";
    message Order { repeated Pet pets = 1; google.protobuf.Timestamp placed_at = 2; }
    service Orders { rpc Place(Order) returns (Pet); }`,
  "protos/shop/pet.proto": `syntax = "proto3"; package shop;
    /** An animal. */
    message Pet {
      /** What it answers to. */
      string name = 1;
      int64 id = 2; Kind kind = 3; oneof home { string address = 4; int32 cage = 5; }
      enum Kind { CAT = 0; DOG = 1; }
    }
    message Unused {}`,
  "filter.json": '{ "messageNames": ["shop.Pet"] }',
};
const folder = scratch(FILES);
const schemaIn = (base: string) => ["-p", join(base, "protos"), join(base, "protos/shop/order.proto")];
const SCHEMA = schemaIn(folder);

function run(name: string, args: string[], options = {}) {
  return spawnSync(process.execPath, [binPath(name), ...args], { cwd: folder, encoding: "utf8", ...options });
}

function node(cwd: string, type: string, program: string): string {
  const { stdout, stderr } = spawnSync(process.execPath, [`--input-type=${type}`, "-e", program], {
    cwd,
    encoding: "utf8",
  });
  return (stdout + stderr).trim();
}

describe("the json target is protobufjs-cli's", () => {
  test.each([[[]], [["--keep-case"]], [["-t=json", "--es6=true", "--no-verify"]]])("with %j", (flags) => {
    expect(outputOf(pbjs, [...flags, ...SCHEMA])).toBe(outputOf(theirPbjs, [...flags, ...SCHEMA]));
  });

  test("with --sparse", () => {
    const [ours, theirs] = [pbjs, theirPbjs].map((command) => JSON.parse(outputOf(command, ["--sparse", ...SCHEMA])));
    // protobufjs-cli drops this enum, although a field needs it.
    theirs.nested.shop.nested.Pet.nested = { Kind: { values: { CAT: 0, DOG: 1 } } };
    expect(ours).toEqual(theirs);
  });

  test("with --filter", () => {
    const args = ["--filter", join(folder, "filter.json"), ...SCHEMA];
    const [ours, theirs] = [pbjs, theirPbjs].map((command) => JSON.parse(outputOf(command, args)).nested.shop);
    expect(Object.keys(ours.nested)).toEqual(["Pet"]);
    expect(ours).toEqual(theirs);
  });

  test("for a glob, with imports that the package ships", () => {
    const base = scratch({
      "a.proto": `syntax = "proto3"; import "google/api/annotations.proto"; message M {}
        service S { rpc Get(M) returns (M) { option (google.api.http) = { get: "/m" }; } }`,
    });
    const [ours, theirs] = [pbjs, theirPbjs].map(
      (command) => JSON.parse(outputOf(command, [join(base, "*.proto")])).nested,
    );
    expect(ours.S).toEqual(theirs.S);
    expect(ours.google.nested.api.nested.http).toEqual(theirs.google.nested.api.nested.http);
  });
});

describe("the proto targets", () => {
  function descriptorsOf(text: string) {
    const cwd = scratch({ "a.proto": text });
    const { ok, stderr } = protoc(["-I.", "-oset.bin", "a.proto"], { cwd });
    expect(ok, stderr).toBe(true);
    return protoc(["--decode=google.protobuf.FileDescriptorSet", "google/protobuf/descriptor.proto"], {
      input: readFileSync(join(cwd, "set.bin")),
    }).stdout.toString();
  }
  const printed = (text: string, target: string) =>
    outputOf(pbjs, ["-t", target, join(scratch({ "a.proto": text }), "a.proto")]);
  const MORE = `package a.b; option optimize_for = CODE_SIZE; option java_package = "é\\"\\n";
    message More { option deprecated = true; optional int64 line_2 = 1 [jstype = JS_STRING, json_name = "x"]; reserved 5, 7 to max; reserved "gone"; }
    enum Level { option allow_alias = true; LOW = 0 [deprecated = true]; LEAST = 0; reserved -3 to -1; }
    service S { rpc Get(stream More) returns (More) { option idempotency_level = IDEMPOTENT; } }`;

  test.each(["proto2", "proto3"])("%s gives protoc the same descriptors as the source does", (syntax) => {
    const source = SCHEMAS[syntax] + MORE;
    expect(descriptorsOf(printed(source, syntax))).toBe(descriptorsOf(source));
  });

  test("proto3 as proto2 keeps lists packed", () => {
    const text = printed('syntax = "proto3"; message M { repeated int32 n = 1; string s = 2; }', "proto2");
    expect(text).toBe(
      'syntax = "proto2";\n\nmessage M {\n  repeated int32 n = 1 [packed = true];\n  optional string s = 2;\n}\n',
    );
  });

  test("custom options keep their kinds and every value", () => {
    const text = printed(
      `syntax = "proto2"; import "google/protobuf/descriptor.proto"; enum E { A = 0; }
      message Rule { optional E e = 1; repeated string s = 2; }
      extend google.protobuf.MessageOptions { optional Rule rule = 5000; repeated E es = 5001; }
      message M { option (rule) = { e: A s: "A" s: "b" }; option (es) = A; option (es) = A; }`,
      "proto2",
    );
    expect(text).toContain('option (rule) = { e: A s: ["A", "b"] };\n  option (es) = A;\n  option (es) = A;');
  });
});

describe.each(["static-module", "json-module"])("%s", (target) => {
  const ROUND_TRIP = `const order = root.shop.Order.decode(root.shop.Order.encode({ pets: [{ id: 7 }], placedAt: { seconds: 1 } }).finish());
    console.log(JSON.stringify(order), root.shop.Pet.Kind.DOG);`;
  const EXPECTED = '{"pets":[{"id":"7"}],"placedAt":{"seconds":"1"}} 1';
  const USE = `const order: shop.IOrder = { pets: [shop.Pet.create({ name: "Rex", kind: shop.Pet.Kind.DOG })], placedAt: { seconds: 1 } };
    const pet = shop.Pet.decode(shop.Order.encode(order).finish());
    export const cage: number = pet.home === "cage" ? pet.cage : 0;
    export const reply: Promise<shop.Pet> = shop.Orders.create(() => {}).place(order);
    // @ts-expect-error
    shop.Pet.create({ name: 1 });`;

  test.each(["default", "amd", "closure"])("in the %s wrapper, in a page", (wrapper) => {
    const code = outputOf(pbjs, ["-t", target, "-w", wrapper, "-r", "mine", "--dependency", "library", ...SCHEMA]);
    const protobuf = { ...tagwire, roots: {} };
    const asked: string[] = [];
    const define = (names, factory) => asked.push(...names) && factory(protobuf);
    runInNewContext(code, wrapper === "closure" ? { protobuf } : { define: Object.assign(define, { amd: {} }) });
    expect(asked).toEqual(wrapper === "closure" ? [] : ["library"]);
    expect([...protobuf.roots.mine.shop.Pet.encode({ name: "a" }).finish()]).toEqual([10, 1, 97]);
  });

  test("in Node, with declarations, bundled and one file a schema", () => {
    const cwd = project({
      ...FILES,
      "cjs/package.json": "{}",
      "bundled.ts": `import { shop } from "./esm/all.js"; ${USE}`,
      "split.ts": `import { shop } from "./esm/shop/order.js"; import { shop as pets } from "./esm/shop/pet.js";
        ${USE.replaceAll("shop.Pet", "pets.Pet")}`,
    });
    for (const [out, wrapper] of [
      ["cjs", "default"],
      ["esm", "esm"],
    ]) {
      const args = ["-t", target, "-w", wrapper, "--dts", ...schemaIn(cwd)];
      outputOf(pbjs, [...args, "-o", join(cwd, out, "all.js")]);
      outputOf(pbjs, [...args, "--no-bundle", "-o", join(cwd, out)]);
    }
    for (const file of ["all.js", "shop/order.js"]) {
      expect(node(cwd, "commonjs", `const root = require("./cjs/${file}"); ${ROUND_TRIP}`)).toBe(EXPECTED);
      expect(node(cwd, "module", `import * as root from "./esm/${file}"; ${ROUND_TRIP}`)).toBe(EXPECTED);
    }
    const written = readdirSync(join(cwd, "esm"), { recursive: true }).filter((name) => name.endsWith(".js"));
    expect(written.sort()).toEqual(["all.js", "google/protobuf/timestamp.js", "shop/order.js", "shop/pet.js"]);
    expect(readFileSync(join(cwd, "esm/shop/order.js"), "utf8")).not.toContain("address");
    expect(typeErrors(cwd)).toBe("");
  });
});

test("declarations serve the programs that protobufjs-cli's serve, whatever the names", () => {
  const cwd = project({
    "a.proto": SCHEMAS.proto3,
    "b.proto": `syntax = "proto3"; package a.a; message Error { message a {} Error.a b = 1; } message Promise {} message Uint8Array { bytes b = 1; }
      message Long { int64 n = 1; } message package { enum default { class = 0; } default e = 1; } service S { rpc Delete(Error) returns (Promise); }`,
    "same.ts": `import type * as Ours from "./ours.js"; import type * as Theirs from "./theirs.js";
      type Flat<T> = { [K in keyof T]: K extends \`\${string}Kind\` | "kind" ? 0 : T[K] extends number | string | boolean | null | undefined ? T[K] : 0 };
      type Same<A, B> = [Flat<A>, keyof A] extends [Flat<B>, keyof B] ? ([Flat<B>, keyof B] extends [Flat<A>, keyof A] ? true : false) : false;
      export const same: true[] = [${["Singular", "Lists", "Choice", "Values", "Keys"].flatMap((name) =>
        [name, `I${name}`, `${name}.$Properties`].map((type) => `true as Same<Ours.${type}, Theirs.${type}>`),
      )}, true as Same<typeof Ours.Leaf, typeof Theirs.Leaf>];`,
  });
  const args = (out: string, file: string) => [
    "-t",
    "static-module",
    "-w",
    "esm",
    "-d",
    "--dependency",
    "tagwire/minimal",
    "-o",
    join(cwd, out),
    join(cwd, file),
  ];
  outputOf(pbjs, args("ours.js", "a.proto"));
  outputOf(pbjs, args("names.js", "b.proto"));
  spawnSync(process.execPath, [repoPath("node_modules/protobufjs-cli/bin/pbjs"), ...args("theirs.js", "a.proto")]);
  expect(typeErrors(cwd)).toBe("");
});

test("pbts reads static code alike with spaces at its line ends", () => {
  const code = run("pbjs", ["-t", "static-module", "protos/shop/pet.proto"]).stdout;
  const declarationsOf = (source) => outputOf({ main: (args, callback) => pbts.process(source, args, callback) }, []);
  expect(declarationsOf(code.replaceAll("\n", " \t\r\n"))).toBe(declarationsOf(code));
});

test.each([
  ['{"nested": {\n"Pet": {},\n}}', /line 3/],
  ['{"nested": {"Pet": {"fields": {"age": {"id": "1", "type": "int32"}}}}}', /non-negative integer \(Pet\.age\)/],
])("the fault in the descriptor %j is placed", (input, place) => {
  expect(run("pbjs", ["-"], { input })).toMatchObject({ status: 1, stderr: expect.stringMatching(place) });
});

describe("the commands", () => {
  test("pipe into each other", () => {
    const json = run("pbjs", ["-p", "protos", "shop/pet.proto"]).stdout;
    expect(run("pbjs", ["-"], { input: FILES["protos/shop/pet.proto"] }).stdout).toBe(json);
    expect(run("pbjs", ["-t", "proto3", "-"], { input: json }).stdout).toContain("string name = 1;");
    const code = run("pbjs", ["-t", "static-module", "protos/shop/pet.proto"]).stdout;
    expect(run("pbts", ["-"], { input: code }).stdout).toMatch(
      /\/\*\* An animal. \*\/\s+class Pet.*answers to. \*\/\s+name: string;/s,
    );
  });

  test("read files as people save them", () => {
    const text = FILES["protos/shop/pet.proto"];
    const base = scratch({ "目录 a/pet.proto": Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le") });
    expect(outputOf(pbjs, [join(base, "目录 a\\pet.proto")])).toBe(
      outputOf(pbjs, [join(folder, "protos/shop/pet.proto")]),
    );
  });

  test("import the library by the name that the project knows", () => {
    const cwd = scratch({ ...FILES, "node_modules/.keep": "" });
    symlinkSync(repoPath(), join(cwd, "node_modules/protobufjs"), "junction");
    const args = ["-t", "json-module", "-w", "commonjs", "protos/shop/pet.proto"];
    expect(run("pbjs", args, { cwd }).stdout).toContain('require("protobufjs/light")');
    expect(run("pbjs", args).stdout).toContain('require("tagwire/light")');
  });

  test.each([
    [
      ["protos/shop/order.proto"],
      "cannot find shop/pet.proto, which protos/shop/order.proto imports; name its folder with --path",
    ],
    [["-t", "statc", "protos/shop/pet.proto"], "no such target or file: statc"],
    [["--sprase", "a.proto"], "unknown option '--sprase'\n(Did you mean --sparse?)"],
    [["-d", "a.proto"], "--dts requires --out"],
    [["*.proto"], "no file matches *.proto"],
  ])("fail clearly for %j", (args, message) => {
    expect(run("pbjs", args)).toMatchObject({ status: 1, stdout: "", stderr: `pbjs: ${message}\n` });
  });

  test("show help", () => {
    expect(run("pbts", ["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Example:") });
    expect(run("pbjs", [])).toMatchObject({ status: 1, stderr: expect.stringContaining("--no-bundle") });
  });
});

describe("main", () => {
  test("reports through its callback, or else throws", () => {
    const errors: string[] = [];
    expect(pbjs.main([], (error) => errors.push(error.message))).toBe(1);
    expect(errors).toEqual(["usage"]);
    expect(() => pbjs.main(["missing.proto"])).toThrow("cannot find missing.proto");
    expect(Object.keys(createRequire(import.meta.url)(repoPath("dist/node/cli.js")))).toEqual(["pbjs", "pbts"]);
  });

  test("takes a custom target and a custom wrapper", async () => {
    const base = scratch({
      "target.cjs":
        "module.exports = (root, flags, done) => setTimeout(done, 0, null, root.lookup('Pet').fullName + flags.keepCase);",
      "wrapper.txt": "use($DEPENDENCY, () => {\n  $OUTPUT;\n});",
    });
    const args = ["-t", join(base, "target.cjs"), "--keep-case", ...SCHEMA];
    expect(await tagwire.util.asPromise(pbjs.main, null, args)).toBe(".shop.Pettrue");
    const code = outputOf(pbjs, ["-t", "json-module", "-w", join(base, "wrapper.txt"), "--dependency", "x", ...SCHEMA]);
    expect(code).toMatch(/^use\("x", \(\) => \{\n {2}var \$root = .*\n {2}\}\);\n\}\);$/ms);
  });

  test("pbts takes its flags, and JSDoc that a person wrote", () => {
    const source = `/**
       * Adds.
       * @param {...number} terms What to add
       * @returns {?number}
       */
      function sum(terms) {}
      /** @constructor */
      function Box() {}
      /**
       * @param {function(string, number=): boolean} test
       * @param {Object.<string,Array.<*>>=} table
       */
      Box.prototype.find = function () {};`;
    const file = join(scratch(), "a.js");
    writeFileSync(file, source);
    const args = ["-m", "-g", "G", "-n", "N", "-i", "@a/b-c,d=e", "--no-comments", "--no-constructor"];
    const text = outputOf(pbts, [...args, file]);
    expect(text).toBe(`export as namespace G;
import * as bC from "@a/b-c";
import * as d from "e";

export = N;

declare namespace N {
  function sum(...terms: number[]): number|null;
  class Box {
    private constructor();
    find(test: ((arg0: string, arg1?: number) => boolean), table?: { [k: string]: any[] }): void;
  }
}
`);
    expect(outputOf({ main: (rest, callback) => pbts.process(source, rest, callback) }, args)).toBe(text);
  });
});
