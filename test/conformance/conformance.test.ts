import { expect, test } from "vitest";
import { conformanceSchemas, FULL_MARKS, runConformance } from "../support/conformance.js";
import { repoPath } from "../support/protoc.js";

const schemas = conformanceSchemas();
const NO_EVAL = "--disallow-code-generation-from-strings";

test.each([
  ["compiled", "emitted code", []],
  ["compiled", "the interpreter", [NO_EVAL]],
  ["loaded", "emitted code", []],
  ["loaded", "the interpreter", [NO_EVAL]],
])("%s types on %s pass the whole conformance suite", (types, _, nodeFlags) => {
  const { verdicts, log } = runConformance(repoPath(`test/conformance/${types}-types.mjs`), schemas, nodeFlags);
  expect(verdicts, log).toEqual(FULL_MARKS);
});
