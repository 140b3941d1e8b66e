import { findRawByte, sourceBytes, sourceText } from "../syntax/decode-source.js";
import type { Reader } from "../wire/reader.js";
import { decodeUtf8 } from "../wire/utf8.js";
import type { Writer } from "../wire/writer.js";

// Comments, defaults and option values may hold bytes that are not UTF-8, and those must survive.

const LOW_SURROGATE = /[\udc80-\udcff]/;

export function bytesToText(bytes: Uint8Array): string {
  return decodeUtf8(bytes, 0, bytes.length, true) ?? sourceText(bytes);
}

export function readText(reader: Reader): string {
  return bytesToText(reader.bytes());
}

export function writeText(writer: Writer, text: string): void {
  // The first test is several times faster, and nearly always enough.
  if (!LOW_SURROGATE.test(text) || findRawByte(text) < 0) writer.string(text);
  else writer.bytes(sourceBytes(text));
}
