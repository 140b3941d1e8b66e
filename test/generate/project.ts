import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import STRICTEST from "../../scripts/strictest-typescript.json" with { type: "json" };
import { writeFiles } from "../../src/cli/files.js";
import type { GenerateOptions } from "../../src/generate/options.js";
import { scratch } from "../support/files.js";
import { repoPath } from "../support/protoc.js";
import { evaluateGenerated, generateFiles } from "./evaluate.js";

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
  const outputs = generateFiles(names, { includePaths: [includePath] }, options);
  writeFiles(outputs.map(([path, text]) => [join(out, path), text]));
  return outputs.map(([path]) => path);
}

export const loadGenerated = (includePath: string, names: string[], options?: GenerateOptions) =>
  evaluateGenerated(names, { includePaths: [includePath] }, options);

/** The module of the first of `schemas`. */
export function importGenerated(schemas: Record<string, string>, options: GenerateOptions = {}) {
  const [name] = Object.keys(schemas);
  return loadGenerated(scratch(schemas), [name], options).get(name.replace(".proto", "_pb.js"));
}

/** What the TypeScript compiler has to say about a project, at its strictest. */
export function typeErrors(folder: string, compiler = "typescript", options = {}): string {
  const compilerOptions = { ...STRICTEST, ...options };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const tsc = repoPath(`node_modules/${compiler}/bin/tsc`);
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: "utf8" });
  return status === 0 ? "" : `exit ${status}\n${stdout}${stderr}`;
}
