import { TagwireError } from "../../errors.js";
import { findRawByte, sourceText, utf16Of } from "../../syntax/decode-source.js";
import { MAX_TEXT_SIZE, tooLarge } from "../input.js";

const LF = 0x0a;
const CR = 0x0d;

/** Passes UTF-8 text through, and turns UTF-16 into it. */
export async function* utf8Chunks(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  let utf16: TextDecoder | undefined;
  for await (let chunk of chunks) {
    if (head) {
      chunk = head = Buffer.concat([head, chunk]);
      if (head.length < 2) continue;
      const encoding = utf16Of(head);
      utf16 = encoding && new TextDecoder(encoding, { fatal: true });
      head = undefined;
    }
    yield utf16 ? transcode(utf16, chunk) : chunk;
  }
  if (head) yield head;
  if (utf16) yield transcode(utf16);
}

function transcode(utf16: TextDecoder, chunk?: Buffer): Buffer {
  try {
    return Buffer.from(utf16.decode(chunk, { stream: chunk !== undefined }));
  } catch (cause) {
    throw new TagwireError("invalid-encoding", "the input is neither UTF-8 nor whole UTF-16 text", { cause });
  }
}

export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
}

/** The lines of a text that are not blank, however it was saved. */
export async function* readLines(chunks: AsyncIterable<Buffer>, limit = MAX_TEXT_SIZE): AsyncGenerator<Line> {
  let number = 0;
  for await (const block of wholeLines(utf8Chunks(chunks), limit)) {
    const lines = sourceText(block).split(/\r\n?|\n/);
    if (lines.at(-1) === "") lines.pop();
    for (const line of lines) {
      number++;
      if (findRawByte(line) >= 0) throw new TagwireError("invalid-encoding", `line ${number} is not saved as UTF-8`);
      // Files that were joined have a byte-order mark in the middle too.
      if (line.trim()) yield { number, text: line.replace(/^\ufeff/, "") };
    }
  }
}

/** Cuts chunks anew, so that each ends where a line does. */
async function* wholeLines(chunks: AsyncIterable<Buffer>, limit: number): AsyncGenerator<Buffer> {
  let unfinished: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > limit) throw tooLarge("a line", limit);
    // A CR at the very end may be the first half of a CRLF.
    const end = Math.max(chunk.lastIndexOf(LF), chunk.subarray(0, -1).lastIndexOf(CR)) + 1;
    if (end > 0) {
      yield Buffer.concat([...unfinished, chunk.subarray(0, end)]);
      unfinished = [];
      size = chunk.length - end;
    }
    unfinished.push(chunk.subarray(end));
  }
  yield Buffer.concat(unfinished);
}
