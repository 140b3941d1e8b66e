// Resolvers that predate `exports` (webpack 4, browserify, Metro) look for a folder with a package.json.
import { specifier, writeJson } from "./shared.mjs";

/** The paths that programs of that age import. */
const PATHS = [
  "light",
  "light.js",
  "minimal",
  "minimal.js",
  "ext/descriptor",
  "ext/protojson",
  "ext/textformat",
  "bytebuffer",
  "jspb",
  "protob",
  "v5",
];

export function writeStubs() {
  for (const path of PATHS) {
    const manifest = `${path}/package.json`;
    const entry = specifier(manifest, `dist/node/${path.replace(/\.js$/, "")}`);
    writeJson(manifest, { type: "commonjs", main: `${entry}.js`, types: `${entry}.d.ts` });
  }
}
