// Compares the compiler with protoc at greater length than the tests do. Run `npm run build` first.
//   node scripts/compare-protoc.mjs corpus [FOLDER]          every .proto file, by default of google-proto-files
//   node scripts/compare-protoc.mjs mutations [COUNT] [SEED]
import { bundleTests } from "./bundle-tests.mjs";

const [name, ...args] = process.argv.slice(2);
const runs = await import(await bundleTests("test/compiler/long-run.ts"));
if (!runs[name]) console.error("usage: compare-protoc.mjs corpus [FOLDER] | mutations [COUNT] [SEED]");
process.exitCode = runs[name]?.(...args) === 0 ? 0 : 1;
