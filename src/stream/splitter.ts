import { DecodeError } from "../errors.js";
import { ChunkCollector } from "./chunks.js";

/** Cuts length-prefixed frames out of chunks that may end anywhere. A subclass reads the prefix. */
export abstract class FrameSplitter {
  /** How many frames are complete. */
  count = 0;
  /** Where the body of the latest frame starts in the stream. */
  bodyOffset = 0;
  /** The length of the body, as far as the prefix has been read. */
  protected length = 0;
  private frameOffset = 0;
  private prefixSize = 0;
  private partial: ChunkCollector | undefined;

  constructor(private readonly maxSize: number) {}

  /** Folds the prefix's byte at `index` into `length`, and says whether it was the last. */
  protected abstract readPrefix(byte: number, index: number): boolean;

  /** Yields each body that `chunk` completes. One that lies wholly inside it is a view, not a copy. */
  *split(chunk: Uint8Array): Generator<Uint8Array> {
    let position = 0;
    while (position < chunk.length) {
      if (this.partial === undefined) {
        if (!this.readPrefix(chunk[position++], this.prefixSize++)) continue;
        if (this.length > this.maxSize) {
          throw this.error("message-too-large", `has ${this.length} bytes, over the limit of ${this.maxSize}`);
        }
        if (this.length <= chunk.length - position) {
          yield this.complete(chunk.subarray(position, (position += this.length)));
          continue;
        }
        this.partial = new ChunkCollector(this.length);
      }
      this.partial.add(chunk.subarray(position, (position += this.length - this.partial.length)));
      if (this.partial.length === this.length) yield this.complete(this.partial.bytes());
    }
  }

  /** Throws if the stream has ended inside a frame. */
  end(): void {
    if (this.prefixSize === 0) return;
    const place = this.partial ? `after ${this.partial.length} of its ${this.length} bytes` : "inside its length";
    throw this.error("truncated", `is cut off ${place}`);
  }

  protected error(code: string, fault: string): DecodeError {
    return new DecodeError(code, `message ${this.count + 1} ${fault}, starting`, "", this.frameOffset);
  }

  private complete(body: Uint8Array): Uint8Array {
    this.count++;
    this.bodyOffset = this.frameOffset + this.prefixSize;
    this.frameOffset = this.bodyOffset + body.length;
    this.length = this.prefixSize = 0;
    this.partial = undefined;
    return body;
  }
}

const MAX_VARINT_SIZE = 10;

/** Splits messages that each follow their length as a varint. */
export class DelimitedSplitter extends FrameSplitter {
  protected readPrefix(byte: number, index: number): boolean {
    this.length += (byte & 0x7f) * 2 ** (7 * index);
    if (byte < 0x80) return true;
    if (index + 1 === MAX_VARINT_SIZE) throw this.error("invalid-varint", "has a malformed length");
    return false;
  }
}

/** Puts the length of `body` before it, as a varint. */
export function delimit(body: Uint8Array): Uint8Array {
  const prefixSize = Math.ceil((32 - Math.clz32(body.length | 1)) / 7);
  const frame = new Uint8Array(prefixSize + body.length);
  for (let index = 0; index < prefixSize; index++) frame[index] = (body.length >>> (7 * index)) | 0x80;
  frame[prefixSize - 1] &= 0x7f;
  frame.set(body, prefixSize);
  return frame;
}
