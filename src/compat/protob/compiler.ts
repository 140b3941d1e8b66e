import { TagwireError } from "../../errors.js";
import { platform } from "../../reflect/load/files.js";
import { parseJsonFile } from "../../syntax/decode-source.js";
import { Protob } from "./protob.js";
import type { Registry } from "./registry.js";

type FileSystem = NonNullable<typeof platform.fs>;

export const Compiler = {
  /** Adds bundles to the registry, and returns it. Each path is a .json file, or a folder to search for them. */
  compile(...paths: (string | readonly string[])[]): Registry {
    const { fs } = platform;
    if (!fs) throw new TagwireError("not-supported", "there is no file system: pass a bundle to registry.register");
    const files = paths.flat().flatMap((path) => bundlesAt(fs, path));
    Protob.registry.register(files.flatMap((file) => readBundle(fs, file)));
    return Protob.registry;
  },
};

function bundlesAt(fs: FileSystem, path: string): string[] {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats || path.includes(".json") ? [path] : [];
  const names = fs.readdirSync(path, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".json") && !/(^|[\\/])\./.test(name))
    .sort()
    .map((name) => `${path}/${name}`)
    .filter((file) => fs.statSync(file).isFile());
}

function readBundle(fs: FileSystem, file: string): object[] {
  const bundle = parseJsonFile(fs.readFileSync(file), file);
  if (!Array.isArray(bundle))
    throw new TagwireError("invalid-bundle", `${file} is not a bundle: it must hold an array`);
  return bundle;
}
