import { ChunkCollector, iterate } from "../../stream/chunks.js";
import type { Pipe } from "../pipe.js";
import { malformed, RpcError, Status, tooLarge, unavailable } from "../status.js";

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** The chunks of a request or response, which fail as `UNAVAILABLE` if the connection does. */
export async function* chunksOf(body: ReadableStream<Uint8Array> | null): AsyncGenerator<Uint8Array> {
  try {
    if (body) yield* iterate(body);
  } catch (cause) {
    throw unavailable("the connection was lost", cause);
  }
}

/** Stops reading, and throws, past `limit` bytes. */
export async function collect(chunks: Chunks, limit: number): Promise<Uint8Array> {
  const collector = new ChunkCollector(limit);
  for await (const chunk of chunks) {
    if (collector.length + chunk.length > limit) throw tooLarge(limit);
    collector.add(chunk);
  }
  return collector.bytes();
}

/** A body that takes from `pipe` only as fast as it is read. */
export function bodyOf(pipe: Pipe, cancel?: () => void): ReadableStream<Uint8Array> {
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const next = await pipe.next();
    if (next.done) controller.close();
    else controller.enqueue(next.value);
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
}

export const ACCEPTED_ENCODINGS = "gzip,deflate";

/** Reads the name of a peer's compression. Throws for one that we cannot undo. */
export function compressionOf(encoding: string | null): CompressionFormat | undefined {
  const name = encoding?.toLowerCase() || "identity";
  if (name === "gzip" || name === "deflate") return name;
  if (name === "identity") return undefined;
  throw new RpcError(Status.UNIMPLEMENTED, `unsupported compression "${name}": use identity,${ACCEPTED_ENCODINGS}`);
}

/** Stops inflating, and throws, past `limit` bytes. */
export async function inflate(bytes: Uint8Array, compression: CompressionFormat, limit: number): Promise<Uint8Array> {
  if (bytes.length === 0) return bytes;
  // Fed whole, a browser inflates everything before any of it can be counted.
  const slice = 16 * 1024;
  let position = 0;
  const input = new ReadableStream<BufferSource>({
    pull(controller) {
      controller.enqueue(bytes.subarray(position, (position += slice)) as BufferSource);
      if (position >= bytes.length) controller.close();
    },
  });
  try {
    return await collect(iterate(input.pipeThrough(new DecompressionStream(compression))), limit);
  } catch (cause) {
    throw cause instanceof RpcError ? cause : malformed(`the message is not valid ${compression}`, cause);
  }
}
