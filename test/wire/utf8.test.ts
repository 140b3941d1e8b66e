import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";

const EDGES = [
  0, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
];
const lossy = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

describe.each([
  ["in Node", []],
  ["without Buffer", ["Buffer"]],
  ["without any native help", ["Buffer", "TextDecoder", "TextEncoder"]],
])("UTF-8 %s", (_name, missing) => {
  let utf8;
  beforeAll(async () => {
    vi.resetModules();
    vi.doUnmock("../../src/wire/buffers.js");
    if (missing.includes("Buffer")) vi.doMock("../../src/wire/buffers.js", () => ({ NodeBuffer: undefined }));
    utf8 = await import("../../src/wire/utf8.js");
    for (const name of missing.slice(1)) vi.stubGlobal(name, undefined);
  });
  afterAll(() => vi.unstubAllGlobals());

  test("accepts and replaces what TextDecoder does, for every four bytes at the edges of the ranges", () => {
    const wrong = [];
    for (let index = 0; index < EDGES.length ** 4; index++) {
      // The byte after the end would complete a sequence if it were read.
      const bytes = Uint8Array.of(0, 1, 2, 3, 0x80).map((byte, place) =>
        place < 4 ? EDGES[Math.floor(index / EDGES.length ** place) % EDGES.length] : byte,
      );
      const text = lossy.decode(bytes.subarray(0, 4));
      const valid = `${encoder.encode(text)}` === `${bytes.subarray(0, 4)}`;
      const agrees =
        utf8.decodeUtf8(bytes, 0, 4, false) === text &&
        utf8.decodeUtf8(bytes, 0, 4, true) === (valid ? text : undefined);
      if (!agrees) wrong.push(bytes);
    }
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  test("agrees with TextEncoder and TextDecoder on text of any length", () => {
    const unit = fc.oneof(fc.string({ unit: "binary" }), fc.string(), fc.constantFrom("\ud83d", "\ude00", "\ufffd"));
    const agrees = (parts, times) => {
      const text = parts.join("").repeat(times);
      const expected = encoder.encode(text);
      const roomy = new Uint8Array(text.length * 3);
      expect(`${roomy.subarray(utf8.prependUtf8(roomy, roomy.length, text))}`).toBe(`${expected}`);
      expect(`${utf8.encodeUtf8(text)}`).toBe(`${expected}`);
      expect(utf8.decodeUtf8(expected, 0, expected.length, true)).toBe(lossy.decode(expected));
    };
    fc.assert(fc.property(fc.array(unit), fc.constantFrom(1, 1, 5, 300), agrees), { seed: 8, numRuns: 150 });
  });
});
