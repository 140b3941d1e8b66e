// Bundlers and browsers get real ES modules, one a source file, so that they can leave out what is not used.
import { readFileSync } from "node:fs";
import { build } from "rolldown";
import { entries } from "../entries.mjs";
import { isExternal, NODE_ONLY, writeJson } from "./shared.mjs";

/** Rolldown imports an entry even where it has taken every name from elsewhere, and esbuild warns of each such line. */
const withoutBareRuntimeImports = {
  name: "without-bare-runtime-imports",
  renderChunk: (code) => code.replace(/^import "[./]+(?:runtime|json)\.js";\n/gm, ""),
};

export async function buildEsm() {
  await build({
    input: entries,
    external: isExternal,
    platform: "neutral",
    plugins: [withoutBareRuntimeImports],
    output: {
      dir: "dist/esm",
      format: "esm",
      preserveModules: true,
      preserveModulesRoot: "src",
      comments: { jsdoc: false },
      entryFileNames: (chunk) => (chunk.isEntry ? "[name].js" : "internal/[name].js"),
    },
  });
  // Bundlers read the nearest package.json.
  const { sideEffects } = JSON.parse(readFileSync("package.json", "utf8"));
  writeJson("dist/esm/package.json", {
    type: "module",
    sideEffects,
    browser: { [`./internal/${NODE_ONLY}.js`]: false },
  });
}
