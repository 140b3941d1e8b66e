import { TagwireError } from "../../errors.js";
import { fromBase64, toBase64 } from "../../wire/base64.js";

/** Bytes in any form that `deserializeBinary` takes. A string is base64. */
export type ByteSource = Uint8Array | ArrayBuffer | readonly number[] | string | null | undefined;

// By tag, so that bytes from another realm, as under Jest, count too.
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export function asBytes(source: unknown): Uint8Array {
  if (tagOf(source) === "Uint8Array") return source as Uint8Array;
  if (typeof source === "string") return fromBase64(source.replace(/\s/g, ""));
  if (source == null || Array.isArray(source) || tagOf(source) === "ArrayBuffer") {
    return new Uint8Array((source ?? []) as number[]);
  }
  const expected = "a Uint8Array, an ArrayBuffer, an array of numbers or a base64 string";
  throw new TagwireError("invalid-bytes", `expected ${expected}, got ${tagOf(source)}`);
}

export const asBase64 = (source: unknown): string => (typeof source === "string" ? source : toBase64(asBytes(source)));

/** Never a `Buffer`, and alone in its `ArrayBuffer`. */
export const plainCopy = (bytes: Uint8Array): Uint8Array => new Uint8Array(bytes);
