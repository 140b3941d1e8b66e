import { constants } from "node:buffer";
import { createReadStream, readFileSync } from "node:fs";
import { TagwireError } from "../errors.js";
import { fileError, usageError } from "./errors.js";
import { isStandardStream } from "./files.js";
import { count } from "./terminal.js";

/** What errors call the input at `path`. */
export const inputName = (path: string | undefined): string => (isStandardStream(path) ? "standard input" : path);

/** The chunks of a file, or of standard input when `path` is missing or `-`. */
export async function* inputChunks(path: string | undefined): AsyncGenerator<Buffer> {
  if (path === undefined && process.stdin.isTTY) {
    throw usageError('no input: name a file, pipe data in, or pass "-" to type it');
  }
  try {
    yield* isStandardStream(path) ? process.stdin : createReadStream(path);
  } catch (error) {
    throw fileError("read", inputName(path), error);
  }
}

const MAX_MESSAGE_SIZE = 2 ** 31 - 1;
/** What fits in one string. */
export const MAX_TEXT_SIZE = constants.MAX_STRING_LENGTH;

export const tooLarge = (what: string, limit: number): TagwireError =>
  new TagwireError("too-large", `${what} is over the limit of ${count(limit, "byte")} for one message`);

export async function readAll(chunks: AsyncIterable<Uint8Array>, limit = MAX_MESSAGE_SIZE): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > limit) throw tooLarge("the input", limit);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

export function readWholeFile(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}
