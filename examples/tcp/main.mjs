// TCP delivers bytes, not messages: a chunk may hold three messages, or a tenth of one.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { load } from "tagwire";
import { decodeDelimited, encodeDelimited } from "tagwire/stream";

const root = await load(fileURLToPath(new URL("words.proto", import.meta.url)));
const Text = root.lookupType("example.words.Text");
const Count = root.lookupType("example.words.Count");

async function* countWords(texts) {
  for await (const { body } of texts) {
    const words = body.match(/\S+/g) ?? [];
    yield { words: words.length, longest: words.reduce((best, word) => (word.length > best.length ? word : best), "") };
  }
}

// allowHalfOpen lets the server go on answering after the client has finished asking.
const server = createServer({ allowHalfOpen: true }, (socket) => {
  const texts = decodeDelimited(Text, socket, { maxMessageSize: 4 * 1024 * 1024 });
  pipeline(encodeDelimited(Count, countWords(texts)), socket).catch((error) => {
    console.error(`dropped a client: ${error.message}`);
  });
});
await once(server.listen(0, "127.0.0.1"), "listening");

async function printCounts(socket) {
  for await (const { words, longest } of decodeDelimited(Count, socket)) {
    console.log(`${words} words, the longest is "${longest}"`);
  }
}

const socket = connect(server.address().port, "127.0.0.1");
const texts = [{ body: "two words" }, { body: "a megabyte of text ".repeat(55_000) }, { body: "and a little more" }];
await Promise.all([pipeline(encodeDelimited(Text, texts), socket), printCounts(socket)]);
server.close();
