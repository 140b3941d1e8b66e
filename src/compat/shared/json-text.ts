import { TagwireError } from "../../errors.js";
import { decodeUnicodeSource } from "../../syntax/decode-source.js";

/** Parses a JSON file, however it was saved. */
export function parseJsonFile(contents: string | Uint8Array, file = "the schema"): unknown {
  const text = decodeUnicodeSource(contents, file);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new TagwireError("invalid-json", `${file} is not valid JSON: ${(cause as Error).message}`, { cause });
  }
}
