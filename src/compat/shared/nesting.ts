import { TagwireError } from "../../errors.js";
import { settings } from "../../wire/settings.js";

let depth = 0;

/** Runs one level of a recursive walk over `what`, so that a cycle ends in an error rather than a stack overflow. */
export function nested<Result>(what: string, walk: () => Result): Result {
  if (depth > settings.recursionLimit) {
    throw new TagwireError("too-deep", `${what} is nested more than ${settings.recursionLimit} levels deep`);
  }
  depth++;
  try {
    return walk();
  } finally {
    depth--;
  }
}
