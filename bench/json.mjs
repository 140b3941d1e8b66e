// Races ProtoJSON, to and from strings, against protobuf-es, protobuf.js and bare JSON. It takes the flags of run.mjs.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseOptions } from "./harness/options.mjs";
import { race, startProcess } from "./harness/race.mjs";
import { ratiosTable, timesTable } from "./harness/report.mjs";
import { cacheFolder, repoPath } from "./harness/tools.mjs";
import { loadWorkloads } from "./harness/workloads.mjs";
import { contenders, protobufEs } from "./json/contenders.mjs";

const JOBS = ["read", "write"];
const COMPARISONS = [
  ["load / protobuf-es", "load", ["protobuf-es"]],
  ["compile / protobuf-es", "compile", ["protobuf-es"]],
  ["interpreter / protobuf-es", "interpreter", ["protobuf-es"]],
  ["load / protobuf.js-8", "load", ["protobuf.js-8"]],
  ["load / JSON", "load", ["JSON"]],
];

const options = parseOptions();
const results = {};
for (const workload of loadWorkloads(options)) {
  if (process.stderr.isTTY) console.error(`${workload.name}...`);
  // A peer writes the text that everyone reads, and judges what everyone writes.
  const judge = await protobufEs(workload);
  const text = judge.write(judge.payload());
  const input = join(cacheFolder(workload.name), "payload.json");
  writeFileSync(input, text);
  const expected = judge.bytesOf(text);
  const check = (name, output) => {
    if (Buffer.compare(judge.bytesOf(output), expected)) throw new Error(`${name} changed ${workload.name}`);
  };
  const start = (name) => () =>
    startProcess(repoPath("bench/json/contenders.mjs"), { name, workload, input }, options.runtime);
  const entrants = Object.fromEntries(
    (options.contenders ?? Object.keys(contenders)).map((name) => [name, start(name)]),
  );
  results[workload.name] = await race(entrants, JOBS, options, check);
}

for (const job of JOBS) console.log(`${timesTable(results, job)}\n`);
console.log(ratiosTable(results, JOBS, COMPARISONS));
