import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { load } from "tagwire";
import { implement } from "tagwire/rpc";
import { httpHandler, nodeListener } from "tagwire/rpc/http";
import { serveWebSocket } from "tagwire/rpc/websocket";
import { Store } from "./store.mjs";

const pagePath = (name) => fileURLToPath(new URL(`page/${name}`, import.meta.url));
const bundle = await build({ entryPoints: [pagePath("app.mjs")], bundle: true, format: "esm", write: false });
const files = new Map([
  ["/", ["text/html", readFileSync(pagePath("index.html"))]],
  ["/style.css", ["text/css", readFileSync(pagePath("style.css"))]],
  ["/icon.svg", ["image/svg+xml", readFileSync(pagePath("icon.svg"))]],
  ["/store.proto", ["text/plain", readFileSync(pagePath("store.proto"))]],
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

const store = new Store();
store.set({ key: "app/greeting", value: "Hello, world" });
store.set({ key: "app/theme", value: "midnight" });
store.set({ key: "flags/new-checkout", value: "on" });

const root = await load(pagePath("store.proto"));
const service = implement(root.lookupService("example.store.Store"), store);
const server = createServer(nodeListener(httpHandler(service, { fallback: servePage })));
await serveWebSocket(server, service, { path: "/rpc" });

server.listen(Number(process.env.PORT ?? 8080), "127.0.0.1", () => {
  const url = `http://127.0.0.1:${server.address().port}`;
  console.log(`Open ${url} in two windows, or try:`);
  console.log(`  curl ${url}/example.store.Store/Set --json '{"key": "app/theme", "value": "dawn"}'`);
});
