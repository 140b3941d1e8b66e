import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";

/** Whether an import names a package or a Node module. The helpers for older syntax are bundled. */
export const isExternal = (id) => !/^[./\0]|^src\/|^@oxc-project\/|^[A-Za-z]:/.test(id);

/** The newest syntax that webpack 4, browserify and game engines parse. */
export const OLD_SYNTAX = "es2019";

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

export const writeJson = (path, value) => write(path, `${JSON.stringify(value, null, 2)}\n`);

/** How the file `from` imports the file `to`. */
export const specifier = (from, to) => posix.relative(posix.dirname(from), to).replace(/^(?!\.)/, "./");

/** The text of descriptor.proto and its like. Browsers go without it, and load such files as they load any other. */
export const NODE_ONLY = "reflect/load/builtin-files";
