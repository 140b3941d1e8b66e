import { spawnSync } from "node:child_process";
import { repoPath } from "./protoc.js";

export const binPath = (name: string) => repoPath(`dist/node/bin/${name}.js`);

/** Runs the built `tagwire` command. */
export function tagwire(args: string[], options: { cwd?: string; input?: Uint8Array | string } = {}) {
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [binPath("tagwire"), ...args], {
    ...options,
    maxBuffer: 1 << 30,
  });
  if (error && status === null) throw error;
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}
