// Node gets one CommonJS implementation behind thin ES module wrappers, so that `import` and `require` share every
// class and setting.
import { chmodSync } from "node:fs";
import { basename, resolve } from "node:path";
import { build } from "rolldown";
import { commands, entries } from "../entries.mjs";
import { isExternal, OLD_SYNTAX, write, writeJson } from "./shared.mjs";

// An entry's default export is what `require` returns. A namespace is copied, so that members can be assigned.
const DEFAULT_AS_MODULE = `
const main = exports.default;
module.exports = main[Symbol.toStringTag] === "Module" ? { ...main } : main;
if (!("default" in module.exports)) Object.defineProperty(module.exports, "default", { value: module.exports });`;

// As in protobuf.js, the three builds are one object, which each adds to, and an extension enters itself there.
const EXTENDS = { light: "minimal", index: "light" };

function footer({ isEntry, name, exports }) {
  if (!isEntry || !exports.includes("default")) return "";
  const lines = [DEFAULT_AS_MODULE];
  if (name in EXTENDS) lines.push(`module.exports = Object.assign(require("./${EXTENDS[name]}.js"), module.exports);`);
  if (name.startsWith("ext/")) lines.push(`require("../light.js").${basename(name)} = module.exports;`);
  return lines.join("\n");
}

// The bundler reads each import through a getter at every use, which makes the codec far slower. Our chunks form no
// cycles and export no variables, so an import can be read once into a constant, which V8 folds away.
const importsAsConstants = {
  name: "imports-as-constants",
  renderChunk(code) {
    for (const [statement, chunk, path] of code.matchAll(/^const (require_[\w$]+) = (require\("\.[^"]+"\));$/gm)) {
      const names = new Set();
      code = code.replace(new RegExp(`(?<![\\w$])${chunk.replaceAll("$", "\\$")}\\.([\\w$]+)`, "g"), (_, name) => {
        names.add(name);
        return `$${chunk.slice("require_".length)}$${name}`;
      });
      const bindings = [...names].map((name) => `${name}: $${chunk.slice("require_".length)}$${name}`);
      code = code.replace(statement, () => `const ${chunk} = ${path}, { ${bindings.join(", ")} } = ${chunk};`);
    }
    return code;
  },
};

/** One character beyond ASCII makes Node read and scan a whole file far more slowly. */
const asciiOnly = {
  name: "ascii-only",
  generateBundle(_, bundle) {
    for (const chunk of Object.values(bundle)) {
      chunk.code = chunk.code.replace(
        /[\x80-\uffff]/g,
        (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
      );
    }
  },
};

/** Each file costs time at start-up, so what these entries need is gathered, each adding to those before it. */
const TIERS = ["minimal", "light", "index"];

function gatherByTier() {
  let tiers;
  return (id, context) => {
    if (!tiers) {
      tiers = new Map();
      for (const tier of TIERS) {
        const reached = new Set([resolve(entries[tier])]);
        for (const module of reached) {
          for (const imported of context.getModuleInfo(module)?.importedIds ?? []) {
            if (!reached.has(imported) && !tiers.has(imported)) tiers.set(imported, tier);
            reached.add(imported);
          }
        }
      }
    }
    const tier = id.startsWith("\0") ? "minimal" : tiers.get(id);
    if (!tier || tier === "minimal") return tier;
    // Generated modules and the formats need the engine without the reflection tree.
    const isTree = /[\\/]src[\\/]reflect[\\/]/.test(id);
    return tier === "light" ? (isTree ? "light" : "engine") : isTree ? "full" : "syntax";
  };
}

/** Writes dist/node, and returns the names that each entry exports. */
export async function buildNode() {
  const bins = Object.entries(commands).map(([name, source]) => [`bin/${name}`, source]);
  writeJson("dist/package.json", { type: "commonjs" });
  const { output } = await build({
    input: { ...entries, ...Object.fromEntries(bins) },
    external: isExternal,
    platform: "node",
    plugins: [importsAsConstants, asciiOnly],
    preserveEntrySignatures: "allow-extension",
    // Shared code would otherwise be merged into entries, which would then export it to users too.
    experimental: { chunkOptimization: false },
    transform: { target: OLD_SYNTAX },
    checks: { toleratedTransform: false },
    output: {
      codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: gatherByTier(), debugName: "tiers" }] },
      dir: "dist/node",
      format: "cjs",
      exports: "named",
      strict: true,
      comments: { jsdoc: false },
      dynamicImportInCjs: false,
      chunkFileNames: "internal/[name].js",
      footer,
    },
  });
  const exportsByEntry = {};
  for (const { isEntry, name, fileName, exports } of output) {
    if (!isEntry) continue;
    if (name in entries) write(`dist/node/${name}.mjs`, wrapper(fileName, (exportsByEntry[name] = exports)));
    else chmodSync(`dist/node/${fileName}`, 0o755);
  }
  return exportsByEntry;
}

function wrapper(fileName, exports) {
  const names = exports.filter((name) => name !== "default");
  return [
    `import api from "./${basename(fileName)}";`,
    ...(names.length ? [`export const { ${names.join(", ")} } = api;`] : []),
    ...(exports.includes("default") ? ["export default api;"] : []),
    "",
  ].join("\n");
}
