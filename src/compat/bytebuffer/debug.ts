import { hexByte } from "./encodings.js";
import { checkString, illegalType } from "./errors.js";

/** What a debug string shows: the whole store, with a symbol at each position. */
export interface DebugView {
  bytes: Uint8Array;
  offset: number;
  limit: number;
  markedOffset: number;
}

/** Indexed by the sum of the positions that meet: 1 for the offset, 2 for the limit and 4 for the mark. */
const SYMBOLS = " <>|'[]!";

function symbolAt({ offset, limit, markedOffset }: DebugView, at: number): string {
  return SYMBOLS[(at === offset ? 1 : 0) + (at === limit ? 2 : 0) + (at === markedOffset ? 4 : 0)];
}

/** The bytes from `start` to `end`, with a symbol or a space before each, and after the last of the store. */
export function debugRow(view: DebugView, start = 0, end = view.bytes.length): string {
  let row = "";
  for (let at = start; at < end; at++) row += symbolAt(view, at) + hexByte(view.bytes[at]).toUpperCase();
  return end === view.bytes.length ? row + symbolAt(view, end) : row;
}

/** Rows of `width` bytes, each followed after `gap` spaces by its printable characters. */
export function debugColumns(view: DebugView, width: number, gap: number): string {
  const rows: string[] = [];
  for (let start = 0; start === 0 || start < view.bytes.length; start += width) {
    const bytes = view.bytes.subarray(start, start + width);
    const text = Array.from(bytes, (byte) => (byte > 32 && byte < 127 ? String.fromCharCode(byte) : "."));
    rows.push(debugRow(view, start, start + bytes.length).padEnd(3 * width + 1 + gap) + text.join(""));
  }
  return rows.join("\n");
}

export function parseDebug(text: string): DebugView {
  const bytes: number[] = [];
  const positions = [-1, -1, -1];
  const tokens = /[\da-f]{2}|\S/gi;
  for (let match = tokens.exec(checkString(text)); match; match = tokens.exec(text)) {
    const { 0: token, index } = match;
    if (token.length === 2) {
      bytes.push(Number.parseInt(token, 16));
      continue;
    }
    const symbol = SYMBOLS.indexOf(token);
    for (let bit = 0; bit < positions.length; bit++) {
      if (!(symbol & (1 << bit))) continue;
      if (symbol < 0 || positions[bit] >= 0) throw illegalType(`str: Invalid symbol at ${index + 1}`);
      positions[bit] = bytes.length;
    }
  }
  const [offset, limit, markedOffset] = positions;
  if (offset < 0 || limit < 0) throw illegalType("str: Missing offset or limit");
  return { bytes: Uint8Array.from(bytes), offset, limit, markedOffset };
}
