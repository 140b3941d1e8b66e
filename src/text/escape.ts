/** Long values are worked on in pieces, which bounds arguments to a call and the matches that `replace` holds. */
const CHUNK = 4096;
const NAMED_ESCAPES: Record<number, string> = { 9: "t", 10: "n", 13: "r", 34: '"', 39: "'", 92: "\\" };

/** A byte's escape in a string literal, as protoc writes it: by name where it has one, and otherwise in octal. */
export function escapeByte(byte: number): string {
  return `\\${NAMED_ESCAPES[byte] ?? byte.toString(8).padStart(3, "0")}`;
}

/** Escapes what `escaped` matches, in text that holds one byte a character. */
export function escapeBytes(text: string, escaped: RegExp): string {
  let result = "";
  for (let at = 0; at < text.length; at += CHUNK)
    result += text.slice(at, at + CHUNK).replace(escaped, (byte) => escapeByte(byte.charCodeAt(0)));
  return result;
}

/** One character a byte. */
export function byteText(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHUNK));
  return text;
}
