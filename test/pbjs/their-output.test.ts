// Code that protobuf.js's own pbjs wrote, on tagwire. scripts/check-old-pbjs.mjs adds versions 6 and 7.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pbts } from "tagwire/cli";
import minimal from "tagwire/minimal";
import { describe, expect, test } from "vitest";
import { SCHEMAS } from "../drop-in/every-kind.js";
import { typeErrors } from "../generate/project.js";
import { scratch } from "../support/files.js";
import { repoPath } from "../support/protoc.js";
import { expectSame, expectSameOnSamples, instantiate, outputOf, project } from "./static-code.js";

const commands = process.env.OTHER_PBJS?.split(",") ?? [repoPath("node_modules/protobufjs-cli/bin/pbjs")];
const SERVICE = "service Echo { rpc Say(Leaf) returns (Leaf); }";

describe.each(commands)("%s", (command) => {
  const theirs = createRequire(command)("protobufjs/minimal");

  test.each(["proto2", "proto3"])("static code for %s", async (syntax) => {
    const cwd = scratch({ "a.proto": SCHEMAS[syntax] + SERVICE });
    const args = [command, "-t", "static-module", "-w", "commonjs", "--no-beautify", "-o", "a.js", "a.proto"];
    execFileSync(process.execPath, args, { cwd });
    const code = readFileSync(join(cwd, "a.js"), "utf8");
    const roots = [theirs, minimal].map((library) => instantiate(code, library));
    expectSameOnSamples(SCHEMAS[syntax], roots, 6);
    const client = roots[1].Echo.create((_, request, respond) => respond(null, request));
    expect(await client.say({ n: 5 })).toEqual({ n: 5 });

    const folder = project({
      "a.d.cts": outputOf(pbts, [join(cwd, "a.js")]),
      "use.cts": `import { Echo, type ILeaf, Kind, Leaf, Singular } from "./a.cjs";
        const leaf: ILeaf = { n: 1, next: new Leaf() };
        export const bytes: Uint8Array = Singular.encode({ one_Leaf: leaf, one_Kind: Kind.BELOW }).finish();
        export const reply: Promise<Leaf> = Echo.create(() => {}).say(leaf);
        // @ts-expect-error
        Leaf.create({ n: "1" });`,
    });
    expect(typeErrors(folder, "typescript", { verbatimModuleSyntax: false })).toBe("");
  });
});

test("onnx-proto, which pbjs 6 wrote", () => {
  const file = createRequire(import.meta.url).resolve("onnx-proto");
  const libraries = [createRequire(file)("protobufjs/minimal"), minimal];
  const classes = libraries.map((library) => instantiate(readFileSync(file, "utf8"), library).onnx.ModelProto);
  const tensor = { dims: [2, "9007199254740993"], floatData: [0.5, -1], rawData: "AAEC", name: "é" };
  const model = { irVersion: 8, graph: { node: [{ attribute: [{ type: "TENSOR", t: tensor }] }] } };
  const bytes = classes[1].encode(classes[1].fromObject(model)).finish();
  expect(classes[1].decode(bytes).toJSON().graph.node[0].attribute[0].t).toEqual({
    ...tensor,
    dims: tensor.dims.map(String),
  });
  expectSame(classes, "onnx", (Class) => [Class.encode(Class.fromObject(model)).finish(), Class.decode(bytes)]);
});
