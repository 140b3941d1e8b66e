import { once } from "node:events";
import { usageError } from "./errors.js";
import { type Content, StagedFile } from "./files.js";

/** Throws if binary output for `path` would land on a terminal. Call it before any work is done. */
export function refuseBinaryOnTerminal(path: string | undefined, advice = "redirect it or use --output"): void {
  if ((path === undefined || path === "-") && process.stdout.isTTY) {
    throw usageError(`will not write binary data to a terminal: ${advice}`);
  }
}

/**
 * Writes to standard output when `path` is missing or `-`, at the pace of its reader. A file is replaced only once
 * all of `chunks` has arrived.
 */
export async function writeOutput(
  path: string | undefined,
  chunks: Iterable<Content> | AsyncIterable<Content>,
): Promise<void> {
  if (path === undefined || path === "-") {
    for await (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
    return;
  }
  const file = new StagedFile(path);
  try {
    for await (const chunk of chunks) file.write(chunk);
    file.commit();
  } finally {
    file.discard();
  }
}
