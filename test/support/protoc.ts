import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const binaries = {
  "linux-x64": "protoc-linux-x86_64",
  "linux-arm64": "protoc-linux-aarch_64",
  "darwin-x64": "protoc-osx-x86_64",
  "darwin-arm64": "protoc-osx-aarch_64",
  "win32-x64": "protoc-win64.exe",
};

export const repoPath = (path = "") => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const protocPath = repoPath(`node_modules/protoc/bin/${binaries[`${process.platform}-${process.arch}`]}`);
export const protocInclude = repoPath("node_modules/protoc/include");

/** Runs the real protoc, with its own well-known types as the last include path. */
export function protoc(args: string[], options: { cwd?: string; input?: Uint8Array | string } = {}) {
  const { status, stdout, stderr, error } = spawnSync(protocPath, [...args, `-I${protocInclude}`], {
    ...options,
    maxBuffer: 1 << 30,
  });
  if (error) throw error;
  return { ok: status === 0, stdout, stderr: stderr.toString() };
}
