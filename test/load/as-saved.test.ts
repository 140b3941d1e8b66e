import { join } from "node:path";
import { load, loadSync, parse } from "tagwire";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/files.js";

const SCHEMA =
  'syntax = "proto2";\n// note\nmessage M {\n  optional string s = 1 [default = "é中"]; // end\n}\n// last\n';
const DESCRIPTOR = JSON.stringify(parse(SCHEMA).root, null, 2);

const littleEndian = (text: string) => Buffer.from(text, "utf16le");
/** `text` as UTF-8, but with these bytes in place of `word`. */
function withBytes(text: string, word: string, hex: string) {
  const [before, after] = text.split(word).map((part) => Buffer.from(part));
  return Buffer.concat([before, Buffer.from(hex, "hex"), after]);
}

const saved = (contents: string | Uint8Array, name = "a.proto") => join(scratch({ [name]: contents }), name);

async function expectClean(file: string) {
  for (const root of [loadSync(file), await load(file)]) expect(JSON.stringify(root, null, 2)).toBe(DESCRIPTOR);
}

describe.each([
  ["a.proto", SCHEMA],
  ["a.json", DESCRIPTOR],
])("%s", (name, text) => {
  test.each([
    ["a byte-order mark", `\ufeff${text}`],
    ["UTF-16LE", littleEndian(`\ufeff${text}`)],
    ["UTF-16BE", littleEndian(`\ufeff${text}`).swap16()],
    ["UTF-16 without a mark", littleEndian(text)],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["no final newline", text.trimEnd()],
    ["a blank first line", `\n ${text}`],
  ])("with %s", (_, contents) => expectClean(saved(contents, name)));
});

test.each([
  ["GBK, ending in the byte of a backslash", "d6d0cec4955c"],
  ["Windows-1252", "93e9e094"],
])("a comment in %s", async (_, hex) => {
  const file = saved(withBytes(SCHEMA, "note", hex));
  await expectClean(file);
  expect(loadSync(file).lookupType("M").comment).toBeNull();
});

test("no-break spaces count as spaces", () => expectClean(saved(SCHEMA.replaceAll(" ", "\u00a0"))));

test.each([String.raw`dir\\base.proto`, String.raw`dir\base.proto`, String.raw`.\dir\..\dir\base.proto`])(
  "the import %s, in a folder with spaces and another script",
  async (path) => {
    const folder = scratch({ "my 文件/a.proto": `import "${path}";`, "my 文件/dir/base.proto": SCHEMA });
    await expectClean(`${folder}\\my 文件\\a.proto`);
  },
);

test.each([
  [SCHEMA.replace('"proto2"', "“proto2”"), /a curly quote, U\+201C .*line 1\) at column 10/],
  [SCHEMA.replace("];", "]；"), /a full-width semicolon, U\+FF1B .*line 4\)/],
  [SCHEMA.replace("= 1", "= 1；"), /a full-width semicolon/],
  [SCHEMA.replace("message M", "message M\u200b"), /the character, U\+200B/],
  [withBytes(SCHEMA, "é中", "d6d0"), /not saved as UTF-8 .*line 4\)/],
  [withBytes(DESCRIPTOR, "é中", "d6d0"), /not saved as UTF-8/],
  [littleEndian(SCHEMA).subarray(0, 31), /neither UTF-8 nor whole UTF-16/],
  [DESCRIPTOR.slice(0, -1), /JSON.*a\.proto/],
])("what cannot be read is named: %#", (contents, message) => {
  expect(() => loadSync(saved(contents))).toThrow(message);
});
