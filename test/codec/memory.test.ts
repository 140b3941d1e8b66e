import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { repoPath } from "../support/protoc.js";

/** Runs `body` on the built package, and returns by how many bytes it grew memory for good. */
function growthOf(body: string): number {
  const script = `const { root } = require("tagwire").parse('syntax = "proto3"; message M { repeated string s = 1; bytes b = 2; }');
    const M = root.lookupType("M");
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    M.fromBinary(M.toBinary({ s: ["warm"] }));
    const before = used();
    globalThis.kept = (() => { ${body} })();
    console.log(used() - before);`;
  return Number(execFileSync(process.execPath, ["--expose-gc", "-e", script], { cwd: repoPath() }));
}

test("the memory for one huge message is given back", () => {
  const work =
    "const message = M.fromBinary(M.toBinary({ b: new Uint8Array(50e6), s: Array(1e5).fill('a'.repeat(20)) }));";
  expect(growthOf(`${work} return message;`)).toBeGreaterThan(50e6);
  expect(growthOf(work)).toBeLessThan(3e6);
});

test("a string that is kept pins about 256 bytes of its input at most", () => {
  const growth = growthOf(`const bytes = M.toBinary({ s: Array(200).fill("a".repeat(30)) });
    return Array.from({ length: 10_000 }, () => M.fromBinary(bytes).s[100]);`);
  expect(growth / 10_000).toBeGreaterThan(30);
  // The window, the headers of two strings and a place in the list.
  expect(growth / 10_000).toBeLessThan(256 + 100);
});

test.each([true, false])("a map with the one key 1000 takes little memory (eval: %s)", (evaluate) => {
  const growth = growthOf(`const protobuf = require("tagwire");
    protobuf.configure({ eval: ${evaluate} });
    const schema = 'syntax = "proto3"; message Maps { map<int32, bool> a = 1; map<string, bool> b = 2; }';
    const Maps = protobuf.parse(schema).root.lookupType("Maps");
    const bytes = Maps.toBinary({ a: { 1000: true }, b: { 1000: true } });
    return Array.from({ length: 5000 }, () => Maps.fromBinary(bytes));`);
  expect(growth / 5000).toBeLessThan(1000);
});
