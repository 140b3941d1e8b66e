import { DecodeError, TagwireError } from "../../errors.js";
import { DelimitedSplitter } from "../../stream/splitter.js";
import { utf16Of } from "../../syntax/decode-source.js";
import { isMessage } from "../inspect/records.js";
import { isText } from "../inspect/values.js";

export interface HintContext {
  /** Whether the bytes were already read from hex or base64. */
  spelled: boolean;
  /** Whether they were read as a delimited stream. */
  delimited: boolean;
}

const GRPC_HEADER_SIZE = 5;
const SAMPLE_SIZE = 4096;
const JSON_START = /^(\{\s*["}]|\[\s*[{"\]])/;
const TEXT_FORMAT_START = /^(#|\w+(: | \{))/;
export const ARRAY_HINT = "for an array of messages, pipe it through `jq -c '.[]'` and use --delimited";
const GZIP_HINT = "the input looks like gzip: pipe it through gunzip first";

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

const sampleOf = (bytes: Buffer): string =>
  new TextDecoder(utf16Of(bytes)).decode(bytes.subarray(0, SAMPLE_SIZE), { stream: true }).trim();

/** What bytes that are not the expected payload look like instead, and what to do about it. */
export function hintFor(bytes: Buffer, context: HintContext): string | undefined {
  if (isGzip(bytes)) return GZIP_HINT;
  return grpcHint(bytes) ?? textHint(bytes, context) ?? framingHint(bytes, context);
}

/** Adds a hint to a failure to decode `bytes`. */
export function withHint(error: unknown, bytes: Buffer, context: HintContext): unknown {
  const hint = error instanceof DecodeError && hintFor(bytes, context);
  if (hint) error.message += `; ${hint}`;
  return error;
}

/** Adds a hint to a failure to read `bytes` as JSON or as text format. */
export function withTextHint(error: unknown, bytes: Buffer, format: "json" | "text"): unknown {
  const hint = error instanceof TagwireError && hintForText(bytes, format);
  if (hint) error.message += `; ${hint}`;
  return error;
}

function hintForText(bytes: Buffer, format: "json" | "text"): string | undefined {
  if (isGzip(bytes)) return GZIP_HINT;
  const text = sampleOf(bytes);
  if (format === "text" && JSON_START.test(text)) return "the input looks like JSON: leave out --format text";
  if (format === "json" && TEXT_FORMAT_START.test(text)) return "the input looks like text format: pass --format text";
  if (format === "json" && /^\{.*\}\s*[\r\n]\{/.test(text)) return "the input looks like JSON Lines: pass --delimited";
  if (format === "json" && /^\[\s*\{/.test(text)) return ARRAY_HINT;
  const isBinary = !isText(Buffer.from(text)) && isMessage(bytes, { start: 0, end: bytes.length });
  return isBinary ? "the input looks like a binary message: `tagwire decode` reads that" : undefined;
}

function grpcHint(bytes: Buffer): string | undefined {
  let frames = 0;
  let at = 0;
  // 0x80 marks gRPC-Web's trailers.
  for (; at + GRPC_HEADER_SIZE <= bytes.length && (bytes[at] <= 1 || (at > 0 && bytes[at] === 0x80)); frames++) {
    at += GRPC_HEADER_SIZE + bytes.readUInt32BE(at + 1);
  }
  if (frames === 0 || at !== bytes.length) return undefined;
  const cut = frames > 1 ? `head -c ${GRPC_HEADER_SIZE + bytes.readUInt32BE(1)} | ` : "";
  const step = `\`${cut}tail -c +6${bytes[0] === 1 ? " | gunzip" : ""}\``;
  return frames > 1
    ? `the input looks like ${frames} gRPC frames: take the first message with ${step}`
    : `the input looks like a gRPC frame: drop its 5-byte header with ${step}`;
}

function textHint(bytes: Buffer, { spelled }: HintContext): string | undefined {
  const text = sampleOf(bytes);
  if (JSON_START.test(text)) return "the input looks like JSON: `tagwire encode` turns that into binary";
  const advice = (encoding: string): string => (spelled ? "it is encoded twice" : `pass --input-encoding ${encoding}`);
  if (/^[\da-f]{2}[\da-f\s,:-]*$/i.test(text.replace(/[0\\]x/gi, "")))
    return `the input looks like hex: ${advice("hex")}`;
  if (/^[\w+/-]{2}[\w+/=\r\n-]*$/.test(text)) return `the input looks like base64: ${advice("base64")}`;
  if (bytes[0] === 0xff && utf16Of(bytes)) {
    return "the input is UTF-16 text: PowerShell's > does that to binary data, so write it with --output instead";
  }
  if (TEXT_FORMAT_START.test(text) && isText(Buffer.from(text))) {
    return "the input looks like text format: `tagwire encode --format text` turns that into binary";
  }
  return undefined;
}

function framingHint(bytes: Buffer, { delimited }: HintContext): string | undefined {
  const isWhole = (body: Uint8Array): boolean => isMessage(body, { start: 0, end: body.length });
  if (delimited) return isWhole(bytes) ? "the input looks like a single message: leave out --delimited" : undefined;
  const splitter = new DelimitedSplitter(bytes.length);
  try {
    for (const body of splitter.split(bytes)) if (!isWhole(body)) return undefined;
    splitter.end();
  } catch {
    return undefined;
  }
  // A run of zeros would be a stream of empty messages.
  return splitter.count < bytes.length
    ? "the input looks like a delimited stream: use `tagwire decode --delimited`"
    : undefined;
}
