import { Fault, quote } from "../format/errors.js";
import { base64Length, decodeBase64 } from "../wire/base64.js";
import { newBuffer } from "../wire/buffer-choice.js";
import { NodeBuffer } from "../wire/buffers.js";

/** From this many characters, Node's decoder pays for its call. */
const NATIVE_BASE64 = 64;

/** Reads either alphabet, padded or not. */
export function bytesFromBase64(text: string): Uint8Array {
  const bytes = newBuffer(base64Length(text));
  if (text.length >= NATIVE_BASE64 && decodesNatively(text, bytes)) return bytes;
  try {
    decodeBase64(text, bytes);
  } catch {
    throw new Fault("invalid-value", `invalid base64 ${quote(text)}`);
  }
  return bytes;
}

/** Node skips ASCII characters that are not base64, so any of those leave the result short. */
function decodesNatively(text: string, bytes: Uint8Array): boolean {
  if (!NodeBuffer?.isBuffer(bytes) || text.length % 4 !== 0 || text.endsWith("===")) return false;
  return NodeBuffer.byteLength(text) === text.length && bytes.write(text, "base64") === bytes.length;
}
