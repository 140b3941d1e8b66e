// gRPC calls a second, beside grpc-js with proto-loader. Each library has its client and server in a process of its own.

import { parseOptions } from "./harness/options.mjs";
import { race, startProcess } from "./harness/race.mjs";
import { table } from "./harness/report.mjs";
import { repoPath } from "./harness/tools.mjs";
import { JOBS } from "./rpc/contender.mjs";

const LIBRARIES = ["tagwire", "grpc-js"];

const options = parseOptions();
const start = (library) => () => startProcess(repoPath("bench/rpc/contender.mjs"), library, options.runtime);
const entrants = Object.fromEntries(LIBRARIES.map((library) => [library, start(library)]));
const times = await race(entrants, Object.keys(JOBS), options, (library, wrong) => {
  if (wrong.length > 0) throw new Error(`${library} gave wrong replies to: ${wrong.join("; ")}`);
});

const rows = Object.entries(JOBS).map(([job, { calls }]) => {
  const [ours, theirs] = LIBRARIES.map((library) => (calls * 1e6) / times[job][library]);
  return [job, ours.toFixed(0), theirs.toFixed(0), (ours / theirs).toFixed(2)];
});
console.log(table(["calls a second", ...LIBRARIES, "ratio"], rows));
