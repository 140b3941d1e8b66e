// Races the loading of schemas, each time in a new process. docs/performance.md gives the method and the flags.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseOptions } from "./harness/options.mjs";
import { median } from "./harness/race.mjs";
import { table } from "./harness/report.mjs";
import { cacheFolder, repoPath } from "./harness/tools.mjs";

const LIBRARIES = { tagwire: "tagwire", "protobuf.js-8": "protobufjs" };
const GOOGLE = repoPath("node_modules/google-proto-files");
const PROTOC = repoPath("node_modules/protoc/include");
const APIS = ["aiplatform/v1", "compute/v1", "dialogflow/v2"].map((api) => `google/cloud/${api}`);

const folder = cacheFolder("load");
const quoted = JSON.stringify;

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const smallSchema = write(
  "order.proto",
  `syntax = "proto3";
  package shop;
  enum Status { NEW = 0; PAID = 1; }
  message Item { string sku = 1; int32 quantity = 2; double unit_price = 3; }
  message Order { int64 id = 1; string customer_name = 2; repeated Item items = 3; Status status = 4; }`,
);
const largeSchemas = APIS.flatMap((api) =>
  readdirSync(join(GOOGLE, api))
    .filter((name) => name.endsWith(".proto"))
    .map((name) => `${api}/${name}`),
);

const decodeOnce = `
  const Order = protobuf.loadSync(${quoted(smallSchema)}).lookupType("shop.Order");
  const result = Order.decode(Buffer.from("082a12034164611a100a0341423110021900000000000023402001", "hex"));`;
const loadLarge = `
  const result = new protobuf.Root();
  result.resolvePath = (_, file) => (file.startsWith("google/protobuf/") ? ${quoted(PROTOC)} : ${quoted(GOOGLE)}) + "/" + file;
  result.loadSync(${quoted(largeSchemas)});`;

/** Each job leaves a `result`; `summary` gives what must be the same for every library. */
const JOBS = {
  "require, load a small schema, decode once": { format: "cjs", code: decodeOnce, summary: "result", weight: 5 },
  "import, load a small schema, decode once": { format: "mjs", code: decodeOnce, summary: "result", weight: 5 },
  "require, load 6 MB of schemas": {
    format: "cjs",
    code: loadLarge,
    summary: `[result.files.length, result.lookup("google.cloud").toJSON()]`,
    weight: 1,
  },
};

const options = parseOptions();
const runNode = (...args) => execFileSync(options.runtime, args, { maxBuffer: 1 << 30, encoding: "utf8" });

function writeScript(name, { format, code, summary }) {
  const library = quoted(LIBRARIES[name]);
  const load = format === "cjs" ? `const protobuf = require(${library});` : `import protobuf from ${library};`;
  return write(`${name}.${format}`, `${load}${code}\nif (process.argv[2]) console.log(JSON.stringify(${summary}));`);
}

function milliseconds(script) {
  const start = performance.now();
  runNode(script);
  return performance.now() - start;
}

/** Each library's median time, less that of an empty script. */
function measure(names, job) {
  const scripts = names.map((name) => writeScript(name, job));
  const outputs = scripts.map((script) => runNode(script, "check"));
  for (const [i, name] of names.entries()) assert.ok(outputs[i] === outputs[0], `${name} gives another result`);
  scripts.push(write(`empty.${job.format}`, ""));
  const times = scripts.map(() => []);
  for (let round = 0; round < options.rounds * job.weight; round++) {
    for (const [i, script] of scripts.entries()) times[i].push(milliseconds(script));
  }
  const nodeAlone = median(times.pop());
  return times.map((each) => median(each) - nodeAlone);
}

const names = Object.keys(LIBRARIES);
const rows = Object.entries(JOBS)
  .filter(([label]) => !options.only || options.only.some((word) => label.includes(word)))
  .map(([label, job]) => {
    const [ours, theirs] = measure(names, job);
    return [label, ours.toFixed(1), theirs.toFixed(1), (theirs / ours).toFixed(2)];
  });
console.log(table(["whole process less Node's start, ms", ...names, "speed ratio"], rows));
