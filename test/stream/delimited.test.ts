import { once } from "node:events";
import { connect, createServer } from "node:net";
import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { sizeDelimitedDecodeStream } from "@bufbuild/protobuf/wire";
import { StringValueSchema } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { parse, TagwireError } from "tagwire";
import { decodeDelimited, decoderStream, encodeDelimited, encoderStream } from "tagwire/stream";
import { expect, test } from "vitest";
import { fromHex, toHex } from "../support/hex.js";
import { all, chunked } from "../support/iterables.js";

const Note = parse('syntax = "proto3"; message Note { string text = 1; }').root.lookupType("Note");
const texts = async (notes) => (await all<any>(notes)).map(({ text }) => text);
const encoded = async (notes) => Buffer.concat(await all(encodeDelimited(Note, notes)));
const webStream = (chunks) => (ReadableStream as any).from(chunks);

test("writes each message after its length", async () => {
  expect(toHex(await encoded([{ text: "hi" }, {}, { text: "x" }]))).toBe("04 0a 02 68 69 00 03 0a 01 78");
});

test("writes lengths at the varint boundaries as protobuf-es reads them", async () => {
  const values = [125, 126, 16_380, 16_381, 2_097_147, 2_097_148].map((length) => "x".repeat(length));
  const chunks = encodeDelimited(
    Note,
    values.map((text) => ({ text })),
  );
  const read = await all(sizeDelimitedDecodeStream(StringValueSchema, chunks));
  expect(read.map(({ value }) => value.length)).toEqual(values.map(({ length }) => length));
});

test("reads the same messages wherever the chunks end", async () => {
  const notes = fc.array(fc.string({ unit: "grapheme", maxLength: 150, size: "max" }), { maxLength: 5 });
  const property = fc.asyncProperty(notes, fc.array(fc.nat(40)), async (sent, sizes) => {
    const bytes = await encoded(sent.map((text) => ({ text })));
    expect(await texts(decodeDelimited(Note, chunked(bytes, sizes)))).toEqual(sent);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([
  ["bytes", (chunks) => decodeDelimited(Note, Buffer.concat(chunks))],
  [
    "array buffers",
    (chunks) =>
      decodeDelimited(
        Note,
        chunks.map((chunk) => Uint8Array.from(chunk).buffer),
      ),
  ],
  ["a Node stream", (chunks) => decodeDelimited(Note, Readable.from(chunks))],
  ["a Web stream", (chunks) => decodeDelimited(Note, webStream(chunks))],
  ["pipeThrough", (chunks) => webStream(chunks).pipeThrough(decoderStream(Note))],
])("reads from %s, and fails after the messages before a fault", async (_, open) => {
  expect(await texts(open([fromHex("04 0a 02"), fromHex("68 69 00")]))).toEqual(["hi", ""]);
  const before = [];
  await expect(all(open([fromHex("00 00 00 01 0e")]), before)).rejects.toBeInstanceOf(TagwireError);
  expect(before).toHaveLength(3);
});

test.each([
  ["00 04 0a 02 68", "truncated", "message 2 is cut off after 3 of its 4 bytes, starting at offset 1"],
  ["00 04", "truncated", "message 2 is cut off after 0 of its 4 bytes, starting at offset 1"],
  ["00 00 80", "truncated", "message 3 is cut off inside its length, starting at offset 2"],
  [
    "81 80 80 20",
    "message-too-large",
    "message 1 has 67108865 bytes, over the limit of 67108864, starting at offset 0",
  ],
  [
    "80 80 80 80 10",
    "message-too-large",
    "message 1 has 4294967296 bytes, over the limit of 67108864, starting at offset 0",
  ],
  ["80".repeat(11), "invalid-varint", "message 1 has a malformed length, starting at offset 0"],
])("refuses %s", async (hex, code, message) => {
  await expect(all(decodeDelimited(Note, [fromHex(hex)]))).rejects.toMatchObject({ code, message });
});

test("counts a bad message's offset from the start of the stream", async () => {
  const alone = await Promise.resolve()
    .then(() => Note.fromBinary(fromHex("0a 05 68")))
    .catch((error) => error);
  const error = await all(decodeDelimited(Note, [fromHex("00 00 03 0a"), fromHex("05 68")])).catch((it) => it);
  expect(error).toMatchObject({ code: alone.code, path: alone.path, offset: alone.offset + 3 });
  expect(error.message).toBe(`message 3: ${alone.message.replace(`offset ${alone.offset}`, `offset ${error.offset}`)}`);
});

test("applies maxMessageSize both ways, and refuses one that is not a number", async () => {
  const tooLarge = { code: "message-too-large" };
  expect(await texts(decodeDelimited(Note, fromHex("03 0a 01 78"), { maxMessageSize: 3 }))).toEqual(["x"]);
  await expect(all(decodeDelimited(Note, fromHex("03 0a 01 78"), { maxMessageSize: 2 }))).rejects.toMatchObject(
    tooLarge,
  );
  await expect(all(encodeDelimited(Note, [{ text: "x" }], { maxMessageSize: 2 }))).rejects.toMatchObject(tooLarge);
  await expect(all(decodeDelimited(Note, [], { maxMessageSize: Number.NaN }))).rejects.toMatchObject({
    code: "invalid-option",
  });
});

test("names a stream that was opened as text", async () => {
  await expect(all(decodeDelimited(Note, ["\0"] as any))).rejects.toThrow("without a text encoding");
});

test("reads no further than its consumer, and closes the source when that stops", async () => {
  for (const wrap of [(it) => decodeDelimited(Note, it), (it) => webStream(it).pipeThrough(decoderStream(Note))]) {
    const source = { read: 0, closed: false };
    function* endless() {
      try {
        for (; ; source.read++) yield fromHex("00");
      } finally {
        source.closed = true;
      }
    }
    for await (const _ of wrap(endless())) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      break;
    }
    expect(source.read).toBeLessThan(5);
    await expect.poll(() => source.closed).toBe(true);
  }
  const stream = new PassThrough();
  stream.write(fromHex("00"));
  for await (const _ of decodeDelimited(Note, stream)) break;
  expect(stream.destroyed).toBe(true);
});

test("encodes through a Web stream", async () => {
  const chunks = await all<Uint8Array>(webStream([{ text: "x" }, {}]).pipeThrough(encoderStream(Note)));
  expect(chunks.map(toHex)).toEqual(["03 0a 01 78", "00"]);
});

test("leaves a socket writable after its input has ended", async () => {
  const server = createServer({ allowHalfOpen: true }, async (socket) => {
    const text = (await texts(decodeDelimited(Note, socket))).join("+");
    await pipeline(encodeDelimited(Note, [{ text }]), socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const socket = connect((server.address() as any).port, "127.0.0.1");
  socket.end(await encoded([{ text: "a" }, { text: "b" }]));
  expect(await texts(decodeDelimited(Note, socket))).toEqual(["a+b"]);
  server.close();
});

test("throws only its own errors for random bytes", async () => {
  const property = fc.asyncProperty(fc.uint8Array({ maxLength: 40 }), fc.array(fc.nat(9)), async (bytes, sizes) => {
    const result = (chunks) =>
      texts(decodeDelimited(Note, chunks)).catch((error) =>
        error instanceof TagwireError ? error.message : Promise.reject(error),
      );
    expect(await result(chunked(bytes, sizes))).toEqual(await result([bytes]));
  });
  await fc.assert(property, { seed: 2, numRuns: 500 });
});
