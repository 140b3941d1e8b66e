import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readAll } from "../../src/cli/input.js";
import { spell, unspell } from "../../src/cli/payload/encodings.js";
import { hintFor, withTextHint } from "../../src/cli/payload/hints.js";
import { readLines } from "../../src/cli/payload/text-stream.js";
import { TagwireError } from "../../src/errors.js";
import { fromHex, toHex } from "../support/hex.js";

async function* inChunks(input: string | Buffer, size: number) {
  const bytes = Buffer.from(input);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");

describe.each([1, 3, 1000])("in chunks of %i bytes", (size) => {
  it.each([
    ["hex", "0afb00ff"],
    ["hex", "\ufeff0A FB\r\n00\tFF\n"],
    ["hex", "0a:fb-00\u00a0f\nf"],
    ["hex", "0x0a, 0xfb, 0x00, 0xFF"],
    ["hex", "\\x0a\\xfb\\x00\\xff"],
    ["hex", utf16("0afb00ff\r\n")],
    ["base64", "CvsA/w=="],
    ["base64", " Cv\r\nsA _w\n"],
    ["base64", "Cg==+wD/"],
    ["base64", utf16("CvsA/w==").swap16()],
  ] as const)("reads %s %j", async (encoding, text) => {
    expect(toHex(await readAll(unspell(inChunks(text, size), encoding)))).toBe("0a fb 00 ff");
  });

  it.each([
    ["hex", "8 96 1", "line 1, column 2: a digit is missing"],
    ["hex", "0a0", "a digit is missing"],
    ["hex", "0a\r\n0g", 'line 2, column 2: found "g"'],
    ["base64", "“Cg==”", "found a curly quote"],
    ["base64", "CvsA/", "a digit is missing"],
  ] as const)("refuses %s %j", async (encoding, text, reason) => {
    await expect(readAll(unspell(inChunks(text, size), encoding))).rejects.toThrow(reason);
  });

  it("spells bytes", async () => {
    expect((await collect(spell(inChunks(fromHex("0a fb 00 ff"), size), "base64"))).join("")).toBe("CvsA/w==\n");
  });

  it.each(["\ufeffé\r\n\r\nb\rc", utf16("é\n \nb\r\nc\n")])("numbers the lines of %j", async (text) => {
    expect(await collect(readLines(inChunks(text, size)))).toEqual([
      { number: 1, text: "é" },
      { number: 3, text: "b" },
      { number: 4, text: "c" },
    ]);
  });

  it("names a line that is not UTF-8", async () => {
    await expect(collect(readLines(inChunks(Buffer.from("a\né", "latin1"), size)))).rejects.toThrow("line 2 is not");
  });
});

it("refuses an input or a line that is too long to hold", async () => {
  await expect(readAll(inChunks("12345", 2), 4)).rejects.toThrow("the input is over the limit of 4 bytes");
  expect(await collect(readLines(inChunks("1\n2\n3\n4\n", 2), 4))).toHaveLength(4);
  await expect(collect(readLines(inChunks("1\n23456", 2), 4))).rejects.toThrow("a line is over the limit");
});

describe("hints", () => {
  const message = fromHex("0a 03 61 62 63 10 01");
  const frame = Buffer.concat([fromHex("00 00 00 00 07"), message]);

  it.each([
    ["--input-encoding base64", `${message.toString("base64")}\n`],
    ["--input-encoding hex", toHex(message)],
    ["gunzip", gzipSync(message)],
    ["looks like JSON", utf16('{ "a": 1 }')],
    ["--format text", 'name: "abc"'],
    ["a gRPC frame: drop its 5-byte header with `tail -c +6`", frame],
    ["2 gRPC frames: take the first message with `head -c 12 | tail -c +6`", Buffer.concat([frame, frame])],
    ["--delimited", Buffer.concat([fromHex("07"), message, fromHex("07"), message])],
  ])("says %s", (hint, input) => {
    expect(hintFor(Buffer.from(input), { spelled: false, delimited: false })).toContain(hint);
  });

  it("tells a single message from a stream", () => {
    expect(hintFor(message, { spelled: false, delimited: true })).toContain("leave out --delimited");
  });

  it("says nothing of a message that is merely cut", () => {
    expect(hintFor(message.subarray(0, 4), { spelled: false, delimited: false })).toBeUndefined();
  });

  it.each([
    ["json", 'name: "a"', "pass --format text"],
    ["json", '{"a":1}\r\n{"a":2}', "pass --delimited"],
    ["json", '[\n  {"a":1}]', "jq -c"],
    ["json", message, "tagwire decode"],
    ["text", '{"a":1}', "leave out --format text"],
  ] as const)("for %s input %j", (format, input, hint) => {
    const error = withTextHint(new TagwireError("syntax", "bad"), Buffer.from(input), format);
    expect((error as Error).message).toContain(hint);
  });
});
