import { isLongType, isUnsigned } from "../plan/fields.js";
import { camelCase, jsonNameOf } from "../plan/names.js";
import type { EnumPlan, FieldPlan, MessagePlan, OneofPlan, ScalarType } from "../plan/plan.js";
import { halves, type Join64, joinBigInt, splitExact } from "../wire/int64.js";
import { createMessage } from "./create.js";

/** A field's plan while its traits are applied. */
export type FieldDraft = { -readonly [Key in keyof FieldPlan]: FieldPlan[Key] } & {
  join64: Join64;
  /** The decoded form of an input value. One that does not fit is returned as it is, for `toBinary` to report. */
  normalize(value: unknown, depth: number): unknown;
};

export type OneofDraft = OneofPlan & { fields: FieldPlan[] };

/** One way in which a field differs from a singular proto3 field without a label. */
export type Trait = (field: FieldDraft, oneofs: OneofDraft[]) => void;

type RowType = ScalarType | EnumPlan | { readonly $plan: MessagePlan };

/** How a generated module spells a field. */
export type Row = readonly [number: number, name: string, type: RowType, ...traits: Trait[]];

/** Adds the field to its oneof in `oneofs`, if it has one. */
export function planField([number, name, rowType, ...traits]: Row, oneofs: OneofDraft[]): FieldDraft {
  const message = (rowType as { $plan?: MessagePlan }).$plan;
  const enumPlan = (rowType as EnumPlan).values && (rowType as EnumPlan);
  const type = message ? "message" : enumPlan ? "enum" : (rowType as ScalarType);
  const field = {
    number,
    name,
    property: camelCase(name),
    jsonName: jsonNameOf(name),
    shape: "singular",
    type,
    message,
    enum: enumPlan,
    presence: message ? "explicit" : "implicit",
    packed: false,
    delimited: false,
    validateUtf8: true,
    extension: false,
    longs: "bigint",
    defaultValue: message ? null : enumPlan ? enumPlan.values[0].number : zeroOf(type),
    join64: joinBigInt,
    normalize(value: unknown, depth: number): unknown {
      if (message)
        return value && typeof value === "object" && !(value instanceof message.ctor || value instanceof Date)
          ? createMessage(message, value, depth + 1)
          : value;
      const unsigned = isUnsigned(type);
      return isLongType(type) && splitExact(value, unsigned) ? field.join64(halves.low, halves.high, unsigned) : value;
    },
  } as FieldDraft;
  for (const trait of traits) trait(field, oneofs);
  field.defaultValue = field.normalize(field.defaultValue, 0);
  return field;
}

function zeroOf(type: string): unknown {
  return type === "string" ? "" : type === "bytes" ? new Uint8Array() : type === "bool" ? false : 0;
}
