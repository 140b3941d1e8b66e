import { fromBase64, toBase64 } from "../../wire/base64.js";
import { decodeUtf8, encodeUtf8 } from "../../wire/utf8.js";
import { checkString, illegalType, unsupported } from "./errors.js";

export type TextEncoding = "utf8" | "hex" | "base64" | "binary";

export const hexByte = (byte: number): string => (byte + 0x100).toString(16).slice(1);

export function bytesToText(bytes: Uint8Array, encoding: TextEncoding): string {
  switch (encoding) {
    case "utf8":
      return decodeUtf8(bytes, 0, bytes.length, false);
    case "base64":
      return toBase64(bytes);
    case "hex":
      return Array.from(bytes, hexByte).join("");
    case "binary":
      return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    default:
      throw unsupported("encoding", encoding);
  }
}

export function textToBytes(text: string, encoding: TextEncoding): Uint8Array {
  checkString(text);
  switch (encoding) {
    case "utf8":
      return encodeUtf8(text);
    case "base64":
      return fromBase64(text.replace(/\s/g, ""));
    case "hex":
      if (text.length % 2) throw illegalType("str: Length not a multiple of 2");
      if (/[^\da-f]/i.test(text)) throw illegalType("str: Contains non-hex characters");
      return new Uint8Array(text.length / 2).map((_, i) => Number.parseInt(text.slice(2 * i, 2 * i + 2), 16));
    case "binary":
      return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
    default:
      throw unsupported("encoding", encoding);
  }
}
