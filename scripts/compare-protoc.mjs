// Compares the compiler with protoc at greater length than the tests do.
//   node scripts/compare-protoc.mjs corpus [FOLDER]          every .proto file, by default of google-proto-files
//   node scripts/compare-protoc.mjs mutations [COUNT] [SEED]
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const fromRoot = (path) => new URL(`../${path}`, import.meta.url);
const [name, ...args] = process.argv.slice(2);

// As deep as test/support/, whose helpers find the package from their own place.
const bundle = fromRoot(".cache/compiler/long-run.mjs");
await build({
  entryPoints: [fileURLToPath(fromRoot("test/compiler/long-run.ts"))],
  alias: { "tagwire/compiler": fileURLToPath(fromRoot("src/compiler/index.ts")) },
  outfile: fileURLToPath(bundle),
  bundle: true,
  platform: "node",
  format: "esm",
});
const runs = await import(bundle);
if (!runs[name]) console.error("usage: compare-protoc.mjs corpus [FOLDER] | mutations [COUNT] [SEED]");
process.exitCode = runs[name]?.(...args) === 0 ? 0 : 1;
