import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { globSync } from "tinyglobby";
import { printWarning } from "../main.js";
import { printable } from "../terminal.js";
import { configError, readSources, type Source } from "./config.js";
import { cloneName, fetchSource, type GitSource, shownAddress } from "./git.js";

export const DEFAULT_CACHE = "./.proto_cache";

export interface ResolvedSources {
  includePaths: string[];
  /** The chosen files, as the compiler takes them. */
  inputs: string[];
  /** Their paths on disk. */
  paths: string[];
  /** The folders of the git sources. */
  clones: string[];
}

export const report = (line: string): void => void process.stderr.write(`${printable(line)}\n`);

/** Reads `protos.json` files, fetches their git sources, and finds the schemas that they choose. */
export function resolveSources(configs: readonly string[], cache = DEFAULT_CACHE, node = true): ResolvedSources {
  const sources = readSources(configs, node);
  const clones = fetchAll(
    sources.filter((source) => "git" in source),
    cache,
  );
  const includePaths = new Set<string>();
  const files = new Map<string, string>();
  const chosen = new Set<string>();
  for (const source of sources) {
    const folder = "git" in source ? (clones.get(source.git) as string) : source.local;
    for (const [name, items] of source.paths) {
      const root = confined(source, folder, join(folder, name));
      if (!existsSync(root)) printWarning("protob", `${source.place}: there is no folder ${root}`);
      else includePaths.add(root);
      for (const path of items.flatMap((item) => schemasAt(source, folder, root, item))) {
        if (chosen.has(resolve(path))) continue;
        chosen.add(resolve(path));
        addFile(files, relative(root, path).replaceAll(sep, "/"), path);
      }
    }
  }
  // An import name is exact where roots are nested, but the compiler tries it as a path first.
  const inputs = Array.from(files, ([name, path]) => (existsSync(name) ? path : name));
  return { includePaths: [...includePaths], inputs, paths: [...files.values()], clones: [...clones.values()] };
}

/** Returns each address's folder. Of several entries for one address, the first decides the branch. */
function fetchAll(sources: GitSource[], cache: string): Map<string, string> {
  const folders = new Map<string, string>();
  const taken = new Set<string>();
  // Every entry is checked before git runs at all.
  for (const [source, name] of sources.map((source) => [source, cloneName(source)] as const)) {
    if (folders.has(source.git)) continue;
    // Two hosts may each have a repository of one name.
    const suffix = taken.has(name.toLowerCase())
      ? `-${createHash("sha256").update(source.git).digest("hex").slice(0, 8)}`
      : "";
    const folder = join(cache, name + suffix);
    taken.add(name.toLowerCase());
    folders.set(source.git, folder);
    if (!process.env.PROTOB_NO_FETCH) {
      report(`Fetching ${shownAddress(source.git)} (${source.branch})`);
      fetchSource(source, folder);
    } else if (!existsSync(folder))
      throw configError(source.place, `PROTOB_NO_FETCH is set, but there is no ${folder}`);
  }
  return folders;
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Refuses a path that leads out of a clone, by `..` or by a link. */
function confined(source: Source, folder: string, path: string): string {
  if ("local" in source) return path;
  if (isWithin(folder, path) && (!existsSync(path) || isWithin(realpathSync(folder), realpathSync(path)))) return path;
  throw configError(source.place, `${path} lies outside the repository`);
}

function schemasAt(source: Source, folder: string, root: string, item: string): string[] {
  const path = confined(source, folder, join(root, item));
  if (!isWithin(root, path)) throw configError(source.place, `"${item}" lies outside its import root`);
  if (!item.endsWith(".proto")) return schemasBelow(path).map((file) => confined(source, folder, file));
  if (!existsSync(path)) throw configError(source.place, `there is no file ${path}`);
  return [path];
}

export function schemasBelow(folder: string, followSymbolicLinks = true): string[] {
  return globSync("**/*.proto", { cwd: folder, followSymbolicLinks })
    .sort()
    .map((name) => join(folder, name));
}

function addFile(files: Map<string, string>, name: string, path: string): void {
  const first = files.get(name);
  if (!first) files.set(name, path);
  else if (!readFileSync(first).equals(readFileSync(path)))
    printWarning("protob", `${first} hides ${path}, which differs`);
}
