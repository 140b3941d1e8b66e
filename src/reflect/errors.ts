import { TagwireError } from "../errors.js";

// The wording of these errors is protobuf.js's, because programs match on it.

type SchemaFault =
  | "duplicate-name"
  | "duplicate-number"
  | "reserved"
  | "not-found"
  | "not-a-member"
  | "invalid-path"
  | "invalid-descriptor"
  | "invalid-key-type"
  | "unknown-edition"
  | "unresolved-extension"
  | "too-deep";

export function fail(code: SchemaFault, message: string): never {
  throw new TagwireError(code, message);
}

/** Refuses an argument of the wrong kind, as a `TypeError`. */
export function demand(condition: unknown, message: string): asserts condition {
  if (!condition) throw new TypeError(message);
}

export function checkDepth(depth: number, limit: number): void {
  if (depth > limit) fail("too-deep", "max depth exceeded");
}
