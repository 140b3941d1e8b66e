// Installs published packages twice, with protobuf.js 8 and with our tarball as the override, runs the programs in
// scripts/drop-in/ on both, and compares what they print. It needs the npm registry and an earlier `npm run build`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PROGRAMS = "scripts/drop-in";
const dependencies = {
  "@grpc/grpc-js": "1.14",
  "@grpc/proto-loader": "0.8",
  "@grpc/reflection": "1.0",
  "@temporalio/common": "1.27",
  "@temporalio/proto": "1.27",
  "onnx-proto": "8.0",
  "proto3-json-serializer": "3.0",
};

const folder = mkdtempSync(join(tmpdir(), "tagwire-drop-in-"));
const run = (command, args, cwd) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
const npm = (args, cwd) => run("npm", [...args, "--ignore-scripts", "--loglevel=error"], cwd);

function install(name, protobufjs) {
  const manifest = { dependencies: { ...dependencies, protobufjs }, overrides: { protobufjs: "$protobufjs" } };
  const project = join(folder, name);
  cpSync(PROGRAMS, project, { recursive: true });
  writeFileSync(join(project, "package.json"), JSON.stringify(manifest));
  npm(["install", "--no-audit", "--no-fund"], project);
  return project;
}

/** The real names of all that is installed as protobufjs. */
function installedAsProtobufjs(project) {
  const manifests = readdirSync(project, { recursive: true }).filter((path) =>
    /node_modules.protobufjs.package\.json$/.test(path),
  );
  return [...new Set(manifests.map((path) => JSON.parse(readFileSync(join(project, path), "utf8")).name))];
}

try {
  npm(["pack", "--pack-destination", folder]);
  const tarball = `file:${join(folder, readdirSync(folder)[0])}`;
  const theirs = install("theirs", "8.8");
  const ours = install("ours", tarball);
  assert.deepEqual([theirs, ours].map(installedAsProtobufjs), [["protobufjs"], ["tagwire"]]);
  for (const program of readdirSync(PROGRAMS).filter((name) => name.endsWith(".cjs"))) {
    const [expected, actual] = [theirs, ours].map((project) => run(process.execPath, [program], project));
    assert.ok(expected, `${program} printed nothing`);
    assert.ok(actual === expected, `${program} differs: rerun with --keep, and run it in both projects`);
    console.log(`${program}: the same ${expected.split("\n").length - 1} lines`);
  }
} finally {
  if (process.argv.includes("--keep")) console.log(`Kept ${folder}`);
  else rmSync(folder, { recursive: true, force: true });
}
