import { TagwireError } from "../errors.js";
import { positionOf, SchemaError } from "./schema-error.js";

/** Source text holds a byte that is not part of valid UTF-8 as this plus the byte: a lone surrogate, so none is lost. */
export const RAW_BYTE = 0xdc00;

const RAW_BYTES = /[\udc80-\udcff]/gu;

/** Where `text` first holds a raw byte, or -1. */
export const findRawByte = (text: string): number => text.search(RAW_BYTES);

export const replaceRawBytes = (text: string, replace: (raw: string) => string): string =>
  text.replace(RAW_BYTES, replace);

/**
 * The text of a schema or text-format file, saved as UTF-8, as UTF-16 or with comments in a legacy encoding.
 * What protoc can read is left as it is, so that `sourceBytes` gives the file back: CRLF stays, a UTF-8 byte-order
 * mark stays (the lexer skips it), and other bytes stay as `RAW_BYTE`s. A file whose lines end in CR gets LF instead.
 */
export function decodeSource(input: Uint8Array | string, file?: string): string {
  const text = typeof input === "string" ? input : decodeBytes(input, file);
  const endsLinesInCr = text.includes("\r") && text.split(/\r(?![\r\n])/).length > text.split("\n").length;
  return endsLinesInCr ? text.replace(/\r\n?/g, "\n") : text;
}

/** As `decodeSource`, for formats such as JSON that have no place for a byte-order mark or for raw bytes. */
export function decodeUnicodeSource(input: Uint8Array | string, file?: string): string {
  const text = decodeSource(input, file).replace(/^\ufeff/, "");
  const rawByte = findRawByte(text);
  if (rawByte >= 0) throw new SchemaError("invalid-encoding", "the file is not saved as UTF-8", text, rawByte, file);
  return text;
}

/** Parses a JSON file, however it was saved. */
export function parseJsonFile(source: Uint8Array | string, file = "the schema"): unknown {
  const text = decodeUnicodeSource(source, file);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const { message } = cause as Error;
    // V8 says where the fault is only by its offset.
    const offset = /at position (\d+)$/.exec(message)?.[1];
    const line = offset ? `, line ${positionOf(text, Number(offset)).line}` : "";
    throw new TagwireError("invalid-json", `${message} (${file}${line})`, { cause });
  }
}

/** Which UTF-16 a text is saved in, if any. Without a mark, it shows by the zero half of an ASCII first character. */
export function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff ? bytes[1] === 0xfe : bytes[1] === 0) return "utf-16le";
  return (bytes[0] === 0xfe ? bytes[1] === 0xff : bytes[0] === 0) ? "utf-16be" : undefined;
}

function decodeBytes(bytes: Uint8Array, file = "the file"): string {
  const utf16 = utf16Of(bytes);
  if (!utf16) return sourceText(bytes);
  const high = utf16 === "utf-16le" ? 1 : 0;
  let text = "";
  for (let at = 0; at < bytes.length; at += 2) {
    text += String.fromCharCode((bytes[at + high] << 8) | bytes[at + 1 - high]);
  }
  if (bytes.length % 2 || text.includes("\0")) {
    throw new TagwireError("invalid-encoding", `${file} is neither UTF-8 nor whole UTF-16 text`);
  }
  return text.replace(/^\ufeff/, "");
}

/** Reads UTF-8, keeping each byte that is not valid as a `RAW_BYTE`. */
export function sourceText(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    // Either some bytes are not UTF-8, or the platform has no TextDecoder.
  }
  let text = "";
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at++];
    let point = lead;
    if (lead > 0x7f) {
      const tail = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
      let end = at;
      point &= 0x7f >> tail;
      while (end < at + tail && bytes[end] >> 6 === 2) point = (point << 6) | (bytes[end++] & 0x3f);
      const isShortest = point >= (tail === 1 ? 0x80 : tail === 2 ? 0x800 : 0x10000);
      const isScalar = point <= 0x10ffff && point >> 11 !== 0xd800 >> 11;
      if (lead >= 0xc0 && end === at + tail && isShortest && isScalar) at = end;
      else point = RAW_BYTE + lead;
    }
    text += String.fromCodePoint(point);
  }
  return text;
}

/** The bytes that a piece of source text stands for: UTF-8, with each `RAW_BYTE` as it was. */
export function sourceBytes(text: string): Uint8Array {
  const bytes: number[] = [];
  for (const character of text) {
    const point = character.codePointAt(0) as number;
    if (point < 0x80 || point >> 7 === (RAW_BYTE + 0x80) >> 7) bytes.push(point & 0xff);
    else {
      let tail = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
      bytes.push((0xff80 >> tail) | (point >> (6 * tail)));
      while (tail--) bytes.push(0x80 | ((point >> (6 * tail)) & 0x3f));
    }
  }
  return new Uint8Array(bytes);
}
