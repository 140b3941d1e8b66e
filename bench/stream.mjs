// Peak memory while a delimited stream passes through `tagwire decode --delimited | tagwire encode --delimited`.
//   node bench/stream.mjs [MEGABYTES...]

import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { loadSync } from "tagwire";
import { decodeDelimited, encodeDelimited } from "tagwire/stream";
import { table } from "./harness/report.mjs";
import { repoPath } from "./harness/tools.mjs";

const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
const folder = repoPath("bench/rpc");
const Order = loadSync(`${folder}/bench.proto`).lookupType("bench.Order");
const lines = [1, 2, 3].map((quantity) => ({ sku: `SKU-${quantity}`, quantity, price: quantity * 9.95 }));
const customer = "x".repeat(930);

function start(command) {
  const args = ["--import", REPORT_PEAK, repoPath("dist/node/bin/tagwire.js"), command, "--delimited"];
  return spawn(process.execPath, [...args, "--proto", "bench.proto", "--type", "Order"], { cwd: folder });
}

/** Sends messages of about 1 kB, and checks that the same bytes and messages come back. */
async function measure(megabytes) {
  const count = megabytes * 1000;
  const [sent, received] = [createHash("sha1"), createHash("sha1")];
  const hashInto = (hash) =>
    async function* (chunks) {
      for await (const chunk of chunks) {
        hash.update(chunk);
        yield chunk;
      }
    };
  function* orders() {
    for (let id = 1; id <= count; id++) yield { id, customer, lines };
  }
  let read = 0;
  async function countOrders(chunks) {
    for await (const _ of decodeDelimited(Order, chunks)) read++;
  }
  const [decode, encode] = [start("decode"), start("encode")];
  const [decodePeak, encodePeak] = await Promise.all([
    text(decode.stderr),
    text(encode.stderr),
    pipeline(encodeDelimited(Order, orders()), hashInto(sent), decode.stdin),
    pipeline(decode.stdout, encode.stdin),
    pipeline(encode.stdout, hashInto(received), countOrders),
  ]);
  if (read !== count || sent.digest("hex") !== received.digest("hex")) throw new Error("the stream came back changed");
  const peaks = [process.resourceUsage().maxRSS, decodePeak, encodePeak];
  return [`${megabytes} MB`, ...peaks.map((kibibytes) => (kibibytes / 1024).toFixed(0))];
}

const rows = [];
for (const size of process.argv.length > 2 ? process.argv.slice(2) : [100, 1000])
  rows.push(await measure(Number(size)));
console.log(table(["peak resident MiB", "library, both ways", "tagwire decode", "tagwire encode"], rows));
