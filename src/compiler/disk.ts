import { TagwireError } from "../errors.js";

const builtin = <Module>(name: string) => globalThis.process?.getBuiltinModule?.(name) as Module | undefined;

export function readFromDisk(path: string): Uint8Array | undefined {
  const fs = builtin<typeof import("node:fs")>("node:fs");
  if (!fs) throw new TagwireError("no-file-system", "there is no file system here: pass a readFile function");
  try {
    return fs.statSync(path, { throwIfNoEntry: false })?.isDirectory() === false ? fs.readFileSync(path) : undefined;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOTDIR" || code === "ENAMETOOLONG" || code === "ERR_INVALID_ARG_VALUE") return undefined;
    throw new TagwireError("io", `cannot read ${path}: ${message}`, { cause: error });
  }
}

export function resolveOnDisk(path: string): string {
  return builtin<typeof import("node:path")>("node:path")?.resolve(path) ?? path;
}
