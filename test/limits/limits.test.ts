import { spawnSync } from "node:child_process";
import { util } from "tagwire";
import { fromJson, fromJsonString, toJson, toJsonString } from "tagwire/json";
import { fromText, toText } from "tagwire/text";
import { clone, equals } from "tagwire/wkt";
import { afterEach, expect, test } from "vitest";
import { repoPath } from "../support/protoc.js";
import { excesses } from "./excess.js";
import { nest, nestBytes, nestValue } from "./inputs.js";
import { Loaded, Node, perEngine } from "./types.js";

/** The lines of the script's report. How long the work took is for the script to judge, on a quiet machine. */
function report(...args: string[]): string[] {
  const { stdout, stderr } = spawnSync(process.execPath, [repoPath("scripts/check-limits.mjs"), ...args]);
  expect(`${stderr}`).toBe("");
  return `${stdout}`.trimEnd().split("\n");
}

test("input past each limit is refused under a 256 MB heap", () => {
  const lines = report("refusals");
  expect(lines).toHaveLength(Object.keys(excesses).length);
  expect(lines.filter((line) => line.startsWith("WRONG"))).toEqual([]);
});

test("the fields of a large closed enum share its numbers, and so fit that heap", () => {
  expect(report("growth", "parse: fields of a large enum")).toHaveLength(1);
});

const chain = (depth: number) => nestValue(depth, (next) => ({ next }));

const walks: Record<string, (depth: number) => unknown> = {
  ...perEngine((type) => ({
    fromBinary: (depth) => type.fromBinary(nestBytes(["0a"], depth)),
    toBinary: (depth) => type.toBinary(chain(depth)),
  })),
  fromJsonString: (depth) => fromJsonString(Node, nest('{"next":', depth, "}", "{}")),
  fromJson: (depth) => fromJson(Node, chain(depth)),
  toJsonString: (depth) => toJsonString(Node, chain(depth)),
  toJson: (depth) => toJson(Node, chain(depth)),
  fromText: (depth) => fromText(Node, nest("next {", depth, "}")),
  toText: (depth) => toText(Node, chain(depth)),
  fromObject: (depth) => Loaded.fromObject(chain(depth)),
  toObject: (depth) => Loaded.toObject(chain(depth)),
  equals: (depth) => equals(Node, chain(depth), chain(depth)),
  clone: (depth) => clone(Node, chain(depth)),
};

const { recursionLimit } = util;
afterEach(() => void (util.recursionLimit = recursionLimit));

test.each(Object.entries(walks))("%s goes exactly as deep as util.recursionLimit", (_, walk) => {
  expect(recursionLimit).toBe(100);
  for (const limit of [recursionLimit, 1000]) {
    util.recursionLimit = limit;
    walk(limit);
    expect(() => walk(limit + 1)).toThrow(expect.objectContaining({ code: "too-deep" }));
  }
});
