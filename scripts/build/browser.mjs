// Single files for a script tag, AMD and CommonJS, with `long` inside.
import { resolve } from "node:path";
import { rolldown } from "rolldown";
import { browserBuilds } from "../entries.mjs";
import { NODE_ONLY, OLD_SYNTAX } from "./shared.mjs";

const ENTRY = "\0entry";
const BANNER = "/*! tagwire: MIT. Includes long.js: Apache-2.0, Daniel Wirtz and the Closure Library Authors. */";

export async function buildBrowser() {
  for (const [name, { source, global }] of Object.entries(browserBuilds)) {
    const bundle = await rolldown({
      input: ENTRY,
      platform: "browser",
      transform: { target: OLD_SYNTAX },
      checks: { toleratedTransform: false },
      plugins: [
        {
          name: "entry",
          resolveId: (id) => (id === ENTRY ? id : null),
          load: (id) => (id === ENTRY ? entryModule(JSON.stringify(resolve(source)), global) : null),
        },
        { name: "node-only", load: (id) => (id === resolve(`src/${NODE_ONLY}.ts`) ? "" : null) },
      ],
    });
    // Inside the wrapper, the directive survives being joined to other scripts, and does not affect them.
    const strict = { strict: false, intro: '"use strict";' };
    const output = { format: "umd", name: global ?? "Protob", ...strict, comments: false, postBanner: BANNER };
    await bundle.write({ ...output, file: `dist/${name}.js` });
    await bundle.write({ ...output, file: `dist/${name}.min.js`, minify: true });
    await bundle.close();
  }
}

function entryModule(source, global) {
  if (!global) return `import ${source};`;
  // As in protobuf.js, this global is also set beside a module loader: pbjs's closure wrapper looks for it.
  const api = global === "protobuf" ? "globalThis.protobuf = { ...api }" : "api";
  return `import api from ${source}; export default ${api};`;
}
