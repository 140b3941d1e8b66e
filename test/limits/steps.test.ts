// Work that would easily be quadratic, counted in steps rather than timed.
import { Field, Type } from "tagwire";
import { afterEach, expect, test, vi } from "vitest";
import { LENIENT_SCHEMAS } from "./growth.js";
import { parseText } from "./inputs.js";

const SIZE = 500;
const MOST_STEPS = 50 * SIZE;

afterEach(() => void vi.restoreAllMocks());

test.each([
  ["searches for paths that start alike", "get"],
  ["options above nested messages", "$changed"],
])("%s", (name, method) => {
  const step = vi.spyOn(Type.prototype as any, method);
  parseText(LENIENT_SCHEMAS[name](SIZE));
  expect(step.mock.calls.length).toBeGreaterThanOrEqual(SIZE);
  expect(step.mock.calls.length).toBeLessThan(MOST_STEPS);
});

test("fields between reserved ranges", () => {
  let reads = 0;
  const type = new Type("T");
  type.reserved = new Proxy([], { get: (list, key) => ++reads && list[key] });
  for (let id = 1; id < 2 * SIZE; id += 2) {
    type.reserved.push([id, id]);
    type.add(new Field(`f${id}`, id + 1, "bool"));
  }
  expect(reads).toBeLessThan(MOST_STEPS);
});
