// The size of a browser bundle that encodes and decodes one type: bundled by esbuild, minified and gzipped.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { writeContender } from "./binary/contenders.mjs";
import { parseOptions } from "./harness/options.mjs";
import { table } from "./harness/report.mjs";
import { loadWorkloads } from "./harness/workloads.mjs";

const CONTENDERS = ["generated", "generated-size", "pbf", "ts-proto", "pbjs-static", "protobuf-es-generated"];

async function bundleSize(module) {
  const options = { entryPoints: [module], bundle: true, minify: true, format: "esm", write: false, logLevel: "error" };
  const { outputFiles } = await build(options);
  return gzipSync(outputFiles[0].contents, { level: 9 }).length.toLocaleString("en-US");
}

const options = parseOptions();
const workloads = loadWorkloads(options);
const rows = [];
for (const name of options.contenders ?? CONTENDERS) {
  const sizes = [];
  for (const workload of workloads) {
    const module = await writeContender(name, workload, true);
    sizes.push(module ? await bundleSize(module) : "-");
  }
  rows.push([name, ...sizes]);
}
console.log(table(["bytes, gzipped", ...workloads.map(({ name }) => name)], rows));
