import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { conformanceSchemas, FULL_MARKS, runConformance } from "../support/conformance.js";
import { repoPath } from "../support/protoc.js";
import { generateInto, project } from "./project.js";

const schemas = conformanceSchemas();

test.each(["speed", "size"] as const)("modules generated for %s pass the whole conformance suite", (optimize) => {
  const folder = project();
  generateInto(folder, schemas, readdirSync(schemas), { target: "js", optimize });
  const source = repoPath("test/generate/conformance-types.mjs");
  const { verdicts, log } = runConformance(source, folder, ["--disallow-code-generation-from-strings"]);
  expect(verdicts, log).toEqual(FULL_MARKS);
});
