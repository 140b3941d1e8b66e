import { allocate } from "../wire/buffers.js";
import { encodeNatively, prependUtf8 } from "../wire/utf8.js";
import { HEADROOM, type Output, overflow, refit } from "./output.js";
import { writeVarint } from "./write.js";

// Reading a character costs 2 to 4 ns, and a native call 100. So a large message leaves gaps for its strings, on the
// guess that they are ASCII, and fills many from one native call. A wrong guess has the message written again.

const SHORTEST_DEFERRED = 13;
const LONGEST_DEFERRED = 127;
/** Below this length, a loop is faster than a native call. */
const SHORT_TEXT = 26;
const BATCH = 128;

/** The memory that a batch passes through, with room to show that it is not ASCII. */
let staging: { bytes: Uint8Array; view: DataView } | undefined;

export function writeString(out: Output, pos: number, value: unknown): number {
  const text = typeof value === "string" ? value : (refit(out, value, "string") as string);
  const count = text.length;
  if (pos < count * 3 + HEADROOM) return overflow(out, pos, count * 3);
  const start = pos - count;
  const { deferred } = out;
  // Every unit that was looked at, combined.
  let seen = 128;
  if (deferred !== undefined && count >= SHORTEST_DEFERRED && count <= LONGEST_DEFERRED) {
    seen = text.charCodeAt(0);
    if (seen < 128) {
      deferred.texts[deferred.count] = text;
      deferred.starts[deferred.count] = start;
      if (++deferred.count === BATCH) fillGaps(out);
    }
  } else if (count < SHORT_TEXT) {
    seen = 0;
    for (let i = 0; i < count; i++) {
      const unit = text.charCodeAt(i);
      seen |= unit;
      out.setUint8(start + i, unit);
    }
  }
  if (seen < 128) {
    out.setUint8(start - 1, count);
    return start - 1;
  }
  const exact = prependUtf8(out.bytes, pos, text);
  return writeVarint(out, exact, pos - exact);
}

/** Writes the deferred strings. If one is not ASCII, it ends deferring and marks the message as lost. */
export function fillGaps(out: Output): void {
  const { deferred } = out;
  if (!deferred?.count) return;
  const { texts, starts, count } = deferred;
  deferred.count = 0;
  if (!staging) {
    const bytes = allocate(BATCH * LONGEST_DEFERRED + 4);
    staging = { bytes, view: new DataView(bytes.buffer, bytes.byteOffset) };
  }
  const { bytes, view } = staging;
  const joined = (count < texts.length ? texts.slice(0, count) : texts).join("");
  if (encodeNatively(bytes, 0, joined.length + 4, joined) !== joined.length) {
    out.deferred = undefined;
    out.lost++;
    return;
  }
  for (let i = 0, from = 0; i < count; i++) {
    // Eight ASCII bytes are never a NaN, so a double carries them unchanged.
    const to = starts[i];
    const last = texts[i].length - 8;
    for (let step = 0; step < last; step += 8) out.setFloat64(to + step, view.getFloat64(from + step, true), true);
    out.setFloat64(to + last, view.getFloat64(from + last, true), true);
    from += last + 8;
  }
}
