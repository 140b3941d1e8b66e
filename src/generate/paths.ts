import { TagwireError } from "../errors.js";

/** The files whose types `tagwire/wkt` exports. */
export const WELL_KNOWN_FILES: readonly string[] = [
  "any",
  "api",
  "descriptor",
  "duration",
  "empty",
  "field_mask",
  "source_context",
  "struct",
  "timestamp",
  "type",
  "wrappers",
].map((name) => `google/protobuf/${name}.proto`);

/** `a/b_pb` for `a/b.proto`. Throws for a name that would lead out of the output folder. */
export function modulePath(file: string): string {
  if (/\\|\0|^[a-z]:/i.test(file) || file.split("/").some((part) => /^\.{0,2}$/.test(part))) {
    throw new TagwireError(
      "invalid-path",
      `cannot generate ${JSON.stringify(file)}: its name is not a plain relative path`,
    );
  }
  return `${file.replace(/\.proto$/, "")}_pb`;
}

/** How the module of one file names the module of another, without the extension. */
export function relativeModule(fromFile: string, toFile: string): string {
  const from = fromFile.split("/").slice(0, -1);
  const to = modulePath(toFile).split("/");
  let shared = 0;
  while (shared < from.length && shared < to.length - 1 && from[shared] === to[shared]) shared++;
  return ("../".repeat(from.length - shared) || "./") + to.slice(shared).join("/");
}
