import { createHash } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdir, mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { load } from "tagwire";
import { createClient, implement, RpcError, Status } from "tagwire/rpc";
import { grpcTransport, serveGrpc } from "tagwire/rpc/grpc";
import { paint } from "./paint.mjs";

const CHUNK_SIZE = 64 * 1024;
const root = await load(fileURLToPath(new URL("gallery.proto", import.meta.url)));
const Gallery = root.lookupService("example.gallery.Gallery");

const images = new Map([
  ["ember.bmp", paint([255, 120, 60])],
  ["lagoon.bmp", paint([60, 200, 255])],
  ["moss.bmp", paint([130, 230, 110])],
]);

const server = await serveGrpc(
  implement(Gallery, {
    list: () => ({ names: [...images.keys()] }),
    async *download({ name }, { trailers }) {
      const image = images.get(name);
      if (!image) throw new RpcError(Status.NOT_FOUND, `there is no image called ${name}`);
      for (let at = 0; at < image.length; at += CHUNK_SIZE) yield { data: image.subarray(at, at + CHUNK_SIZE) };
      trailers.set("sha256", createHash("sha256").update(image).digest("hex"));
    },
  }),
);

const transport = grpcTransport(server.address);
const gallery = createClient(Gallery, transport, { timeout: 60_000 });

async function download(name, folder) {
  const hash = createHash("sha256");
  let chunks = 0;
  let digest;
  async function* bytes() {
    const onTrailers = (trailers) => (digest = trailers.get("sha256"));
    for await (const { data } of gallery.download({ name }, { onTrailers })) {
      chunks++;
      hash.update(data);
      yield data;
    }
  }
  // The name comes from the server, so it must not choose the folder.
  const path = join(folder, basename(name));
  await pipeline(bytes(), createWriteStream(path));
  if (hash.digest("hex") !== digest) throw new Error(`${name} arrived damaged`);
  console.log(`${path}: ${chunks} chunks, checksum matches`);
}

const folder = process.argv[2] ?? (await mkdtemp(join(tmpdir(), "gallery-")));
await mkdir(folder, { recursive: true });
const { names } = await gallery.list();
await Promise.all(names.map((name) => download(name, folder)));

transport.close();
await server.close();
