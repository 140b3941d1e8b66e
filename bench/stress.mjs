// The codec beside protobuf.js where a race on one hot type says little: among hundreds of types, on plain objects of
// many shapes, on ten times the payload, and in the memory that a decoded message holds.

import { parseOptions } from "./harness/options.mjs";
import { race, startProcess } from "./harness/race.mjs";
import { ratiosTable, table } from "./harness/report.mjs";
import { repoPath } from "./harness/tools.mjs";
import { loadWorkloads } from "./harness/workloads.mjs";

const JOBS = ["decode", "encode"];
const LIBRARIES = ["tagwire", "protobufjs"];
const SCENARIOS = ["alone", "crowded", "shapes", "tenfold"];

const options = parseOptions();
const results = {};
const heap = [];
for (const workload of loadWorkloads(options)) {
  const start = (library, scenario) =>
    startProcess(repoPath("bench/stress/prepare.mjs"), { library, scenario, workload }, options.runtime);
  const entrants = SCENARIOS.flatMap((scenario) =>
    LIBRARIES.map((library) => [`${library} ${scenario}`, () => start(library, scenario)]),
  );
  const sizes = {};
  results[workload.name] = await race(Object.fromEntries(entrants), JOBS, options, (name, { size }) => {
    if ((sizes[name.split(" ")[1]] ??= size) !== size) throw new Error(`the libraries disagree on ${workload.name}`);
  });
  const held = [];
  for (const library of LIBRARIES) {
    const runner = await start(library, "heap");
    runner.stop();
    held.push(runner.output.held);
  }
  heap.push((held[0] / held[1]).toFixed(2));
}

const versus = (scenario) => [`${scenario} / protobuf.js`, `tagwire ${scenario}`, [`protobufjs ${scenario}`]];
const own = (scenario) => [`${scenario} / alone`, `tagwire ${scenario}`, ["tagwire alone"]];
console.log(`${ratiosTable(results, JOBS, [...SCENARIOS.map(versus), own("crowded"), own("tenfold")])}\n`);
console.log(table(["memory held", ...Object.keys(results)], [["tagwire / protobuf.js", ...heap]]));
