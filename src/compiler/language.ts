import type { Definition, Package } from "../descriptor/model.js";
import type { ScalarType } from "../plan/plan.js";

export const MAX_INT32 = 2 ** 31 - 1;

const SCALAR_NAMES =
  "double float int32 int64 uint32 uint64 sint32 sint64 fixed32 fixed64 sfixed32 sfixed64 bool string bytes";

export const SCALAR_TYPES = new Map(SCALAR_NAMES.split(" ").map((name) => [name, name as ScalarType]));

/** The unstable edition renames the integer types: there `int32` has a fixed width. */
export const UNSTABLE_SCALAR_TYPES = new Map<string, ScalarType>([
  ...[...SCALAR_TYPES].filter(([name]) => !/\d/.test(name)),
  ...Object.entries({ int: "sfixed", uint: "fixed", varint: "int", uvarint: "uint", zigzag: "sint" }).flatMap(
    ([keyword, type]) => [32, 64].map((bits) => [keyword + bits, (type + bits) as ScalarType] as const),
  ),
]);

export const isIdentifier = (name: string): boolean => /^[a-z_]\w*$/i.test(name);

/** How messages speak of each kind of name. */
export const NOUNS: Record<(Package | Definition)["kind"], string> = {
  package: "a package",
  message: "a message",
  field: "a field",
  oneof: "a oneof",
  enum: "an enum",
  value: "an enum value",
  service: "a service",
  method: "a method",
};
