import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import STRICTEST from "../../scripts/strictest-typescript.json" with { type: "json" };
import { writeFiles } from "../../src/cli/files.js";
import { compileSchema } from "../../src/compiler/schema.js";
import { generate, selectFiles } from "../../src/generate/generate.js";
import type { GenerateOptions } from "../../src/generate/options.js";
import { scratch } from "../support/files.js";
import { repoPath } from "../support/protoc.js";

/** A user's project, with the built package installed. */
export function project(files: Record<string, string | Uint8Array> = {}): string {
  const folder = scratch({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(repoPath(), join(folder, "node_modules/tagwire"), "junction");
  return folder;
}

/** What `tagwire generate` does, without starting a process. */
export function generateInto(
  out: string,
  includePath: string,
  names: string[],
  options: GenerateOptions = {},
): string[] {
  const { files } = compileSchema(names, { includePaths: [includePath], longs: options.longs, comments: true });
  const outputs = [...generate(files, selectFiles(files, true), options)].flat();
  writeFiles(outputs.map(([path, text]) => [join(out, path), text]));
  return outputs.map(([path]) => path);
}

/** Generates JavaScript for the first of `schemas`, and imports it. */
export function importGenerated(schemas: Record<string, string>, options: GenerateOptions = {}) {
  const folder = scratch(schemas);
  const [name] = Object.keys(schemas);
  generateInto(folder, folder, [name], { ...options, target: "js" });
  return import(join(folder, name.replace(".proto", "_pb.js")));
}

/** What the TypeScript compiler has to say about a project, at its strictest. */
export function typeErrors(folder: string, compiler = "typescript", options = {}): string {
  const compilerOptions = { ...STRICTEST, ...options };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const tsc = repoPath(`node_modules/${compiler}/bin/tsc`);
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: "utf8" });
  return status === 0 ? "" : `exit ${status}\n${stdout}${stderr}`;
}
