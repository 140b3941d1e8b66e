import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as wkt from "tagwire/wkt";
import { expect, it } from "vitest";
import { WELL_KNOWN_FILES } from "../../src/generate/paths.js";
import { scratch } from "../support/files.js";
import { protoc, repoPath } from "../support/protoc.js";

const committed = repoPath("src/wkt/generated");
const contentsOf = (folder: string) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);

it("has well-known types that are up to date: run scripts/generate-wkt.mjs if not", () => {
  const fresh = scratch();
  execFileSync(process.execPath, [repoPath("scripts/generate-wkt.mjs"), fresh]);
  expect(contentsOf(committed)).toEqual(contentsOf(fresh));
});

it("exports every message of the files that modules import from it", () => {
  const cwd = scratch();
  protoc(["-oset.binpb", ...WELL_KNOWN_FILES], { cwd });
  const bytes = readFileSync(join(cwd, "set.binpb"));
  const set = wkt.FileDescriptorSet.fromBinary(bytes);
  const names = set.file.flatMap((file) => file.messageType.map(({ name }) => name));
  expect(Object.keys(wkt)).toEqual(expect.arrayContaining(["Timestamp", ...names]));
  expect(bytes.equals(wkt.FileDescriptorSet.toBinary(set))).toBe(true);
});
