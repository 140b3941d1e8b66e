import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findRawByte, sourceBytes, sourceText } from "../../src/syntax/decode-source.js";
import { Lexer } from "../../src/syntax/lexer.js";
import { integerValue } from "../../src/syntax/literals.js";
import { positionOf } from "../../src/syntax/schema-error.js";

class Recorder extends Lexer {
  faults = [];
  protected fault(...fault) {
    this.faults.push(fault);
  }
}

function lex(source: string, isTextFormat?: boolean) {
  const lexer = new Recorder(source, isTextFormat);
  const tokens = [];
  for (lexer.next(); lexer.kind !== "end"; lexer.next()) tokens.push(`${lexer.kind} ${lexer.text}`);
  return { tokens, faults: lexer.faults };
}

function readLiteral(source: string) {
  const lexer = new Recorder(source);
  lexer.next();
  return { hex: Buffer.from(sourceBytes(lexer.readStrings())).toString("hex"), faults: lexer.faults };
}

describe("tokens", () => {
  test.each([
    ["integer", ["0", "7", "017", "0x1F", "0XeE", "18446744073709551616"]],
    ["float", ["1.", ".5", "1.5", "1e3", "1E+3", "0.1e-7"]],
    ["malformed", ["09", "1x", "0x", "1e", "1.2.3", "1f"]],
    ["name", ["a", "_", "A_1", "inf"]],
    ["string", ['""', "'a'", String.raw`"a\"b"`, `'"'`, '"// /*"']],
    ["symbol", ["=", "/", "#", "é", "😀"]],
  ])("%s", (kind, texts) => {
    for (const text of texts) expect(lex(text)).toEqual({ tokens: [`${kind} ${text}`], faults: [] });
  });

  test("a sign is a token of its own, also after a hexadecimal e", () => {
    expect(lex("-1 0xe+1").tokens).toEqual(["symbol -", "integer 1", "integer 0xe", "symbol +", "integer 1"]);
  });

  test("comments and a byte-order mark are skipped", () => {
    expect(lex("\ufeffa/**/b// c\nd/* / * */e//").tokens).toEqual(["name a", "name b", "name d", "name e"]);
  });

  test("the text format has # comments and an f suffix", () => {
    expect(lex("1f # x\n//", true).tokens).toEqual(["float 1f", "symbol /", "symbol /"]);
  });

  test.each([
    ["a /* b", "unterminated-comment", 2, 4],
    ["a /*/", "unterminated-comment", 2, 4],
    ['a "b\nc', "unterminated-string", 2, 4],
    ['a "b\\', "unterminated-string", 2, 5],
  ])("%j is reported", (source, ...fault) => {
    expect(lex(source).faults).toEqual([fault]);
  });
});

describe("literals", () => {
  test.each([
    [String.raw`"\a\b\f\n\r\t\v\\\?\'\""`, "07080c0a0d090b5c3f2722"],
    [String.raw`"\0\12\377\1234"`, "000aff5334"],
    [String.raw`"\x7\xfF\x414"`, "07ff4134"],
    [String.raw`"é\u00e9\303\251"`, "c3a9c3a9c3a9"],
    [String.raw`"\U0001F600\ud83d\ude00"`, "f09f9880f09f9880"],
    [`"a" /* */ 'b'`, "6162"],
  ])("%s", (source, hex) => {
    expect(readLiteral(source)).toEqual({ hex, faults: [] });
  });

  test("an escape that does not exist is reported where it stands", () => {
    expect(readLiteral(String.raw`"ab\q"`).faults).toEqual([["invalid-escape", 3, 5]]);
  });

  test("integers are exact up to 64 bits", () => {
    const texts = ["010", "0xFFFFFFFFFFFFFFF0", "18446744073709551615", "18446744073709551616", "9".repeat(1e5)];
    expect(texts.map(integerValue)).toEqual([8n, 2n ** 64n - 16n, 2n ** 64n - 1n, undefined, undefined]);
  });
});

test("any bytes survive decoding, and raw ones appear just where Node finds invalid UTF-8", () => {
  const byte = fc.constantFrom(
    0x41,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbf,
    0xc0,
    0xc2,
    0xe0,
    0xed,
    0xf0,
    0xf4,
    0xf8,
    0xff,
  );
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 6 }), (list) => {
      const bytes = Uint8Array.from(list);
      const text = sourceText(bytes);
      expect(sourceBytes(text)).toEqual(bytes);
      expect(findRawByte(text) < 0).toBe(isUtf8(bytes));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("positions count from 1, and a byte-order mark takes no column", () => {
  expect(positionOf("\ufeffab", 2)).toEqual({ line: 1, column: 2 });
  expect(positionOf("a\r\n\nbc", 5)).toEqual({ line: 3, column: 2 });
});
