import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

/**
 * Starts a contender in a process of its own. `module` exports `prepare(argument)`, which gives `{ jobs, output }`:
 * functions to time, and something for the caller to check, as JSON.
 */
export async function startProcess(module, argument, runtime = process.execPath) {
  const worker = fileURLToPath(new URL("worker.mjs", import.meta.url));
  const child = fork(worker, [module, JSON.stringify(argument)], { execPath: runtime, execArgv: [] });
  const reply = () =>
    new Promise((resolve, reject) => {
      const failed = () => reject(new Error(`${module} failed`));
      child.once("exit", failed).once("message", ({ result }) => {
        child.off("exit", failed);
        resolve(result);
      });
    });
  return {
    output: await reply(),
    ask(request, job) {
      child.send({ request, job });
      return reply();
    },
    stop: () => child.kill(),
  };
}

/**
 * Times `jobs` for each of `entrants`, an object of functions that start one as `startProcess` does. Only one runs at a
 * time, in short turns. `check(name, output)` throws for a wrong result.
 * Gives `{ [job]: { [entrant]: microseconds } }`: the median over processes of each one's median round.
 */
export async function race(entrants, jobs, { processes, rounds }, check) {
  const names = Object.keys(entrants);
  const medians = Object.fromEntries(jobs.map((job) => [job, Object.fromEntries(names.map((name) => [name, []]))]));
  for (let heat = 0; heat < processes; heat++) {
    const runners = [];
    try {
      for (const name of names) {
        runners.push(await entrants[name]());
        if (heat === 0) check(name, runners.at(-1).output);
      }
      for (const job of jobs) {
        const times = runners.map(() => []);
        for (const runner of runners) await runner.ask("warmUp", job);
        for (let round = 0; round < rounds; round++) {
          for (const [i, runner] of runners.entries()) times[i].push(await runner.ask("round", job));
        }
        for (const [i, name] of names.entries()) medians[job][name].push(median(times[i]));
      }
    } finally {
      for (const runner of runners) await runner.stop();
    }
  }
  for (const job of jobs) for (const name of names) medians[job][name] = median(medians[job][name]);
  return medians;
}
