// Generates TypeScript for all of google-proto-files, and type-checks it at the compiler's strictest.
//   npm run build && node scripts/generate-google.mjs [--optimize size] [--only google/cloud/]
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { check } from "tagwire/compiler";
import compilerOptions from "./strictest-typescript.json" with { type: "json" };

const repoPath = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const corpus = repoPath("node_modules/google-proto-files");
// Inside the package, so that the modules can import it by name.
const output = repoPath(".cache/generate-google");
/** Keeps the TypeScript compiler's memory within reason. */
const BATCH_FILES = 250;

const { values: flags } = parseArgs({
  options: { optimize: { type: "string", default: "speed" }, only: { type: "string", default: "" } },
});

const all = readdirSync(corpus, { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".proto") && name.startsWith(flags.only))
  .sort();

const compiles = (files) => !check(files, { includePaths: [corpus] }).some(({ severity }) => severity === "error");

const left = [];

/** Splits files into groups that compile together: some are invalid, and some declare what another does. */
function groupsOf(files) {
  if (compiles(files)) return [files];
  if (files.length > 1) return [files.slice(0, files.length >> 1), files.slice(files.length >> 1)].flatMap(groupsOf);
  left.push(...files);
  return [];
}

function run(script, args) {
  const { status } = spawnSync(process.execPath, [repoPath(script), ...args], { cwd: output, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
  return status === 0;
}

let passed = 0;
for (let start = 0; start < all.length; start += BATCH_FILES) {
  rmSync(output, { recursive: true, force: true });
  mkdirSync(output, { recursive: true });
  writeFileSync(join(output, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const groups = groupsOf(all.slice(start, start + BATCH_FILES));
  const args = ["generate", "-I", corpus, "--out", ".", "--optimize", flags.optimize];
  const generated = groups.every((files) => run("dist/node/bin/tagwire.js", [...args, ...files]));
  if (generated && run("node_modules/typescript/bin/tsc", [])) passed += groups.flat().length;
  console.log(`${passed} passed, up to ${dirname(all[Math.min(start + BATCH_FILES, all.length) - 1])}`);
}
rmSync(output, { recursive: true, force: true });
console.log(`${passed} of ${all.length - left.length} files pass; ${left.length} more are not valid schemas`);
for (const file of left) console.log(`  ${file}`);
