// One set of declarations, in dist/types, so that a class is the same type through `import` and `require`.
import { execFile } from "node:child_process";
import { basename } from "node:path";
import { promisify } from "node:util";
import { entries } from "../entries.mjs";
import { specifier, write } from "./shared.mjs";

const TSC = ["node_modules/typescript/bin/tsc", "--declaration", "--emitDeclarationOnly", "--noCheck"];

export async function buildDeclarations(exportsByEntry) {
  await promisify(execFile)(process.execPath, [...TSC, "--outDir", "dist/types"]).catch((error) => {
    throw new Error(`tsc failed:\n${error.stdout}`);
  });
  for (const [name, exports] of Object.entries(exportsByEntry)) {
    const { commonJs, module } = entryDeclarations(name, exports);
    write(`dist/node/${name}.d.ts`, commonJs);
    write(`dist/node/${name}.d.mts`, module);
  }
}

function entryDeclarations(name, exports) {
  // protobuf.js declares everything for each of its three builds, and programs rely on that for types.
  const isProtobuf = ["index", "light", "minimal"].includes(name);
  const source = entries[isProtobuf ? "index" : name].replace(/^src(.*)\.ts$/, "dist/types$1.js");
  const types = specifier(`dist/node/${name}`, source);
  const sibling = `./${basename(name)}.js`;
  if (exports.join() === "default") {
    return {
      commonJs: `import api from "${types}";\nexport = api;\n`,
      module: `import api = require("${sibling}");\nexport default api;\n`,
    };
  }
  const asDefault = exports.includes("default") ? `export * as default from "${sibling}";\n` : "";
  return {
    commonJs: `export * from "${types}";\n${isProtobuf ? "export as namespace protobuf;\n" : ""}`,
    module: `export * from "${sibling}";\n${asDefault}`,
  };
}
