import { once } from "node:events";
import { usageError } from "./errors.js";
import { type Content, isStandardStream, StagedFile } from "./files.js";

/** Throws if binary output for `path` would land on a terminal. Call it before any work is done. */
export function refuseBinaryOnTerminal(path: string | undefined, advice = "redirect it or use --output"): void {
  if (isStandardStream(path) && process.stdout.isTTY) {
    throw usageError(`will not write binary data to a terminal: ${advice}`);
  }
}

type Chunks = Iterable<Content> | AsyncIterable<Content>;

/**
 * Writes to standard output when `path` is missing or `-`, at the pace of its reader. A file is replaced only once
 * all of `chunks` has arrived.
 */
export function writeOutput(path: string | undefined, chunks: Chunks): Promise<void> {
  return isStandardStream(path) ? writeStandardOutput(chunks) : writeFile(path, chunks);
}

async function writeStandardOutput(chunks: Chunks): Promise<void> {
  const batch = new Batch((content) => process.stdout.write(content));
  try {
    for await (const chunk of chunks) {
      // The rest of a batch goes out as soon as the producer waits for input, so a live stream is not held back.
      if (batch.isEmpty) setImmediate(() => batch.flush());
      batch.add(chunk);
      if (process.stdout.writableNeedDrain) await once(process.stdout, "drain");
    }
  } finally {
    batch.flush();
  }
}

async function writeFile(path: string, chunks: Chunks): Promise<void> {
  const file = new StagedFile(path);
  const batch = new Batch((content) => file.write(content));
  try {
    for await (const chunk of chunks) batch.add(chunk);
    batch.flush();
    file.commit();
  } finally {
    file.discard();
  }
}

const BATCH_SIZE = 64 * 1024;

/** Joins small chunks, to save a system call for each. */
class Batch {
  private chunks: Content[] = [];
  private size = 0;

  constructor(private readonly write: (content: Content) => void) {}

  get isEmpty(): boolean {
    return this.chunks.length === 0;
  }

  add(chunk: Content): void {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size >= BATCH_SIZE) this.flush();
  }

  flush(): void {
    if (this.isEmpty) return;
    const chunks = this.chunks.splice(0);
    this.size = 0;
    if (chunks.every((chunk) => typeof chunk === "string")) this.write(chunks.join(""));
    else this.write(Buffer.concat(chunks.map((chunk) => (typeof chunk === "string" ? Buffer.from(chunk) : chunk))));
  }
}
