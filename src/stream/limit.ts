import { TagwireError } from "../errors.js";

export const DEFAULT_MAX_MESSAGE_SIZE = 64 * 1024 * 1024;

/** Reads a limit from options. `NaN` or a string would quietly switch it off, so they are refused. */
export function limitOf<Name extends string>(
  options: { [Key in Name]?: number },
  name: Name,
  fallback: number,
): number {
  const limit = options[name] ?? fallback;
  if (typeof limit === "number" && limit >= 0) return limit;
  throw new TagwireError("invalid-option", `${name} must be a number that is not negative, got ${String(limit)}`);
}
