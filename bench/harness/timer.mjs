// Runs inside each contender's process or page.

const WARM_UP_MS = 400;
const ROUND_MS = 40;

async function timeAsync(job, count) {
  const start = performance.now();
  for (let i = 0; i < count; i++) globalThis.lastResult = await job();
  return performance.now() - start;
}

/** Answers the requests of `race` for an object of `jobs`, each a function without arguments, or an async one. */
export function createTimer(jobs) {
  const iterations = {};
  const time = (name, count) => {
    const job = jobs[name];
    if (job[Symbol.toStringTag] === "AsyncFunction") return timeAsync(job, count);
    let result;
    const start = performance.now();
    for (let i = 0; i < count; i++) result = job();
    const elapsed = performance.now() - start;
    // A result that nothing reads could be optimised away.
    globalThis.lastResult = result;
    return elapsed;
  };
  return {
    async warmUp(name) {
      let count = 1;
      for (let spent = 0; spent < WARM_UP_MS; ) {
        const elapsed = await time(name, count);
        spent += elapsed;
        count = Math.ceil(count * Math.min(4, ROUND_MS / Math.max(elapsed, 0.01)));
      }
      iterations[name] = count;
    },
    /** Microseconds a call. */
    round: async (name) => ((await time(name, iterations[name])) * 1000) / iterations[name],
  };
}
