import { Root } from "../root.js";
import type { LoadCallback } from "./loader.js";

/** Loads .proto files or JSON descriptors, and what they import, into `root` or a new one. */
export function load(filename: string | string[], root: Root, callback: LoadCallback): void;
export function load(filename: string | string[], callback: LoadCallback): void;
export function load(filename: string | string[], root?: Root): Promise<Root>;
export function load(filename: string | string[], root?: Root | LoadCallback, callback?: LoadCallback): unknown {
  if (typeof root === "function") return new Root().load(filename, root);
  return (root ?? new Root()).load(filename, callback as LoadCallback);
}

/** As `load`. It needs a file system, `jsb.fileUtils` or the `readFile` hook. */
export function loadSync(filename: string | string[], root?: Root): Root {
  return (root ?? new Root()).loadSync(filename);
}
