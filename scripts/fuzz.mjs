// The fuzzers of test/fuzz and test/rpc/fuzz.test.ts at length, on the built package. Run `npm run build` first.
//   node scripts/fuzz.mjs [--minutes 20] [--seed N] [TARGET...]
// Each target gets an equal share of the time, in rounds with a seed each. A round's seed repeats its cases.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { bundleTests } from "./bundle-tests.mjs";

const ROUND_SECONDS = 15;
/** A case that takes this much processor time counts as a hang. */
const HANG_SECONDS = 5;
const RPC_CASES = 2000;
const RPC_TESTS = 4;

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs in a thread of its own, so that a hang or a full heap can be reported. */
async function round(bundle, name, seed, seconds) {
  const progress = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { bundle, name, seed, seconds, progress },
    resourceLimits: { maxOldGenerationSizeMb: 256, stackSizeMb: 1 },
  });
  let [seen, since] = [0, cpuSeconds()];
  const watchdog = setInterval(() => {
    if (progress[0] !== seen) [seen, since] = [progress[0], cpuSeconds()];
    else if (cpuSeconds() - since > HANG_SECONDS) worker.emit("error", new Error("it hangs"));
  }, 500);
  try {
    return (await once(worker, "message"))[0];
  } catch (error) {
    const report = `${name}, seed ${seed}, case ${progress[0]}: ${error.stack}`;
    return { cases: progress[0], accepted: 0, faults: new Map([[report, report]]) };
  } finally {
    clearInterval(watchdog);
    await worker.terminate();
  }
}

/** These reach into the servers, so they run on the sources. */
function rpcRound(seed) {
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "test/rpc/fuzz.test.ts"];
  const { status, stdout, stderr } = spawnSync(process.execPath, vitest, {
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    env: { ...process.env, FUZZ_SEED: seed, FUZZ_RUNS: RPC_CASES },
  });
  const faults = new Map(status === 0 ? [] : [["rpc", `rpc, seed ${seed}: ${stdout}${stderr}`]]);
  return { cases: RPC_CASES * RPC_TESTS, faults };
}

async function main() {
  const { values, positionals } = parseArgs({
    options: { minutes: { type: "string", default: "20" }, seed: { type: "string", default: `${Date.now() % 1e9}` } },
    allowPositionals: true,
  });
  const bundle = await bundleTests("test/fuzz/run.ts");
  const known = [...Object.keys((await import(bundle)).targets), "rpc"];
  const names = positionals.length ? positionals : known;
  const share = (values.minutes * 60) / names.length;
  if (!(share > 0) || !/^\d+$/.test(values.seed) || !names.every((name) => known.includes(name))) {
    console.error(`usage: fuzz.mjs [--minutes N] [--seed N] [${known.join(" | ")}]...`);
    return 2;
  }
  const rounds = Math.ceil(share / ROUND_SECONDS);
  const kinds = new Set();
  let total = 0;
  for (let seed = Number(values.seed); seed < Number(values.seed) + rounds; seed++) {
    for (const name of names) {
      const { cases, accepted, faults } =
        name === "rpc" ? rpcRound(seed) : await round(bundle, name, seed, share / rounds);
      total += cases;
      console.log(`${name}, seed ${seed}: ${cases} cases${accepted ? `, ${accepted} accepted` : ""}`);
      for (const [kind, report] of faults) {
        if (!kinds.has(kind)) console.log(`\nFAULT ${report}\n`);
        kinds.add(kind);
      }
    }
  }
  const spent = `${Math.round(process.uptime())} s (${Math.round(cpuSeconds())} s of CPU, not counting rpc)`;
  console.log(`${total} cases in ${spent}: ${kinds.size} kinds of fault`);
  return kinds.size ? 1 : 0;
}

if (isMainThread) process.exitCode = await main();
else {
  const { bundle, name, seed, seconds, progress } = workerData;
  const { fuzz } = await import(bundle);
  let deadline;
  const goOn = (cases) => {
    progress[0] = cases;
    return performance.now() < (deadline ??= performance.now() + seconds * 1000);
  };
  parentPort.postMessage(fuzz(name, seed, goOn));
}
