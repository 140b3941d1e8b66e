import { outputCheck } from "../binary/check.mjs";
import { race, startProcess } from "../harness/race.mjs";
import { ratiosTable, timesTable } from "../harness/report.mjs";
import { repoPath } from "../harness/tools.mjs";
import { loadWorkloads } from "../harness/workloads.mjs";

/** Races what `contendersFor(workload)` names, and prints the tables. protobuf-es judges each one's results. */
export async function runSuite(options, jobs, contendersFor, comparisons) {
  const results = {};
  for (const workload of loadWorkloads(options)) {
    const judge = outputCheck(workload);
    // Under this name a difference is an error.
    const check = (_, outputs) => outputs.map((text) => judge("load", [...Buffer.from(text, "base64")]));
    const entrants = Object.entries(contendersFor(workload))
      .filter(([name]) => options.contenders?.includes(name) ?? true)
      .map(([name, contender]) => [
        name,
        () => startProcess(repoPath("bench/drop-in/contenders.mjs"), { ...contender, workload }, options.runtime),
      ]);
    results[workload.name] = await race(Object.fromEntries(entrants), jobs, options, check);
  }
  for (const job of jobs) console.log(`${timesTable(results, job)}\n`);
  console.log(ratiosTable(results, jobs, comparisons));
}
