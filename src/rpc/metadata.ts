import { TagwireError } from "../errors.js";
import { fromBase64, toBase64 } from "../wire/base64.js";

/** Bytes under a key that ends in `-bin`, text under any other. */
export type MetadataValue<Key extends string = string> = string extends Key
  ? string | Uint8Array
  : Lowercase<Key> extends `${string}-bin`
    ? Uint8Array
    : string;

export type MetadataInit =
  | Iterable<readonly [string, MetadataValue]>
  | Readonly<Record<string, MetadataValue | readonly MetadataValue[] | undefined>>;

const KEY = /^[0-9a-z_.-]+$/i;
const PRINTABLE = /^[ -~]*$/;
/** Headers that belong to HTTP or to one of the protocols. */
const RESERVED =
  /^(?:grpc-(?!trace-bin$|tags-bin$|status-details-bin$|retry-pushback-ms$)|connect-|trailer-|access-control-|(?:content-(?:type|length|encoding)|(?:accept|transfer)-encoding|(?:proxy-)?connection|keep-alive|http2-settings|upgrade|expect|host|te|trailer|x-grpc-web)$)/i;

/** The headers or trailers of a call. Keys are case-insensitive, and each may have several values. */
export class Metadata implements Iterable<[string, MetadataValue]> {
  /** Most stay empty, and a call has six. */
  private values: Map<string, MetadataValue[]> | undefined;

  constructor(init?: MetadataInit) {
    if (init === undefined) return;
    for (const [key, values] of Symbol.iterator in init ? init : Object.entries(init)) {
      if (Array.isArray(values)) for (const value of values) this.append(key, value);
      else if (values !== undefined) this.append(key, values as MetadataValue);
    }
  }

  /** The first value. */
  get<Key extends string>(key: Key): MetadataValue<Key> | undefined {
    return this.getAll(key)[0];
  }

  /** Over HTTP, several texts may arrive as one, joined by commas. */
  getAll<Key extends string>(key: Key): MetadataValue<Key>[] {
    return [...(this.values?.get(key.toLowerCase()) ?? [])] as MetadataValue<Key>[];
  }

  has(key: string): boolean {
    return this.values?.has(key.toLowerCase()) ?? false;
  }

  /** Replaces the key's values. Throws as `append` does. */
  set<Key extends string>(key: Key, value: MetadataValue<Key>): this {
    (this.values ??= new Map()).set(checkedKey(key, value), [value]);
    return this;
  }

  /** Throws `invalid-metadata` for a malformed or reserved key, and for text that is not printable ASCII. */
  append<Key extends string>(key: Key, value: MetadataValue<Key>): this {
    const name = checkedKey(key, value);
    const values = this.values?.get(name);
    if (values) values.push(value);
    else (this.values ??= new Map()).set(name, [value]);
    return this;
  }

  delete(key: string): boolean {
    return this.values?.delete(key.toLowerCase()) ?? false;
  }

  [Symbol.iterator](): Iterator<[string, MetadataValue]> {
    const entries: [string, MetadataValue][] = [];
    if (this.values) for (const [key, values] of this.values) for (const value of values) entries.push([key, value]);
    return entries.values();
  }
}

const isBinary = (key: string): boolean => key.slice(-4).toLowerCase() === "-bin";

function faultIn(key: string, value: unknown): string | undefined {
  if (!KEY.test(key)) return 'may hold only letters, digits, "_", "." and "-"';
  if (RESERVED.test(key)) return "is reserved for the protocol";
  if (isBinary(key)) return value instanceof Uint8Array ? undefined : "takes a Uint8Array";
  if (typeof value === "string" && PRINTABLE.test(value)) return undefined;
  return 'takes printable ASCII text: send anything else as bytes, under a key that ends in "-bin"';
}

function checkedKey(key: string, value: unknown): string {
  const fault = faultIn(key, value);
  if (fault) throw new TagwireError("invalid-metadata", `the metadata key ${JSON.stringify(key)} ${fault}`);
  return key.toLowerCase();
}

/** Adds a peer's entry, unless it could not be sent back: gRPC forbids failing the call for it. */
export function acceptEntry(metadata: Metadata, key: string, value: unknown): void {
  if (faultIn(key, value) === undefined) metadata.append(key, value as MetadataValue);
}

export const toUnpaddedBase64 = (bytes: Uint8Array): string => toBase64(bytes).replaceAll("=", "");

/** The bytes, or `undefined` if `text` is not base64. */
export function tryBase64(text: string): Uint8Array | undefined {
  try {
    return fromBase64(text);
  } catch {
    return undefined;
  }
}

export type HeaderList = [name: string, value: string][];

export function toHeaderList(metadata: Metadata, prefix = ""): HeaderList {
  return Array.from(metadata, ([key, value]) => [
    prefix + key,
    typeof value === "string" ? value : toUnpaddedBase64(value),
  ]);
}

/** Reads the headers whose names start with `prefix`. */
export function fromHeaderList(headers: Iterable<readonly [string, string]>, prefix = ""): Metadata {
  const metadata = new Metadata();
  for (const [name, text] of headers) {
    if (!name.startsWith(prefix)) continue;
    const key = name.slice(prefix.length);
    if (isBinary(key)) for (const part of text.split(",")) acceptEntry(metadata, key, tryBase64(part.trim()));
    else acceptEntry(metadata, key, text);
  }
  return metadata;
}
