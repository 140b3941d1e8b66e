import { util } from "../minimal/util.js";
import { isObject, isUnsigned } from "../plan/fields.js";
import type { LongForm } from "../plan/plan.js";
import { fromBase64 } from "../wire/base64.js";
import { halves, join64, splitCoerced } from "../wire/int64.js";
import { useLong } from "../wire/long.js";
import { encodeUtf8 } from "../wire/utf8.js";
import { Enum } from "./enum.js";
import { fail } from "./errors.js";
import type { Field } from "./field.js";
import { type Options, own } from "./tables.js";
import { types } from "./types.js";

/** Whose rules a tree's messages follow. */
export interface Defaults {
  /** protoc's rather than protobuf.js's: see `MessagePlan#strict`. */
  strict: boolean;
  longs: LongForm;
}

export const PROTOBUF_JS_DEFAULTS: Defaults = { strict: false, longs: "long" };

export function longFormOf(field: Field): LongForm {
  const { strict, longs } = field.root.$defaults ?? PROTOBUF_JS_DEFAULTS;
  const jstype = strict && field.getOption("jstype");
  return jstype === "JS_STRING" ? "string" : jstype === "JS_NUMBER" ? "number" : longs;
}

/** The declared default or the zero value, in decoded form. */
export function typeDefaultOf(field: Field): unknown {
  const declaration = field.declaringField ?? field;
  const { resolvedType } = field;
  let declared = declaration.$default ?? declaration.getOption("default");
  if (isObject(declared) && !standsForScalar(field, declared)) {
    // Decorators give lists and messages such defaults, which nothing reads.
    const isUnused = field.repeated || field.map || (resolvedType && !(resolvedType instanceof Enum));
    declared = isUnused ? undefined : fail("invalid-descriptor", `illegal default value for ${field}`);
  }
  if (resolvedType instanceof Enum) {
    const { values } = resolvedType;
    return typeof declared === "string"
      ? own(values, declared)
      : (declared ?? (resolvedType.$firstValue ??= Object.values(values)[0]));
  }
  if (resolvedType) return null;
  if (field.long) {
    useLong();
    splitCoerced(declared ?? 0);
    return Object.freeze(join64[longFormOf(declaration)](halves.low, halves.high, isUnsigned(field.type as "int64")));
  }
  if (declared == null) return field.getOption("proto3_optional") ? null : types.defaults[field.type as "int32"];
  return field.bytes && !isObject(declared) ? bytesOf(`${declared}`) : declared;
}

/** Of all objects, only bytes and a `Long` stand for a scalar. */
function standsForScalar(field: Field, value: Options): boolean {
  if (field.long) return typeof value.low === "number" && typeof value.high === "number";
  return field.bytes && (ArrayBuffer.isView(value) || (Array.isArray(value) && !value.some(isObject)));
}

/** JSON descriptors hold bytes as base64, or as text where they came from a .proto file. */
function bytesOf(text: string): Uint8Array {
  const bytes = util.base64.test(text) ? fromBase64(text) : encodeUtf8(text);
  return util.newBuffer([...bytes]);
}
