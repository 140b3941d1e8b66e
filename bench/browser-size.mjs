// The gzipped size of each browser build beside protobuf.js's. With a build's name, also where its bytes are.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { table } from "./harness/report.mjs";
import { repoPath } from "./harness/tools.mjs";

const BUILDS = { full: "", light: "/light", minimal: "/minimal" };

const gzipped = (contents) => `${gzipSync(contents, { level: 9 }).length}`;

/** The whole library with `long`, as a page's bundler makes it. */
function bundle(specifier) {
  return build({
    stdin: { contents: `import * as api from "${specifier}"; globalThis.protobuf = api;`, resolveDir: repoPath() },
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
}

const rows = [];
for (const [name, path] of Object.entries(BUILDS)) {
  const [ours, theirs] = [await bundle(`tagwire${path}`), await bundle(`protobufjs${path}`)];
  const file = readFileSync(repoPath(`dist${path}/protobuf.min.js`));
  rows.push([name, ...[file, ours.outputFiles[0].contents, theirs.outputFiles[0].contents].map(gzipped)]);
  if (process.argv[2] !== name) continue;
  const modules = Object.entries(Object.values(ours.metafile.outputs)[0].inputs)
    .sort(([, a], [, b]) => b.bytesInOutput - a.bytesInOutput)
    .map(([module, { bytesInOutput }]) => [module.replace(/.*(internal|node_modules)\//, ""), `${bytesInOutput}`]);
  console.log(`${table(["module", "minified bytes"], modules)}\n`);
}
console.log(table(["gzipped bytes", "protobuf.min.js", "tagwire, esbuild", "protobuf.js, esbuild"], rows));
