import { findRawByte, RAW_BYTE, sourceBytes, sourceText } from "./decode-source.js";

const ESCAPE =
  /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|(?:u|U0000)([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})|(u[\da-fA-F]{4}|U00[01][\da-fA-F]{5})|([\s\S]))/g;
const ESCAPE_LETTERS = "abfnrtv\\?'\"";
const ESCAPED_CHARACTERS = "\x07\b\f\n\r\t\v\\?'\"";

/**
 * Resolves the escapes in the inside of a string literal. Bytes above 127 become `RAW_BYTE`s.
 * `onUnknown` is given the offset of an escape that does not exist, and returns what to put in its place.
 */
export function unescapeLiteral(inside: string, onUnknown: (offset: number) => string): string {
  // `replace` would hold every match at once: a hundred bytes for each escape of a long bytes value.
  // Older game engines lack `matchAll`.
  let text = "";
  let pieces: string[] = [];
  let copied = 0;
  ESCAPE.lastIndex = 0;
  for (let match = ESCAPE.exec(inside); match; match = ESCAPE.exec(inside)) {
    if (pieces.push(inside.slice(copied, match.index), resolveEscape(match) ?? onUnknown(match.index)) > 4096) {
      text += pieces.join("");
      pieces = [];
    }
    copied = match.index + match[0].length;
  }
  return text + pieces.join("") + inside.slice(copied);
}

function resolveEscape([, octal, hex, high, low, unicode, letter]: string[]): string | undefined {
  if (letter) return ESCAPED_CHARACTERS[ESCAPE_LETTERS.indexOf(letter)];
  if (high) return String.fromCharCode(Number(`0x${high}`), Number(`0x${low}`));
  if (!unicode) return byteText(Number(octal ? `0o${octal}` : `0x${hex}`) & 0xff);
  const point = Number(`0x${unicode.slice(1)}`);
  // protoc leaves an escape past the last code point as text, and writes half a surrogate pair as three bytes.
  if (point > 0x10ffff) return `\\U${unicode.slice(1).toLowerCase()}`;
  if (point < 0xd800 || point > 0xdfff) return String.fromCodePoint(point);
  return [0xed, 0x80 | ((point >> 6) & 0x3f), 0x80 | (point & 0x3f)].map(byteText).join("");
}

const byteText = (byte: number) => String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE + byte);

/** An unescaped literal's bytes read as UTF-8. Those that are not valid stay raw, for `findRawByte` to find. */
export function literalText(text: string): string {
  return findRawByte(text) < 0 ? text : sourceText(sourceBytes(text));
}

/** An integer token in the notation that `Number` and `BigInt` read, which differs only for octal. */
export function integerNotation(text: string): string {
  return text[0] === "0" && /^0[0-7]+$/.test(text) ? `0o${text}` : text;
}

/** The exact value of an integer token, or `undefined` if it needs more than 64 bits. */
export function integerValue(text: string): bigint | undefined {
  // BigInt takes more than linear time over a long run of digits.
  if (Number(integerNotation(text)) > 2 ** 64) return undefined;
  const value = BigInt(integerNotation(text));
  return value === BigInt.asUintN(64, value) ? value : undefined;
}
