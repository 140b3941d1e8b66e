import { allocate, type NativeText, NodeBuffer } from "../wire/buffers.js";

/** Stands for any character above U+00FF. */
const WIDE = 0xff;
/** Stands for a surrogate without its other half. Like a control character, it takes a string off the fast path. */
const SURROGATE = 1;
/** Zeros after the text stop every loop, so none needs to check for the end, even those that read words. */
const PADDING = 8;
const SMALLEST_BUFFER = 4096;
const LARGEST_KEPT_BUFFER = 1 << 20;

const WIDE_CHARACTER = /[\u0100-\uffff]/g;

/** JSON text with one byte for each character, at the same offset. Bytes are read several times faster than a string. */
export interface Input {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

let spare: Input | undefined;

export function openInput(text: string): Input {
  const size = text.length + PADDING;
  let input = spare;
  if (input !== undefined && input.bytes.length >= size) spare = undefined;
  else {
    const bytes = allocate(Math.max(size + (size >> 3), SMALLEST_BUFFER));
    input = { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) };
  }
  copyText(text, input.bytes);
  input.view.setFloat64(text.length, 0);
  return input;
}

/** Gives the buffer up for reuse. */
export function closeInput(input: Input): void {
  if (input.bytes.length <= LARGEST_KEPT_BUFFER) spare = input;
}

function copyText(text: string, bytes: Uint8Array): void {
  if (!NodeBuffer) {
    for (let at = 0; at < text.length; at++) bytes[at] = byteFor(text.charCodeAt(at), text, at);
    return;
  }
  // This keeps the low byte of each character, so the runs of wide ones are then set right.
  (bytes as Uint8Array & NativeText).latin1Write(text, 0, text.length);
  for (WIDE_CHARACTER.lastIndex = 0; WIDE_CHARACTER.test(text); ) {
    let at = WIDE_CHARACTER.lastIndex - 1;
    for (let code = 0; at < text.length && (code = text.charCodeAt(at)) !== 0x22; at++)
      bytes[at] = byteFor(code, text, at);
    WIDE_CHARACTER.lastIndex = at;
  }
}

function byteFor(code: number, text: string, at: number): number {
  if (code >> 11 !== 0x1b) return code <= 0xff ? code : WIDE;
  const first = code < 0xdc00 ? at : at - 1;
  return first >= 0 && (text.codePointAt(first) as number) > 0xffff ? WIDE : SURROGATE;
}
