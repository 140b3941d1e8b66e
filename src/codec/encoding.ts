import { EncodeError } from "../errors.js";
import { allocate, NativeView } from "../wire/buffers.js";
import { settings } from "../wire/settings.js";
import type { Codec } from "./codec.js";
import { Fault } from "./fault.js";
import type { Coerce, Output } from "./output.js";
import { fillGaps } from "./write-text.js";

/** Messages up to this size are written into a slab, and returned as views of it. Larger ones are copied out. */
const SMALL = 1024;
/** The largest size that Node cuts from its pool, which cannot be transferred away from under earlier results. */
const SLAB_SIZE = 4095;
/** The memory for messages above this size is not kept. */
const KEPT = 2 ** 21;
/** So many messages are written without deferring strings after that has failed, which bounds the waste. */
const PAUSE = 100;
const LARGEST = 2 ** 31 - 1;

/** The slab, and the memory for larger messages. */
const outputs: (Output | undefined)[] = [undefined, undefined];

function outputFor(size: number): Output {
  const kind = size > SMALL ? 1 : 0;
  const room = Math.min(size + (size >> 2) + 256, LARGEST);
  let out = outputs[kind];
  // It may be in use, by a getter's caller or by a call that threw; or transferred to a worker, and so empty.
  if (!out || out.top < room || out.lost >= 0 || !out.bytes.length) {
    const bytes = allocate(kind ? Math.max(room, 0x20000) : SLAB_SIZE);
    const memory = bytes.buffer;
    out = new DataView(memory, bytes.byteOffset, bytes.length) as Output;
    out.bytes = bytes;
    out.memory = memory;
    out.top = bytes.length;
    out.lost = -1;
    out.coerce = out.deferred = undefined;
    if (size <= KEPT) outputs[kind] = out;
  }
  return out;
}

/** Encodes a message. Without `coerce`, a value that does not fit its field is an error. */
export function encodeWith(codec: Codec, message: unknown, coerce?: Coerce): Uint8Array {
  for (let guess = codec.lastSize; ; ) {
    const out = outputFor(guess);
    const { top } = out;
    let start: number;
    out.lost = 0;
    out.coerce = coerce;
    const defers = top > SLAB_SIZE && !(codec.pause && codec.pause--);
    if (defers) out.deferred = { texts: [], starts: [], count: 0 };
    try {
      start = codec.encode(out, top, settings.recursionLimit, message);
      if (defers) {
        fillGaps(out);
        if (!out.deferred) codec.pause = PAUSE;
        out.deferred = undefined;
      }
      guess = top - start + out.lost;
      if (guess > LARGEST) throw new Fault("too-large", "message exceeds 2 GiB");
    } catch (error) {
      throw error instanceof Fault
        ? new EncodeError(error.code, error.reason, codec.plan.fullName + error.path)
        : error;
    }
    const fitted = out.lost === 0;
    out.lost = -1;
    if (!fitted) continue;
    const result = new NativeView(out.memory, out.byteOffset + start, (codec.lastSize = guess));
    if (top <= SLAB_SIZE) {
      out.top = start;
      return result;
    }
    const copy = allocate(guess);
    copy.set(result);
    return copy;
  }
}
