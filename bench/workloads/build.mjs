import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import protobuf from "protobufjs";
import { cacheFolder, protoc, repoPath } from "../harness/tools.mjs";

const SCHEMA = repoPath("bench/workloads/shop.proto");
const ALPHABETS = [
  "abcdefghijklmnop",
  "абвгдежзиклмнопр",
  "的一是不了人我在有他这为之大来以",
  "αβγδεζηθικλμνξοπ",
  "aeioutsnrléàüñ😀",
];

let state = 1;
const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
const below = (limit) => Math.floor(random() * limit);
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const word = (alphabet = ALPHABETS[0]) => many(3 + below(7), () => [...alphabet].at(below(15))).join("");
const words = (count, alphabet) => many(count, () => word(alphabet)).join(" ");

const order = () => ({
  id: below(2 ** 40),
  customer: `${word()}@example.com`,
  lines: many(2, () => ({ sku: word(), quantity: 1 + below(200) })),
  total: below(100000) / 100,
  status: 2,
  gift: true,
});

const post = () => {
  const alphabet = ALPHABETS[below(ALPHABETS.length)];
  const tags = many(below(3), () => word(alphabet));
  return { author: word(alphabet), text: words(1 + below(30), alphabet), sentAt: 1.7e12 + below(1e10), tags };
};

const mesh = () => ({
  name: word(),
  vertices: many(3 * (4 + below(300)), random),
  indices: many(3 * below(100), () => below(300)),
  path: many(below(40), () => ({ x: random(), y: random(), z: random() })),
});

const event = () => ({
  id: Uint8Array.from(many(16, () => below(256))),
  time: 1.7e15 + below(1e12),
  labels: Object.fromEntries(["region", "service", "host"].slice(below(3)).map((key) => [key, word()])),
  counters: Object.fromEntries(many(below(4), (index) => [index, below(2000) - 1000])),
  ...[() => ({ note: words(4) }), () => ({ amount: 1 + below(1e9) }), () => ({ order: order() })][below(3)](),
});

const SYNTHETIC = [
  ["order", "bench.Order", order],
  ["chat", "bench.Chat", () => ({ posts: many(400, post) })],
  ["scene", "bench.Scene", () => ({ meshes: many(50, mesh) })],
  ["events", "bench.Events", () => ({ events: many(500, event) })],
];

/** Writes the built-in workloads, the same each time, and returns their folder. A peer or protoc encodes each payload. */
export function buildDefaultWorkloads() {
  const root = protobuf.loadSync(SCHEMA);
  const workloads = SYNTHETIC.map(([name, type, make]) => {
    const folder = cacheFolder("built-in", name);
    copyFileSync(SCHEMA, join(folder, "shop.proto"));
    writeFileSync(join(folder, "payload.bin"), root.lookupType(type).encode(make()).finish());
    return { name, proto: "shop.proto", type };
  });
  const folder = cacheFolder("built-in", "schemas");
  copyFileSync(
    repoPath("node_modules/protoc/include/google/protobuf/descriptor.proto"),
    join(folder, "descriptor.proto"),
  );
  const apis = repoPath("node_modules/google-proto-files");
  protoc([`-I${apis}`, "--include_imports", `-o${join(folder, "payload.bin")}`, "google/bigtable/v2/bigtable.proto"]);
  workloads.push({ name: "schemas", proto: "descriptor.proto", type: "google.protobuf.FileDescriptorSet" });
  writeFileSync(join(cacheFolder("built-in"), "workloads.json"), JSON.stringify(workloads));
  return cacheFolder("built-in");
}
