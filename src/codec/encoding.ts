import { EncodeError } from "../errors.js";
import type { ValueType } from "../plan/plan.js";
import { allocate, NativeView } from "../wire/buffers.js";
import { settings } from "../wire/settings.js";
import type { Codec } from "./codec.js";
import { Fault, misfit } from "./fault.js";

export type Expected = ValueType | "list" | "map";

/** Turns a value that does not fit into one that does, or throws. */
export type Coerce = (value: unknown, expected: Expected) => unknown;

/** The largest size that Node cuts from its pool, which cannot be transferred away from under earlier results. */
const SLAB_SIZE = 4095;
/** Messages up to this size are written straight into a slab, and returned as views of it. */
const SMALL = 1024;
/** Larger ones go through a scratch buffer, which is kept up to this size. */
const KEPT_SCRATCH = 2 << 20;

// A call takes the slab or the scratch buffer and puts it back, so a getter that encodes gets its own.
let slab: Uint8Array | undefined;
let slabBuffer: ArrayBufferLike;
let slabOffset = 0;
let slabRoom = 0;
let scratch: Uint8Array | undefined;
let activeCoerce: Coerce | undefined;

/** Called with a value that is not of the expected kind. */
export function refit(value: unknown, expected: Expected): unknown {
  if (activeCoerce) return activeCoerce(value, expected);
  throw misfit(value, expected);
}

/** Encodes a message. Without `coerce`, a value that does not fit its field is an error. */
export function encodeWith(codec: Codec, message: unknown, coerce?: Coerce): Uint8Array {
  const outerCoerce = activeCoerce;
  activeCoerce = coerce;
  try {
    for (;;) {
      const bytes = codec.lastSize > SMALL ? encodeLarge(codec, message) : encodeSmall(codec, message);
      if (bytes) return bytes;
      if (codec.lastSize > 0x7fffffff) throw new Fault("too-large", "message exceeds 2 GiB");
    }
  } catch (error) {
    codec.lastSize = 0;
    if (!(error instanceof Fault)) throw error;
    throw new EncodeError(error.code, error.reason, codec.plan.fullName + error.path);
  } finally {
    activeCoerce = outerCoerce;
  }
}

function encodeSmall(codec: Codec, message: unknown): Uint8Array | undefined {
  // A slab that was transferred to a worker has no length left.
  if (!slab?.length || slabRoom < codec.lastSize * 2) {
    slab = allocate((slabRoom = SLAB_SIZE));
    slabBuffer = slab.buffer;
    slabOffset = slab.byteOffset;
  }
  const bytes = slab;
  const buffer = slabBuffer;
  const offset = slabOffset;
  const end = slabRoom;
  slab = undefined;
  const start = codec.encode(bytes, end, settings.recursionLimit, message);
  codec.lastSize = end - start;
  if (start < 0) return undefined;
  if (!slab) {
    slab = bytes;
    slabBuffer = buffer;
    slabOffset = offset;
    slabRoom = start;
  }
  return new NativeView(buffer, offset + start, end - start);
}

function encodeLarge(codec: Codec, message: unknown): Uint8Array | undefined {
  const guess = codec.lastSize;
  const bytes = scratch && scratch.length >= guess ? scratch : allocate(guess + (guess >> 2) + 0x10000);
  if (bytes === scratch) scratch = undefined;
  const start = codec.encode(bytes, bytes.length, settings.recursionLimit, message);
  codec.lastSize = bytes.length - start;
  if (bytes.length <= KEPT_SCRATCH) scratch = bytes;
  if (start < 0) return undefined;
  const result = allocate(codec.lastSize);
  result.set(bytes.subarray(start));
  return result;
}
