// Races the binary codec against its peers. docs/performance.md gives the method and the flags.

import { writeFileSync } from "node:fs";
import { drawChart } from "./binary/chart.mjs";
import { outputCheck } from "./binary/check.mjs";
import { contenders, writeContender } from "./binary/contenders.mjs";
import { parseOptions } from "./harness/options.mjs";
import { race, startProcess } from "./harness/race.mjs";
import { ratiosTable, timesTable } from "./harness/report.mjs";
import { repoPath } from "./harness/tools.mjs";
import { loadWorkloads } from "./harness/workloads.mjs";

const JOBS = ["decode", "encode"];
const PEERS = ["protobuf.js-8", "protobuf.js-7", "pbf"];
const COMPARISONS = [
  ["load / fastest peer", "load", PEERS],
  ["compile / load", "compile", ["load"]],
  ["generated / load", "generated", ["load"]],
  ["generated / pbjs-static", "generated", ["pbjs-static"]],
  ["generated / ts-proto", "generated", ["ts-proto"]],
  ["interpreter / protobuf-es", "interpreter", ["protobuf-es"]],
];

const options = parseOptions({
  uint8array: { type: "boolean" },
  browser: { type: "boolean" },
  chart: { type: "string" },
});
const pages = options.browser && (await import("./binary/browser.mjs"));
const browser = pages && (await pages.launchBrowser());

const results = {};
for (const workload of loadWorkloads(options)) {
  if (process.stderr.isTTY) console.error(`${workload.name}...`);
  const entrants = {};
  for (const name of options.contenders ?? Object.keys(contenders)) {
    const module = await writeContender(name, workload, options.browser);
    if (!module) continue;
    const argument = { module, payload: workload.payload, plain: options.uint8array };
    entrants[name] = browser
      ? () => pages.startPage(browser, module, workload.payload)
      : () => startProcess(repoPath("bench/binary/prepare.mjs"), argument, options.runtime);
  }
  results[workload.name] = await race(entrants, JOBS, options, outputCheck(workload));
}
if (browser) await browser.close();

for (const job of JOBS) console.log(`${timesTable(results, job)}\n`);
console.log(ratiosTable(results, JOBS, COMPARISONS));
if (options.chart) {
  const title = "tagwire's speed, as a multiple of the fastest of protobuf.js 8, protobuf.js 7 and pbf";
  writeFileSync(options.chart, drawChart(results, title, "load", PEERS));
}
