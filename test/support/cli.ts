import { spawnSync } from "node:child_process";
import { repoPath } from "./protoc.js";

export const binPath = (name: string) => repoPath(`dist/node/bin/${name}.js`);

type RunOptions = { cwd?: string; input?: Uint8Array | string; env?: NodeJS.ProcessEnv };

/** Runs the built `tagwire` command. */
export const tagwire = (args: string[], options?: RunOptions) => runBin("tagwire", args, options);

export function runBin(name: string, args: string[], options: RunOptions = {}) {
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [binPath(name), ...args], {
    ...options,
    maxBuffer: 1 << 30,
  });
  if (error && status === null) throw error;
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}
