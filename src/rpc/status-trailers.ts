// gRPC and gRPC-Web carry an error's details in a trailer, as an encoded google.rpc.Status.
// `Reader` and `Writer` would bring `long` into a page's bundle, and its WebAssembly breaks a strict CSP.
import { readLength, readTag } from "../codec/read.js";
import { skipValue } from "../codec/skip.js";
import { ChunkCollector } from "../stream/chunks.js";
import { delimit } from "../stream/splitter.js";
import { halves } from "../wire/int64.js";
import { Metadata } from "./metadata.js";
import { type ErrorDetail, isFailure, type Outcome, RpcError, Status } from "./status.js";

const DETAILS_KEY = "grpc-status-details-bin";
const STATUS_TAGS = { code: 0x08, message: 0x12, details: 0x1a };
const ANY_TAGS = { typeUrl: 0x0a, value: 0x12 };

export function grpcTrailersOf({ error, trailers }: Outcome): Metadata {
  if (!error?.details.length) return trailers;
  const text = (value: string): Uint8Array => new TextEncoder().encode(value);
  const details = error.details.map(({ type, value }) => {
    const any = [field(ANY_TAGS.typeUrl, text(`type.googleapis.com/${type}`)), field(ANY_TAGS.value, value)];
    return field(STATUS_TAGS.details, concat(any));
  });
  const head = [Uint8Array.of(STATUS_TAGS.code, error.status), field(STATUS_TAGS.message, text(error.message))];
  return new Metadata(trailers).set(DETAILS_KEY, concat([...head, ...details]));
}

const field = (tag: number, value: Uint8Array): Uint8Array => concat([Uint8Array.of(tag), delimit(value)]);

function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new ChunkCollector(Infinity);
  for (const part of parts) whole.add(part);
  return whole.bytes();
}

export function grpcOutcome(status: number, message: string, trailers: Metadata): Outcome {
  if (status === Status.OK) return { trailers };
  const encoded = trailers.get(DETAILS_KEY);
  const details = encoded && readDetails(encoded);
  if (details) trailers.delete(DETAILS_KEY);
  return { error: new RpcError(isFailure(status) ? status : Status.UNKNOWN, message, { details }), trailers };
}

/** Malformed details must not hide the status that they came with. */
function readDetails(status: Uint8Array): ErrorDetail[] | undefined {
  try {
    return valuesOf(status, STATUS_TAGS.details).map((any) => ({
      type: new TextDecoder().decode(valuesOf(any, ANY_TAGS.typeUrl).pop()).split("/").pop() as string,
      value: valuesOf(any, ANY_TAGS.value).pop() ?? new Uint8Array(0),
    }));
  } catch {
    return undefined;
  }
}

function valuesOf(message: Uint8Array, wanted: number): Uint8Array[] {
  const values: Uint8Array[] = [];
  for (let start = 0, end = 0; start < message.length; start = end) {
    const afterTag = readTag(message, start);
    const tag = halves.low;
    end = skipValue(message, start, afterTag, message.length, 0, tag);
    if (tag === wanted) values.push(message.subarray(readLength(message, afterTag), end));
  }
  return values;
}
