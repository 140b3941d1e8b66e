import { checkDepth, Fault } from "../format/errors.js";
import { type JsonObject, type JsonValue, plainJson } from "../format/plain-json.js";
import { hasOwn, setOwn } from "../plan/fields.js";
import { ListValue, Struct, Value } from "./generated/index.js";

/** A `Value`, decoded or plain. */
export interface ValueLike {
  readonly nullValue?: unknown;
  readonly numberValue?: number | null;
  readonly stringValue?: string | null;
  readonly boolValue?: boolean | null;
  readonly structValue?: StructLike | null;
  readonly listValue?: { readonly values?: readonly ValueLike[] | null } | null;
}

export interface StructLike {
  readonly fields?: { readonly [key: string]: ValueLike } | null;
}

const KINDS = ["nullValue", "numberValue", "stringValue", "boolValue", "structValue", "listValue"] as const;

// `depth` counts messages, as the binary format does, so what is accepted here can be encoded.

function toValue(input: unknown, depth: number): Value {
  checkDepth(depth);
  const json = plainJson(input);
  if (json === null) return Value.create({ nullValue: 0 });
  if (typeof json === "number") return Value.create({ numberValue: json });
  if (typeof json === "string") return Value.create({ stringValue: json });
  if (typeof json === "boolean") return Value.create({ boolValue: json });
  if (!Array.isArray(json)) return Value.create({ structValue: toStruct(json, depth + 1) });
  const values = Array.from(json, (element) => toValue(element, depth + 2));
  return Value.create({ listValue: ListValue.create({ values }) });
}

function toStruct(json: object, depth: number): Struct {
  const struct = Struct.create();
  for (const [key, value] of Object.entries(json)) {
    if (value !== undefined) setOwn(struct.fields, key, toValue(value, depth + 1));
  }
  return struct;
}

function fromValue(value: ValueLike, depth: number): JsonValue {
  checkDepth(depth);
  const kind = KINDS.find((name) => value != null && hasOwn(value, name) && value[name] != null);
  if (kind === undefined) throw new Fault("invalid-value", "a google.protobuf.Value must have a kind");
  if (kind === "nullValue") return null;
  if (kind === "structValue") return fromStruct(value.structValue as StructLike, depth + 1);
  if (kind === "listValue") return (value.listValue?.values ?? []).map((element) => fromValue(element, depth + 2));
  return plainJson(value[kind]) as JsonValue;
}

function fromStruct({ fields }: StructLike, depth: number): JsonObject {
  const json = {};
  for (const [key, value] of Object.entries(fields ?? {})) setOwn(json, key, fromValue(value, depth + 1));
  return json;
}

/** Follows `toJSON` and leaves out `undefined` properties. Throws for anything else that JSON cannot hold, such as NaN. */
export function valueFromJson(json: unknown): Value {
  return toValue(json, 0);
}

/** Throws for a `Value` that has no kind, or a number that is not finite. */
export function valueToJson(value: ValueLike): JsonValue {
  return fromValue(value, 0);
}

/** As `valueFromJson`, for an object. */
export function structFromJson(json: object): Struct {
  const { structValue } = toValue(json, -1);
  if (!structValue) throw new Fault("invalid-value", "a google.protobuf.Struct is made from an object");
  return structValue;
}

export function structToJson(struct: StructLike): JsonObject {
  return fromStruct(struct, 0);
}
