import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { repoPath } from "../support/protoc.js";
import { declaredIn } from "./declared.js";

const OPTIONS = {
  strict: true,
  noEmit: true,
  module: "nodenext",
  target: "es2022",
  lib: ["es2022"],
  skipDefaultLibCheck: true,
  experimentalDecorators: true,
  useDefineForClassFields: false,
};

/** tsc's complaints about `files` in a project where `protobufjs` is the package in `folder`. */
function typeErrors(
  files: Record<string, string>,
  folder: string,
  compiler = "typescript",
  types = ["node"],
): string[] {
  const project = scratch({
    ...files,
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...OPTIONS, types, skipLibCheck: folder !== "" } }),
  });
  const installed = (name: string) => join(project, "node_modules", name);
  mkdirSync(installed("@grpc"), { recursive: true });
  symlinkSync(repoPath(folder), installed("protobufjs"), "junction");
  for (const name of ["@types", "long"]) symlinkSync(repoPath(`node_modules/${name}`), installed(name), "junction");
  // A copy, so that its own import of protobufjs leads to the package under test.
  cpSync(repoPath("node_modules/@grpc/proto-loader"), installed("@grpc/proto-loader"), {
    recursive: true,
    filter: (path) => !/proto-loader.node_modules/.test(path),
  });
  const tsc = repoPath(`node_modules/${compiler}/bin/tsc`);
  const { stdout, stderr, status } = spawnSync(process.execPath, [tsc, "--pretty", "false"], {
    cwd: project,
    encoding: "utf8",
  });
  const errors = stdout.split(/\n(?=\S)/).filter(Boolean);
  expect(status === 0, stderr).toBe(errors.length === 0);
  return errors;
}

/** The declarations of `file` that cannot be used, as declared, on ours, in a project without Node's types. */
function unusable(file: string, from: string, prelude = ""): Map<string, string> {
  const { names, uses } = declaredIn(file);
  const program = [`import { ${names} } from "${from}"; ${prelude}`, ...uses.map(({ code }) => code)].join("\n");
  const errors = typeErrors({ "uses.ts": program }, "", "typescript", []);
  return new Map(errors.map((error) => [uses[Number(/^uses.ts\((\d+)/.exec(error)?.[1]) - 2]?.path ?? error, error]));
}

/** These can be read as declared, but not assigned every value that protobuf.js's declarations would allow. */
const READ_ONLY = ["Enum#_valuesFeatures", "util.ProtocolError#instance", "Writer#len"];

function expectOnly(errors: Map<string, string>, paths: string[]): void {
  expect([...errors.keys()].sort(), [...errors.values()].join("\n")).toEqual(paths.sort());
}

test("every declaration of protobuf.js 8 can be used as it is declared", () => {
  const neverUndefined = ["FieldBase#protoName", "FieldBase#jsonName"];
  expectOnly(unusable("protobufjs/index.d.ts", "protobufjs"), [...READ_ONLY, ...neverUndefined]);
  const prelude = 'import * as $protobuf from "protobufjs";';
  expectOnly(unusable("protobufjs/ext/descriptor.generated.d.ts", "protobufjs/ext/descriptor", prelude), []);
});

test("so can those of version 7, but for what version 8 changed", () => {
  const changed =
    "Enum#comments Method Method#requestStream Method#responseStream IMethod#comment IMethod#parsedOptions " +
    "ReflectionObject#parsedOptions rpc.ServiceMethod Type#decode Writer#head Writer#tail Writer#states";
  expectOnly(unusable("protobufjs7/index.d.ts", "protobufjs"), [...READ_ONLY, ...changed.split(" ")]);
});

const program = (name: string) => readFileSync(new URL(`programs/${name}`, import.meta.url), "utf8");

test.each([
  ["protobuf.js 7", "node_modules/protobufjs7", "typescript"],
  ["protobuf.js 8", "node_modules/protobufjs", "typescript"],
  ["tagwire", "", "typescript"],
  ["tagwire and TypeScript 5", "", "typescript5"],
])("everyday programs type-check with %s", (_, folder, compiler) => {
  const files = { "everyday.ts": program("everyday.ts"), "module.mts": program("module.mts") };
  expect(typeErrors(files, folder, compiler)).toEqual([]);
});
