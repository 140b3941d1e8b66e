import { TagwireError } from "../errors.js";

/** Explains a failure to load an optional peer dependency, if that is because it is not installed. */
export function explainMissingPeer(name: string, cause: unknown): unknown {
  if (!String((cause as { code?: unknown })?.code).endsWith("MODULE_NOT_FOUND")) return cause;
  return new TagwireError("missing-dependency", `this transport needs ${name}: run "npm install ${name}"`, { cause });
}
