import { compile } from "../compiler/api.js";
import { readFromDisk } from "../compiler/disk.js";
import { cleanPath, SourceTree } from "../compiler/source-tree.js";
import { closest } from "../compiler/suggest.js";
import { readDescriptorSet } from "../descriptor/read.js";
import { TagwireError } from "../errors.js";
import "../index.js";
import { Namespace } from "../reflect/namespace.js";
import { Root } from "../reflect/root.js";
import { Type } from "../reflect/type.js";
import { usageError } from "./errors.js";
import type { SchemaFlags, TypeFlags } from "./schema-flags.js";
import { compileOptions } from "./sources.js";

/** The schema that `--proto`, `-I`, `--descriptor_set_in` and `--lenient` describe. Warnings are left to `check`. */
export function loadSchema(flags: SchemaFlags): Root {
  const { proto = [] } = flags;
  if (proto.length === 0 && !flags.descriptor_set_in)
    throw usageError("no schema: give --proto or --descriptor_set_in");
  if (flags.lenient) return loadLeniently(proto, flags.proto_path);
  const { includePaths, descriptorSets = [] } = compileOptions(flags);
  const sets = [...descriptorSets];
  const files = proto.flatMap((path) => {
    const set = asDescriptorSet(path);
    if (set) sets.push(set.bytes);
    return set?.names ?? path;
  });
  return compile(files, { includePaths, descriptorSets: sets });
}

/** Descriptor sets go by many endings, so any file that is not a .proto is tried as one. */
function asDescriptorSet(path: string): { bytes: Uint8Array; names: string[] } | undefined {
  const bytes = path.endsWith(".proto") ? undefined : readFromDisk(cleanPath(path));
  if (!bytes) return undefined;
  try {
    const names = readDescriptorSet(bytes).map(({ name }) => name);
    return names.length > 0 ? { bytes, names } : undefined;
  } catch (error) {
    if (!/\.(?:pb|binpb|bin|desc|protoset|fds)$/.test(path)) return undefined;
    throw new TagwireError("invalid-descriptor", `${path}: ${(error as Error).message}`, { cause: error });
  }
}

/** Reads as protobuf.js does, but looks in the include paths first. Messages still follow protoc's rules. */
function loadLeniently(files: string[], includePaths: string[] | undefined): Root {
  const tree = new SourceTree(includePaths, readFromDisk);
  const root = new Root();
  const besideImporter = root.resolvePath.bind(root);
  root.$defaults = { strict: true, longs: "bigint" };
  root.resolvePath = (origin, target) => {
    const isOnDisk = !origin && readFromDisk(cleanPath(target));
    const included = isOnDisk ? undefined : tree.open(cleanPath(target));
    return besideImporter(included ? "" : origin, included?.path ?? target);
  };
  return root.loadSync(files);
}

/** `root` and every package, message and service in it, outermost first. */
export function namespacesIn(root: Namespace): Namespace[] {
  const namespaces = [root];
  for (const { nestedArray } of namespaces) {
    for (const nested of nestedArray) if (nested instanceof Namespace) namespaces.push(nested);
  }
  return namespaces;
}

/** The message that `--type` names: by its full name, or by any ending of that which only one message has. */
export function loadType(flags: TypeFlags): Type {
  const types = new Map<string, Type>();
  for (const scope of namespacesIn(loadSchema(flags)))
    if (scope instanceof Type) types.set(scope.fullName.slice(1), scope);
  const names = [...types.keys()];
  const wanted = flags.type?.replace(/^\./, "");
  if (wanted === undefined) throw usageError(`no message type: give --type${choices(names)}`);
  const matches = types.has(wanted) ? [wanted] : names.filter((name) => name.endsWith(`.${wanted}`));
  if (matches.length === 1) return types.get(matches[0]) as Type;
  if (matches.length > 1) throw usageError(`several messages are named "${wanted}"${choices(matches)}`);
  const lastPart = (name: string) => name.slice(name.lastIndexOf(".") + 1);
  const shortNames = names.map(lastPart);
  const meant =
    closest(wanted, names) ?? names[shortNames.indexOf(closest(lastPart(wanted), shortNames) ?? lastPart(wanted))];
  const advice = meant ? `; did you mean "${meant}"?` : choices(names);
  throw new TagwireError("unknown-type", `the schema has no message "${wanted}"${advice}`);
}

function choices(names: string[]): string {
  const own = names.filter((name) => !name.startsWith("google.protobuf."));
  const shown = own.length > 0 ? own : names;
  return shown.length > 0 ? `; choose from ${shown.slice(0, 10).join(", ")}${shown.length > 10 ? ", ..." : ""}` : "";
}
