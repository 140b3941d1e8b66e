import type { LongLike } from "../wire/settings.js";

export type { default as Long } from "long";

/** What a 64-bit field can be set from: a bigint, a safe integer, a decimal string or a `Long`. */
export type LongInit = bigint | number | string | LongLike;

/** A number that an open enum does not declare, as a newer schema may send. A literal needs a cast to be one. */
export type UnknownEnumValue = number & { readonly $unknown: true };

/** Allows at most one of a oneof's members, unless the object is a message, which says under `Name` which is set. */
export type OneOf<Name extends string, Members extends string> =
  | { [Kept in Members]: { [Other in Exclude<Members, Kept>]?: null | undefined } }[Members]
  | { [Selector in Name]: Members | undefined };
