// The framing that gRPC-Web and Connect's streams share: a byte of flags, a 32-bit big-endian length, and a body.
import { FrameSplitter } from "../../stream/splitter.js";
import { receiveFrames } from "../receive.js";
import { malformed } from "../status.js";
import { writeUint32 } from "../uint32.js";
import { type Chunks, inflate } from "./body.js";

const PREFIX_SIZE = 5;
const COMPRESSED = 0x01;

export function envelope(body: Uint8Array, flags = 0): Uint8Array {
  const frame = new Uint8Array(PREFIX_SIZE + body.length);
  frame[0] = flags;
  writeUint32(frame, 1, body.length);
  frame.set(body, PREFIX_SIZE);
  return frame;
}

class EnvelopeSplitter extends FrameSplitter {
  /** Of the latest frame. */
  flags = 0;

  protected readPrefix(byte: number, index: number): boolean {
    if (index === 0) this.flags = byte;
    else this.length = this.length * 256 + byte;
    return index + 1 === PREFIX_SIZE;
  }
}

export interface EnvelopeOptions {
  readonly maxSize: number;
  readonly compression: CompressionFormat | undefined;
  /** For a response: the flag of the envelope that ends it, and where its body goes. */
  readonly end?: { readonly flag: number; read(body: Uint8Array): void };
}

/** The messages in a stream of envelopes, inflated. */
export async function* openEnvelopes(
  chunks: Chunks,
  { maxSize, compression, end }: EnvelopeOptions,
): AsyncGenerator<Uint8Array> {
  const splitter = new EnvelopeSplitter(maxSize);
  let ended = false;
  for await (let body of receiveFrames(chunks, splitter)) {
    if (ended) throw malformed("a message follows the end of the stream");
    if (splitter.flags & COMPRESSED) {
      if (!compression) throw malformed("a message is compressed, but no header says how");
      body = await inflate(body, compression, maxSize);
    }
    const kind = splitter.flags & ~COMPRESSED;
    if (kind === 0) yield body;
    else if (kind !== end?.flag) throw malformed(`a message has the unknown flags 0x${splitter.flags.toString(16)}`);
    else {
      end.read(body);
      ended = true;
    }
  }
}
