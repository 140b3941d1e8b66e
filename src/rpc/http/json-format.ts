import { TagwireError } from "../../errors.js";
import { type FromJsonOptions, fromJsonString, type ToJsonOptions, toJsonString } from "../../json/index.js";
import type { MessageFormat } from "../transport.js";

export type JsonFormatOptions = ToJsonOptions & FromJsonOptions;

/** Messages as ProtoJSON. Unknown fields are ignored by default, so that either side's schema can grow first. */
export function jsonFormat(options: JsonFormatOptions = {}): MessageFormat {
  const reading = { ignoreUnknownFields: true, ...options };
  const encoder = new TextEncoder();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const textOf = (bytes: Uint8Array): string => {
    try {
      return decoder.decode(bytes);
    } catch (cause) {
      throw new TagwireError("invalid-utf8", "the JSON is not UTF-8", { cause });
    }
  };
  return {
    name: "json",
    encode: (type, message) => encoder.encode(toJsonString(type, message, options)),
    decode: (type, bytes) => fromJsonString(type, textOf(bytes), reading),
  };
}
