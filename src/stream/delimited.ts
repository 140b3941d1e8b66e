import { DecodeError, EncodeError } from "../errors.js";
import type { BinaryInput, MessageType } from "../plan/types.js";
import { bytesOf, iterate, type Source } from "./chunks.js";
import { DEFAULT_MAX_MESSAGE_SIZE, limitOf } from "./limit.js";
import { DelimitedSplitter, delimit } from "./splitter.js";

export interface StreamOptions {
  /** The most bytes that one message may have. 64 MiB by default. */
  maxMessageSize?: number;
}

const maxSizeOf = (options: StreamOptions): number => limitOf(options, "maxMessageSize", DEFAULT_MAX_MESSAGE_SIZE);

/**
 * Reads length-delimited messages from chunks that may end anywhere, no faster than they are consumed. After the
 * messages before it, throws a `DecodeError` for one that is invalid, too large or cut off.
 */
export async function* decodeDelimited<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  chunks: Source<BinaryInput> | Uint8Array,
  options: StreamOptions = {},
): AsyncGenerator<T, void> {
  const splitter = new DelimitedSplitter(maxSizeOf(options));
  for await (const chunk of ArrayBuffer.isView(chunks) ? [chunks] : iterate(chunks)) {
    for (const body of splitter.split(bytesOf(chunk))) yield decodeBody(type, body, splitter);
  }
  splitter.end();
}

/** Writes each message after its length, one chunk a message, no faster than the chunks are consumed. */
export async function* encodeDelimited<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  messages: Source<NoInfer<T | Init>>,
  options: StreamOptions = {},
): AsyncGenerator<Uint8Array, void> {
  const maxSize = maxSizeOf(options);
  for await (const message of iterate(messages)) yield encodeFrame(type, message, maxSize);
}

/** `decodeDelimited` for `pipeThrough`. */
export function decoderStream<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  options?: StreamOptions,
): ReadableWritablePair<T, BinaryInput> {
  // A TransformStream alone would drop the good messages in its queue when a later one in the chunk fails.
  let input: TransformStreamDefaultController<BinaryInput>;
  const chunks = new TransformStream<BinaryInput, BinaryInput>({ start: (controller) => void (input = controller) });
  const messages = decodeDelimited(type, chunks.readable, options);
  const readable = new ReadableStream<T>(
    {
      async pull(controller) {
        const next = await messages.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel: (reason) => input.error(reason),
    },
    { highWaterMark: 0 },
  );
  return { readable, writable: chunks.writable };
}

/** `encodeDelimited` for `pipeThrough`. */
export function encoderStream<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  options: StreamOptions = {},
): ReadableWritablePair<Uint8Array, T | Init> {
  const maxSize = maxSizeOf(options);
  return new TransformStream({
    transform: (message, controller) => controller.enqueue(encodeFrame(type, message, maxSize)),
  });
}

function decodeBody<T extends object>(type: MessageType<T, object>, body: Uint8Array, splitter: DelimitedSplitter): T {
  try {
    return type.fromBinary(body);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    const reason = error.message.slice(0, error.message.lastIndexOf(` at offset ${error.offset}`));
    const offset = splitter.bodyOffset + error.offset;
    throw new DecodeError(error.code, `message ${splitter.count}: ${reason}`, error.path, offset);
  }
}

function encodeFrame(type: MessageType<object, object>, message: object, maxSize: number): Uint8Array {
  const body = type.toBinary(message);
  if (body.length <= maxSize) return delimit(body);
  const reason = `the message has ${body.length} bytes, over the limit of ${maxSize}`;
  throw new EncodeError("message-too-large", reason, type.$plan.fullName);
}
