import { TagwireError } from "../errors.js";
import type { BinaryInput } from "../plan/types.js";

/** Values in order: an array, a generator, a Node stream or a Web stream. */
export type Source<T> = Iterable<T> | AsyncIterable<T> | ReadableStream<T>;

interface NodeReadable<T> {
  iterator(options: { destroyOnReturn: boolean }): AsyncIterable<T>;
  destroy(): void;
}

/** Makes any source iterable. Leaving the loop early closes it. */
export function iterate<T>(source: Source<T>): Iterable<T> | AsyncIterable<T> {
  if ("getReader" in source) return iterateWebStream(source);
  if ("iterator" in source && "destroy" in source) return iterateNodeStream(source as NodeReadable<T>);
  return source;
}

// Not every browser's streams are async iterable.
async function* iterateWebStream<T>(stream: ReadableStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}

// Node's default iterator destroys a socket when its input ends, along with the replies not yet written.
async function* iterateNodeStream<T>(stream: NodeReadable<T>): AsyncGenerator<T> {
  let ended = false;
  try {
    yield* stream.iterator({ destroyOnReturn: false });
    ended = true;
  } finally {
    if (!ended) stream.destroy();
  }
}

/** Views a chunk as bytes, or throws if it is anything else. */
export function bytesOf(chunk: BinaryInput): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  const other: unknown = chunk;
  if (ArrayBuffer.isView(other)) return new Uint8Array(other.buffer, other.byteOffset, other.byteLength);
  if (other instanceof ArrayBuffer) return new Uint8Array(other);
  const hint = typeof other === "string" ? ": read the stream without a text encoding" : "";
  throw new TagwireError("invalid-chunk", `expected a chunk of bytes, got ${typeof other}${hint}`);
}

/** Joins chunks in one buffer. It grows with what has arrived, so a length that is only claimed costs nothing. */
export class ChunkCollector {
  length = 0;
  private buffer = new Uint8Array(0);

  /** `capacity` is the most that will be added in all. */
  constructor(private readonly capacity: number) {}

  add(chunk: Uint8Array): void {
    const length = this.length + chunk.length;
    if (length > this.buffer.length) {
      const grown = new Uint8Array(Math.min(this.capacity, Math.max(length, this.buffer.length * 4)));
      grown.set(this.bytes());
      this.buffer = grown;
    }
    this.buffer.set(chunk, this.length);
    this.length = length;
  }

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}
