import { createReadStream } from "node:fs";
import { fileError, usageError } from "./errors.js";

const isStandardInput = (path: string | undefined): path is undefined | "-" => path === undefined || path === "-";

/** What errors call the input at `path`. */
export const inputName = (path: string | undefined): string => (isStandardInput(path) ? "standard input" : path);

/** The chunks of a file, or of standard input when `path` is missing or `-`. */
export async function* inputChunks(path: string | undefined): AsyncGenerator<Buffer> {
  if (path === undefined && process.stdin.isTTY) {
    throw usageError('no input: name a file, pipe data in, or pass "-" to type it');
  }
  try {
    yield* isStandardInput(path) ? process.stdin : createReadStream(path);
  } catch (error) {
    throw fileError("read", inputName(path), error);
  }
}

export async function readAll(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}
