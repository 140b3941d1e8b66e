import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const repoPath = (...parts) => join(fileURLToPath(new URL("../..", import.meta.url)), ...parts);

/** A folder for what a benchmark builds. It is inside the package, so modules there can import `tagwire` and peers. */
export function cacheFolder(...parts) {
  const folder = repoPath(".cache", "bench", ...parts);
  mkdirSync(folder, { recursive: true });
  return folder;
}

export function runScript(script, args) {
  return execFileSync(process.execPath, [script, ...args], { maxBuffer: 1 << 30, stdio: "pipe" });
}

export const protoc = (args) => runScript(repoPath("node_modules/.bin/protoc"), args);
