import { isLongType, isUnsigned, wireTypeOf } from "../plan/fields.js";
import type { EnumPlan, FieldPlan, LongForm, MapKeyType, MessagePlan, ValueType } from "../plan/plan.js";
import type { helperTable } from "./helper-table.js";

// Which helper serves which field. The emitter and the interpreter both ask here, so that they cannot disagree.

export type HelperName = keyof typeof helperTable;

export type JoinName = "joinLong" | "joinBigInt" | "joinString" | "joinNumber" | "joinHashKey";

const JOINS: Record<LongForm, JoinName> = {
  long: "joinLong",
  bigint: "joinBigInt",
  string: "joinString",
  number: "joinNumber",
};

/** One value on the wire: of a field, or the key of a map entry. */
export interface Slot {
  readonly type: ValueType;
  readonly join: JoinName;
  readonly validateUtf8: boolean;
}

export function valueSlot({ type, longs, validateUtf8 }: FieldPlan): Slot {
  return { type, join: JOINS[longs], validateUtf8 };
}

export function keySlot({ keyType, validateUtf8 }: FieldPlan, strict: boolean): Slot {
  return { type: keyType as MapKeyType, join: strict ? "joinString" : "joinHashKey", validateUtf8 };
}

export function reader64Name(type: ValueType): "readVarint" | "readZigzag64" | "readFixed64" {
  return type === "sint64" ? "readZigzag64" : type.includes("fixed") ? "readFixed64" : "readVarint";
}

/** The helper that reads a packed run, and its fourth argument. */
export function packedReader(type: ValueType): [name: HelperName, option?: boolean] {
  if (isFloating(type)) return ["readFloats", type === "double"];
  if (type === "bool" || type === "sint32") return [type === "bool" ? "readBools" : "readSints"];
  return [isLongType(type) ? "readLongs" : widthOf(type) ? "readFixedInts" : "readInts", isUnsigned(type)];
}

export function writerName(type: ValueType): HelperName {
  return type === "enum" ? "writeInt32" : (`write${type[0].toUpperCase()}${type.slice(1)}` as HelperName);
}

/** What turns a map key into a value to write, unless the key itself will do. */
export function keyParserName(type: MapKeyType, strict: boolean): HelperName | undefined {
  if (type === "bool") return strict ? "boolKey" : "looseBoolKey";
  if (isLongType(type)) return strict ? undefined : "hashKey";
  return type === "string" ? undefined : "integerKey";
}

export function keeperName({ strict }: MessagePlan): "keepUnknown" | "keepUnknownCheaply" {
  return strict ? "keepUnknownCheaply" : "keepUnknown";
}

export function closedEnumOf(field: FieldPlan): EnumPlan | undefined {
  return field.enum?.closed ? field.enum : undefined;
}

/** The size of a fixed-width value, or 0. */
export function widthOf(type: ValueType): number {
  const wireType = wireTypeOf(type);
  return wireType === 1 ? 8 : wireType === 5 ? 4 : 0;
}

export function isFloating(type: ValueType): boolean {
  return type === "float" || type === "double";
}
