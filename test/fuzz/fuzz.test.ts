// A short run of each fuzzer. scripts/fuzz.mjs makes a long one.
import { expect, test } from "vitest";
import { watchPrototypes } from "./checks.js";
import { fuzz, targets } from "./run.js";

const SEED = 1;
const CASES = { schema: 80, "descriptor-set": 100, "json-descriptor": 200 };

test.each(Object.keys(targets))("%s", (name) => {
  const { cases, accepted, faults } = fuzz(name, SEED, (cases) => cases < (CASES[name] ?? 700));
  expect([...faults.values()]).toEqual([]);
  // Input that is always refused, or never, would test little.
  expect(accepted / cases).toBeGreaterThan(0.05);
  expect(accepted / cases).toBeLessThan(0.9);
});

test("a touched prototype is noticed", () => {
  const check = watchPrototypes();
  Object.defineProperty(Array.prototype, "polluted", { value: true, configurable: true });
  try {
    expect(check).toThrow(/polluted/);
  } finally {
    Reflect.deleteProperty(Array.prototype, "polluted");
  }
});
