// Checks docs/limits.md on the built package, under a 256 MB heap. Run `npm run build` first.
//   node scripts/check-limits.mjs refusals [PATTERN]   input past each limit is refused within a second
//   node scripts/check-limits.mjs growth [PATTERN]     ten times the input costs about ten times the time and memory
import { spawnSync } from "node:child_process";
import { bundleTests } from "./bundle-tests.mjs";

// Without helper threads, the collector and the compiler are paid for by the work that calls for them.
// With a small young generation, input of the usual size calls for the collector too.
const FLAGS = ["--max-old-space-size=256", "--max-semi-space-size=1", "--expose-gc", "--single-threaded"];
const [kind, pattern = ""] = process.argv.slice(2);

if (kind !== "refusals" && kind !== "growth") {
  console.error("usage: check-limits.mjs refusals | growth [PATTERN]");
  process.exitCode = 2;
} else if (!FLAGS.every((flag) => process.execArgv.includes(flag))) {
  process.exitCode =
    spawnSync(process.execPath, [...FLAGS, ...process.argv.slice(1)], { stdio: "inherit" }).status ?? 1;
} else {
  const checks = await import(await bundleTests("test/limits/measure.ts"));
  for await (const { name, verdict, text } of checks[kind](new RegExp(pattern))) {
    console.log(`${verdict.padEnd(6)}${name}: ${text}`);
    if (verdict !== "ok") process.exitCode = 1;
  }
}
