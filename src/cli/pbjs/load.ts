import { statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { TagwireError } from "../../errors.js";
import { common, parse, Root } from "../../index.js";
import type { INamespace } from "../../reflect/json.js";
import type { ReflectionObject } from "../../reflect/object.js";
import { decodeSource, decodeUnicodeSource, parseJsonFile } from "../../syntax/decode-source.js";
import { usageError } from "../errors.js";
import { readWholeFile } from "../input.js";
import { descendants, outermost } from "./definitions.js";
import type { Flags } from "./flags.js";
import { packageFolder } from "./installation.js";
import { keepOnly } from "./prune.js";
import { splitByFile, Unit } from "./units.js";

const STANDARD_INPUT = "standard input";

export const readText = (file: string): string => decodeUnicodeSource(readWholeFile(file), file);
const readJson = (file: string): unknown => parseJsonFile(readWholeFile(file), file);

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;

/** One spelling for each file, so that none is read twice. */
const pathFrom = (folder: string, file: string): string => relative(folder, file).replaceAll(sep, "/");

function locate(origin: string, target: string, flags: Flags): string {
  const name = target.replaceAll("\\", "/");
  const shipped = name.startsWith("google/api/") ? packageFolder() : undefined;
  const folders = [dirname(origin), ...flags.path.map((path) => path.replaceAll("\\", "/")), shipped ?? []].flat();
  const found = folders.map((folder) => resolve(folder, name)).find(isFile);
  if (found) return pathFrom(".", found);
  if (name.startsWith("google/protobuf/")) return name;
  const hint = origin ? `, which ${origin} imports; name its folder with --path` : "";
  throw new TagwireError("file-not-found", `cannot find ${target}${hint}`);
}

/** Loads the schema, prunes it, and divides it among the outputs. */
export function loadUnits(files: string[], input: Uint8Array | string | undefined, flags: Flags): Unit[] {
  const root = new Root();
  const options = { keepCase: flags.keepCase, alternateCommentMode: flags.altComment };
  root.resolvePath = (origin, target) => locate(origin, target, flags);
  const named = files.map((file) => locate("", file, flags));
  const text = decodeSource(input ?? "", STANDARD_INPUT);
  let imports: string[] = [];
  if (isJson(text)) {
    const { options, nested } = parseJsonFile(text, STANDARD_INPUT) as INamespace;
    (root.setOptions(options ?? {}) as Root).addJSON(nested);
  } else if (text) imports = parse(text, root, options).imports ?? [];
  for (const object of descendants(root)) object.filename = STANDARD_INPUT;
  root.loadSync([...named, ...imports], options);

  if (flags.sparse || !flags.bundle) nameDescriptorFiles(root);
  if (flags.sparse) {
    const wanted = new Set([...named, STANDARD_INPUT]);
    keepOnly(
      root,
      descendants(root).filter((object) => wanted.has(outermost(object).filename ?? "")),
    );
  }
  if (flags.filter) keepOnly(root, listedIn(flags.filter, root));
  if (flags.bundle) return [new Unit(root)];
  if (input !== undefined) throw usageError("--no-bundle names its outputs after files: it cannot read standard input");
  const nameOf = importNames(root.files, flags.path);
  return splitByFile(root, (definition) => nameOf(definition.filename as string), named.map(nameOf));
}

const isJson = (text: string): boolean => /^\s*\{/.test(text);

/** What comes from a JSON descriptor has no `filename` yet. */
function nameDescriptorFiles(root: Root): void {
  const claim = (scope: ReflectionObject | null, { nested = {} }: INamespace, file: string): void => {
    for (const [name, json] of Object.entries(nested)) {
      const object = (scope as Root).get(name);
      if (object && ["fields", "values", "methods", "id"].some((key) => key in json)) object.filename = file;
      else if (object) claim(object, json as INamespace, file);
    }
  };
  for (const file of root.files) {
    const json = common.get(file) ?? (file.endsWith(".json") ? (readJson(file) as INamespace) : undefined);
    if (json) claim(root, json, file);
  }
}

function listedIn(file: string, root: Root): ReflectionObject[] {
  const { messageNames } = (readJson(file) ?? {}) as { messageNames?: unknown };
  if (!Array.isArray(messageNames)) throw usageError(`${file} must hold {"messageNames": ["pkg.Message"]}`);
  return messageNames.flatMap((name) => {
    const object = root.lookup(`.${name}`.replace("..", "."));
    if (!object) throw new TagwireError("not-found", `${file} lists ${name}, which the schema does not define`);
    return [object, ...descendants(object)];
  });
}

/** Names a file from the first `--path` that holds it, else from the working folder, else from a folder above that. */
function importNames(files: string[], paths: string[]): (file: string) => string {
  const holds = (folder: string, file: string) =>
    !/^\.\.\//.test(pathFrom(folder, file)) && !isAbsolute(pathFrom(folder, file));
  const shipped = join(packageFolder() ?? ".", "google");
  const known = (file: string): string | undefined => {
    if (holds(shipped, file)) return pathFrom(dirname(shipped), file);
    const folder = [...paths, "."].find((path) => holds(path, file));
    return folder === undefined ? undefined : pathFrom(folder, file);
  };
  const outside = files.filter((file) => known(file) === undefined);
  let base = resolve(dirname(outside[0] ?? "."));
  while (base !== dirname(base) && !outside.every((file) => holds(base, file))) base = dirname(base);
  return (file) => known(file) ?? pathFrom(base, file);
}
