import { existsSync } from "node:fs";
import { globSync } from "tinyglobby";
import { TagwireError } from "../../errors.js";
import { isObject } from "../../plan/fields.js";
import { decodeSource } from "../../syntax/decode-source.js";
import { readWholeFile } from "../input.js";
import { parseLooseJson } from "./loose-json.js";

/** One entry of a `protos.json`. */
export type Source = ({ local: string } | { git: string; branch: string }) & {
  /** Import roots below the source's folder, each with the files and folders to take from it. */
  paths: [root: string, items: string[]][];
  /** Where it was declared, for errors. */
  place: string;
};

export const configError = (place: string, reason: string): TagwireError =>
  new TagwireError("invalid-config", `${place}: ${reason}`);

/** The sources in `files`, or in the working directory's own config, then with `node` those of dependencies. */
export function readSources(files: readonly string[], node: boolean): Source[] {
  const own = files.length ? files : ["protos.json", "proto.json"].filter((file) => existsSync(file)).slice(0, 1);
  const sources = own.flatMap((file) => sourcesIn(readText(file), file));
  for (const file of node ? globSync("node_modules/**/protos.json").sort() : []) {
    if (file.includes("/test/")) continue;
    const text = readText(file);
    // Many packages ship a protobuf.js schema under this name.
    if (!/^\s*\{/.test(text)) sources.push(...sourcesIn(text, file));
  }
  return sources;
}

const readText = (file: string): string => decodeSource(readWholeFile(file), file);

function sourcesIn(text: string, file: string): Source[] {
  const entries = parseLooseJson(text, file);
  if (!Array.isArray(entries)) throw configError(file, 'expected an array, such as [{ "local": "schemas" }]');
  return entries.map((entry, index) => sourceOf(entry, `${file}, entry ${index + 1}`));
}

function sourceOf(entry: unknown, place: string): Source {
  const text = (value: unknown, what: string): string => {
    if (typeof value !== "string" || /\p{Cc}/u.test(value)) throw configError(place, `${what} must be a line of text`);
    return value;
  };
  const path = (value: unknown, what: string) => text(value, what).replaceAll("\\", "/");

  const { local, git, nexus, branch, paths: roots = { "/": ["/"] } } = isObject(entry) ? entry : ({} as never);
  if (nexus !== undefined) {
    throw new TagwireError("not-supported", `${place}: Nexus sources are not supported; unpack it and use "local"`);
  }
  if ((local === undefined) === (git === undefined)) throw configError(place, 'expected either "local" or "git"');
  if (!isObject(roots) || Array.isArray(roots)) throw configError(place, '"paths" must be like { "src": ["/"] }');
  const paths = Object.entries(roots).map(([root, items]): [string, string[]] => [
    path(root, "an import root"),
    [items].flat().map((item) => path(item, `each path in "${root}"`)),
  ]);
  if (git !== undefined) return { git: text(git, '"git"'), branch: text(branch ?? "master", '"branch"'), paths, place };
  return { local: expandVariables(path(local, '"local"'), place), paths, place };
}

function expandVariables(path: string, place: string): string {
  return path.replace(/\$(?:(\w+)|\{(\w+)\})/g, (_, bare, braced) => {
    const value = process.env[bare ?? braced];
    if (typeof value !== "string") throw configError(place, `the environment has no ${bare ?? braced}`);
    return value;
  });
}
