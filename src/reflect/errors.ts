import { TagwireError } from "../errors.js";
import { isObject } from "../plan/fields.js";
import { asNative } from "../wire/native-errors.js";

// The wording of these errors is protobuf.js's, because programs match on it.

type SchemaFault =
  | "duplicate-name"
  | "duplicate-number"
  | "reserved"
  | "not-found"
  | "not-supported"
  | "not-a-member"
  | "invalid-path"
  | "invalid-descriptor"
  | "invalid-key-type"
  | "invalid-number"
  | "unknown-edition"
  | "unresolved-extension"
  | "unexpected-token"
  | "invalid-encoding"
  | "too-large"
  | "too-deep";

export function fail(code: SchemaFault, message: string): never {
  throw new TagwireError(code, message);
}

/** Refuses an argument of the wrong kind, as a `TypeError`. */
export function demand(condition: unknown, message: string): asserts condition {
  if (!condition) throw asNative(new TagwireError("invalid-argument", message), TypeError);
}

/** Refuses a JSON descriptor, or a table in one, that is not an object. */
export function checkJSON<Json>(json: Json, name: string): Json {
  if (!isObject(json)) demand(false, `the JSON descriptor of '${name}' must be an object`);
  return json;
}

export function checkDepth(depth: number, limit: number): void {
  if (depth > limit) fail("too-deep", "max depth exceeded");
}
