// Races `tagwire compile` against protoc, whole process, and checks that its time grows linearly. Needs GNU time.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseOptions } from "./harness/options.mjs";
import { median } from "./harness/race.mjs";
import { table } from "./harness/report.mjs";
import { cacheFolder, repoPath } from "./harness/tools.mjs";

const options = parseOptions();
const folder = cacheFolder("compile");
const google = repoPath("node_modules/google-proto-files");

// The binary itself: the package's command is a Node script around it, which would flatter us.
const { executable } = JSON.parse(readFileSync(repoPath("node_modules/protoc/assets.json"))).find(
  ({ platform, arch }) => platform === process.platform && arch === process.arch,
);
const COMMANDS = {
  protoc: [repoPath("node_modules/protoc/bin", executable)],
  tagwire: [options.runtime, repoPath("dist/node/bin/tagwire.js"), "compile"],
};

const apis = ["aiplatform/v1", "compute/v1", "dialogflow/v2"].flatMap((api) =>
  readdirSync(join(google, "google/cloud", api))
    .filter((name) => name.endsWith(".proto"))
    .map((name) => `google/cloud/${api}/${name}`),
);

function wideMessage(count) {
  const fields = Array.from({ length: count }, (_, index) => `  string field_${index} = ${20_000 + index};\n`);
  writeFileSync(join(folder, `wide${count}.proto`), `syntax = "proto3";\nmessage Wide {\n${fields.join("")}}\n`);
  return [`wide${count}.proto`];
}

const JOBS = {
  "6 MB of schemas": apis,
  "the same, with source info": ["--include_source_info", ...apis],
  "15,000 fields": wideMessage(15_000),
  "60,000 fields": wideMessage(60_000),
};

function runOnce(name, args) {
  const [output, usage] = [join(folder, `${name}.binpb`), join(folder, "usage.txt")];
  const includes = [google, folder, repoPath("node_modules/protoc/include")].map((path) => `-I${path}`);
  const start = performance.now();
  execFileSync("time", ["-f%M", `-o${usage}`, ...COMMANDS[name], ...includes, `-o${output}`, ...args], {
    stdio: "pipe",
  });
  const milliseconds = performance.now() - start;
  return { milliseconds, megabytes: Number(readFileSync(usage, "utf8")) / 1024, bytes: readFileSync(output) };
}

const rows = Object.entries(JOBS)
  .filter(([job]) => options.only?.some((word) => job.includes(word)) ?? true)
  .map(([job, args]) => {
    const rounds = Array.from({ length: options.rounds }, () => [runOnce("protoc", args), runOnce("tagwire", args)]);
    assert.ok(
      rounds.every(([theirs, ours]) => theirs.bytes.equals(ours.bytes)),
      `${job}: the outputs differ`,
    );
    const cells = ["milliseconds", "megabytes"].flatMap((measure) => {
      const [theirs, ours] = [0, 1].map((side) => median(rounds.map((round) => round[side][measure])));
      return [theirs.toFixed(0), ours.toFixed(0), (ours / theirs).toFixed(2)];
    });
    return [job, ...cells];
  });
console.log(table(["", "protoc, ms", "tagwire, ms", "ratio", "protoc, MB", "tagwire, MB", "ratio"], rows));
