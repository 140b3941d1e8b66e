import Long from "long";
import { isLongType, isUnsigned, MAX_FIELD_NUMBER, wireTypeOf } from "../../plan/fields.js";
import type { ValueType } from "../../plan/plan.js";
import { WIRE_TYPES } from "../shared/wire-types.js";

export type TypeName = ValueType | "group";

export interface TypeInfo {
  name: TypeName;
  wireType: number;
  defaultValue: unknown;
}

export const ID_MIN = 1;
export const ID_MAX = MAX_FIELD_NUMBER;

const KEY_TYPE_NAMES =
  "int32 sint32 sfixed32 uint32 fixed32 int64 sint64 sfixed64 uint64 fixed64 bool string bytes".split(" ");

function describe(name: TypeName): TypeInfo {
  if (name === "group") return { name, wireType: WIRE_TYPES.STARTGROUP, defaultValue: null };
  return { name, wireType: wireTypeOf(name), defaultValue: zeroOf(name) };
}

function zeroOf(type: ValueType): unknown {
  if (isLongType(type)) return isUnsigned(type) ? Long.UZERO : Long.ZERO;
  if (type === "bytes" || type === "message") return null;
  return type === "string" ? "" : type === "bool" ? false : 0;
}

export const TYPES = {} as Record<TypeName, TypeInfo>;
for (const name of [...KEY_TYPE_NAMES, "double", "float", "enum", "message", "group"] as TypeName[]) {
  TYPES[name] = describe(name);
}

export const MAP_KEY_TYPES: TypeInfo[] = KEY_TYPE_NAMES.map((name) => TYPES[name as TypeName]);

/** The scalar type of that name. `enum`, `message` and `group` are not names that a schema can use for one. */
export function scalarType(name: string): TypeInfo | undefined {
  return KEY_TYPE_NAMES.includes(name) || name === "double" || name === "float" ? TYPES[name as TypeName] : undefined;
}

/** Patterns of the schema language. */
export const Lang = {
  RULE: /^(?:required|optional|repeated|map)$/,
  TYPE: /^(?:double|float|[us]?int(?:32|64)|s?fixed(?:32|64)|bool|string|bytes)$/,
  NAME: /^[a-zA-Z_]\w*$/,
  TYPEREF: /^\.?[a-zA-Z_]\w*(?:\.[a-zA-Z_]\w*)*$/,
  FQTYPEREF: /^(?:\.[a-zA-Z_]\w*)+$/,
};

export interface BuilderOptions {
  /** Whether the field `foo_bar` is the property `fooBar`. */
  convertFieldsToCamelCase?: boolean;
  /** Whether messages have a getter and a setter for each field. */
  populateAccessors?: boolean;
}

/** The module object starts as this one, so that assignments to it are seen here. */
export const moduleSettings = {
  convertFieldsToCamelCase: false,
  populateAccessors: true,
  /** Whether decoding fills in the declared defaults of absent fields. */
  populateDefaults: true,
};
