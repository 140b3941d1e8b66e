// Node gets one CommonJS implementation behind thin ES module wrappers, so that `import` and
// `require` share every class and setting. Bundlers and browsers get real ES modules.
import { chmodSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "rolldown";
import { commands, entries } from "./entries.mjs";

const present = (table) => Object.fromEntries(Object.entries(table).filter(([, source]) => existsSync(source)));
const external = (id) => !/^[./]|^src\//.test(id);
const library = present(entries);
const bins = Object.fromEntries(Object.entries(present(commands)).map(([name, source]) => [`bin/${name}`, source]));

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/node", { recursive: true });
writeFileSync("dist/node/package.json", '{ "type": "commonjs" }\n');
const { output } = await build({
  input: { ...library, ...bins },
  external,
  platform: "node",
  output: { dir: "dist/node", format: "cjs", exports: "named", chunkFileNames: "chunks/[name].js" },
});
for (const chunk of output) {
  if (!chunk.isEntry) continue;
  if (chunk.name in bins) chmodSync(`dist/node/${chunk.fileName}`, 0o755);
  else {
    const names = chunk.exports.filter((name) => name !== "default");
    writeFileSync(
      `dist/node/${chunk.name}.mjs`,
      `import api from "./${basename(chunk.fileName)}";\nexport const { ${names.join(", ")} } = api;\nexport default api.default ?? api;\n`,
    );
  }
}
await build({
  input: library,
  external,
  output: { dir: "dist/esm", format: "esm", chunkFileNames: "chunks/[name].js" },
});
