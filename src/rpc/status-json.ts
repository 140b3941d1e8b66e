// The Connect protocol's JSON for errors and for the end of a stream. The WebSocket transport uses it too.
import {
  fromHeaderList,
  type HeaderList,
  type Metadata,
  toHeaderList,
  toUnpaddedBase64,
  tryBase64,
} from "./metadata.js";
import { type ErrorDetail, malformed, type Outcome, RpcError, Status } from "./status.js";

export type JsonObject = Readonly<Record<string, unknown>>;

const isObject = (json: unknown): json is JsonObject =>
  typeof json === "object" && json !== null && !Array.isArray(json);

export const jsonBytes = (json: object): Uint8Array => new TextEncoder().encode(JSON.stringify(json));

/** The object in `bytes`, or `undefined` if they hold anything else. */
export function tryJsonObject(bytes: Uint8Array): JsonObject | undefined {
  try {
    const json: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return isObject(json) ? json : undefined;
  } catch {
    return undefined;
  }
}

/** Connect spells the names in lower case, and one of them differently. */
const connectName = (name: string): string => name.toLowerCase().replaceAll("-", "_").replace("cancelled", "canceled");

export function errorToJson({ code, message, details }: RpcError): JsonObject {
  const encoded = details.map(({ type, value }) => ({ type, value: toUnpaddedBase64(value) }));
  return { code: connectName(code), message, details: encoded.length > 0 ? encoded : undefined };
}

/** `fallback` stands in for a code that is missing or unknown. */
export function errorFromJson({ code, message, details }: JsonObject, fallback: Status): RpcError {
  const status = Object.entries(Status).find(([name]) => connectName(name) === code)?.[1] || fallback;
  return new RpcError(status, typeof message === "string" ? message : undefined, {
    details: Array.isArray(details) ? details.flatMap(detailFromJson) : [],
  });
}

function detailFromJson(json: unknown): ErrorDetail[] {
  if (!isObject(json) || typeof json.type !== "string" || typeof json.value !== "string") return [];
  const value = tryBase64(json.value);
  return value ? [{ type: json.type, value }] : [];
}

export function metadataToJson(metadata: Metadata): JsonObject {
  const json: Record<string, string[]> = Object.create(null);
  for (const [key, value] of toHeaderList(metadata)) (json[key] ??= []).push(value);
  return json;
}

export function metadataFromJson(json: unknown = {}): Metadata {
  if (!isObject(json)) throw malformed("metadata is not a JSON object");
  const headers: HeaderList = [];
  for (const [key, values] of Object.entries(json)) {
    if (!Array.isArray(values) || values.some((value) => typeof value !== "string")) {
      throw malformed("metadata values are not lists of strings");
    }
    for (const value of values) headers.push([key, value]);
  }
  return fromHeaderList(headers);
}

export function encodeEndOfStream({ error, trailers }: Outcome): Uint8Array {
  return jsonBytes({ error: error && errorToJson(error), metadata: metadataToJson(trailers) });
}

export function decodeEndOfStream(bytes: Uint8Array): Outcome {
  const json = tryJsonObject(bytes);
  if (!json) throw malformed("the end of the stream is not a JSON object");
  const trailers = metadataFromJson(json.metadata ?? undefined);
  if (json.error === undefined || json.error === null) return { trailers };
  return { error: errorFromJson(isObject(json.error) ? json.error : {}, Status.UNKNOWN), trailers };
}
