import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import * as runtime from "tagwire/runtime";
import * as wkt from "tagwire/wkt";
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

/** Generates CommonJS and runs it on the library's sources, which spares Vitest transforming it. Gives every module. */
export function loadGenerated(includePath: string, names: string[], options: GenerateOptions = {}) {
  const out = scratch();
  const modules = new Map<string, any>();
  const library = { "tagwire/runtime": runtime, "tagwire/wkt": wkt };
  for (const path of generateInto(out, includePath, names, { ...options, target: "cjs" })) {
    if (!path.endsWith(".js")) continue;
    const exports = {};
    const require = (name: string) => library[name] ?? modules.get(posix.join(path, "..", name));
    new Function("exports", "require", readFileSync(join(out, path), "utf8"))(exports, require);
    modules.set(path, exports);
  }
  return modules;
}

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
