const NAMED_ESCAPES: Record<number, string> = { 9: "t", 10: "n", 13: "r", 34: '"', 39: "'", 92: "\\" };

/** A byte's escape in a string literal, as protoc writes it: by name where it has one, and otherwise in octal. */
export function escapeByte(byte: number): string {
  return `\\${NAMED_ESCAPES[byte] ?? byte.toString(8).padStart(3, "0")}`;
}

/** Escapes what `escaped` matches, in text that holds one byte a character. */
export function escapeBytes(text: string, escaped: RegExp): string {
  return text.replace(escaped, (byte) => escapeByte(byte.charCodeAt(0)));
}
