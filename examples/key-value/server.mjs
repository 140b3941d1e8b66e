import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { implement } from "tagwire/rpc";
import { httpHandler, nodeListener } from "tagwire/rpc/http";
import { serveWebSocket } from "tagwire/rpc/websocket";
import { MemoryStore } from "./store.mjs";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const pagePath = (name) => pathOf(`page/${name}`);

// What a project's build does: `npx tagwire generate --target js --out gen store.proto`, and then a bundler.
const generate = [
  pathOf("../../dist/node/bin/tagwire.js"),
  "generate",
  "--target",
  "js",
  "--out",
  "gen",
  "store.proto",
];
execFileSync(process.execPath, generate, { cwd: pathOf(".") });
const { Store } = await import("./gen/store_pb.js");
const bundle = await build({ entryPoints: [pagePath("app.mjs")], bundle: true, format: "esm", write: false });
const files = new Map([
  ["/", ["text/html", readFileSync(pagePath("index.html"))]],
  ["/style.css", ["text/css", readFileSync(pagePath("style.css"))]],
  ["/icon.svg", ["image/svg+xml", readFileSync(pagePath("icon.svg"))]],
  ["/app.mjs", ["text/javascript", bundle.outputFiles[0].text]],
]);

function servePage(request) {
  const [type, body] = files.get(new URL(request.url).pathname) ?? [];
  if (!body) return new Response("Not found", { status: 404 });
  const policy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  return new Response(body, {
    headers: { "content-type": `${type}; charset=utf-8`, "content-security-policy": policy },
  });
}

const store = new MemoryStore();
store.set({ key: "app/greeting", value: "Hello, world" });
store.set({ key: "app/theme", value: "midnight" });
store.set({ key: "flags/new-checkout", value: "on" });

const service = implement(Store, store);
const server = createServer(nodeListener(httpHandler(service, { fallback: servePage })));
await serveWebSocket(server, service, { path: "/rpc" });

server.listen(Number(process.env.PORT ?? 8080), "127.0.0.1", () => {
  const url = `http://127.0.0.1:${server.address().port}`;
  console.log(`Open ${url} in two windows, or try:`);
  console.log(`  curl ${url}/example.store.Store/Set --json '{"key": "app/theme", "value": "dawn"}'`);
});
