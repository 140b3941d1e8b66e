// Generates TypeScript for all of google-proto-files, and type-checks it at the compiler's strictest.
//   npm run build && node scripts/generate-google.mjs [--optimize size] [--only google/cloud/]

import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { check } from "tagwire/compiler";
import { repoPath } from "./repo-path.mjs";
import compilerOptions from "./strictest-typescript.json" with { type: "json" };

const corpus = repoPath("node_modules/google-proto-files");
// Inside the package, so that the modules can import it by name.
const output = repoPath(".cache/generate-google");
/** Keeps the TypeScript compiler's memory within reason. */
const BATCH_FILES = 500;

const { values: flags } = parseArgs({
  options: { optimize: { type: "string", default: "speed" }, only: { type: "string", default: "" } },
});

const all = readdirSync(corpus, { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".proto") && name.startsWith(flags.only))
  .sort();

const compiles = (files) => !check(files, { includePaths: [corpus] }).some(({ severity }) => severity === "error");

const run = (script, args) =>
  spawnSync(process.execPath, [repoPath(script), ...args], { cwd: output, encoding: "utf8", maxBuffer: 1 << 30 });

function report({ stdout, stderr }) {
  console.error(stdout + stderr);
  process.exitCode = 1;
  return 0;
}

const invalid = [];

/** Returns how many were generated. Some files are invalid, and some declare what another does, so it bisects. */
function generate(files) {
  const args = ["generate", "-I", corpus, "--out", ".", "--optimize", flags.optimize, ...files];
  const result = run("dist/node/bin/tagwire.js", args);
  if (result.status === 0) return files.length;
  if (compiles(files)) return report(result);
  const half = files.length >> 1;
  if (half > 0) return generate(files.slice(0, half)) + generate(files.slice(half));
  invalid.push(...files);
  return 0;
}

let passed = 0;
for (let start = 0; start < all.length; start += BATCH_FILES) {
  rmSync(output, { recursive: true, force: true });
  mkdirSync(output, { recursive: true });
  writeFileSync(join(output, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const batch = all.slice(start, start + BATCH_FILES);
  const generated = generate(batch);
  const result = run("node_modules/typescript/bin/tsc", []);
  passed += result.status === 0 ? generated : report(result);
  console.log(`${passed} of ${start + batch.length} passed, up to ${dirname(batch.at(-1))}`);
}
rmSync(output, { recursive: true, force: true });
console.log(`${passed} of ${all.length - invalid.length} files pass; ${invalid.length} more are not valid schemas`);
for (const file of invalid) console.log(`  ${file}`);
