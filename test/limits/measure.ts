import { configure, TagwireError } from "tagwire";
import { excesses } from "./excess.js";
import { growths } from "./growth.js";

// What scripts/check-limits.mjs runs, in a process with a small heap. Times are of the processor, not of the clock.

/** Ten times the input may cost this much more: above ten, for caches and the collector, and far below a hundred. */
const MOST_GROWTH = 35;
/** Smaller costs count as these, since they are mostly noise. */
const LEAST = { millis: 3, megabytes: 0.5 };

async function timed(action: () => unknown) {
  const start = process.cpuUsage();
  const result = await action();
  const { user, system } = process.cpuUsage(start);
  return { result, millis: (user + system) / 1000 };
}

function refusalOf(error): string {
  if (!(error instanceof TagwireError)) return `not our error, but a ${error.name}`;
  const { code, message } = error.diagnostics?.find(({ severity }) => severity === "error") ?? error;
  return `${code}: ${message}`;
}

export async function* refusals(only: RegExp) {
  for (const [name, [expected, make, use]] of Object.entries(excesses)) {
    if (!only.test(name)) continue;
    const input = make();
    // `verify` and HTTP handlers give their refusal as text.
    const { result, millis } = await timed(() => (async () => use(input))().catch(refusalOf));
    configure({ readFile: null });
    const text = typeof result === "string" ? result : "accepted";
    const verdict = !expected.test(text) ? "WRONG" : millis < 1000 ? "ok" : "SLOW";
    yield { name, verdict, text: `${millis.toFixed(0)} ms, ${text.split("\n")[0].slice(0, 70)}` };
  }
}

function megabytesInUse(): number {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** The time of `use`, and the heap that its result holds. */
async function costOf(input: unknown, use: (input) => unknown) {
  const held: unknown[] = [];
  const { millis } = await timed(async () => held.push(await use(input)));
  await new Promise(setImmediate);
  const withResult = megabytesInUse();
  held.length = 0;
  return { millis, megabytes: Math.max(0, withResult - megabytesInUse()) };
}

export async function* growth(only: RegExp) {
  for (const [name, [usual, make, use]] of Object.entries(growths)) {
    if (!only.test(name)) continue;
    await use(make(usual));
    const [small, large] = [await costOf(make(usual), use), await costOf(make(usual * 10), use)];
    const passed = Object.entries(LEAST).every(
      ([kind, least]) => large[kind] < MOST_GROWTH * Math.max(small[kind], least),
    );
    const pair = (kind: string) => `${small[kind].toFixed(1)} to ${large[kind].toFixed(1)}`;
    yield { name, verdict: passed ? "ok" : "STEEP", text: `${pair("millis")} ms, ${pair("megabytes")} MB` };
  }
}
