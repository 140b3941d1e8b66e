import { messageFactory } from "../codec/binary.js";
import { isZero64 } from "../codec/write.js";
import { oneofConflict } from "../format/errors.js";
import { zeroOf } from "../format/values.js";
import { isNullValue, type WellKnownName, wellKnownName } from "../format/well-known.js";
import { hasOwn, isLongType, isUnsigned } from "../plan/fields.js";
import { type EnumPlan, type FieldPlan, type Fields, type MessagePlan, perPlan, type ValueType } from "../plan/plan.js";
import { type Join64, join64 } from "../wire/int64.js";
import { Names } from "./names.js";
import { type Token, tokenOf } from "./output.js";

/** Types that JSON treats alike. */
export type Kind = "message" | "string" | "int32" | "int64" | "enum" | "bool" | "double" | "float" | "bytes";

function kindOf(type: ValueType): Kind {
  return isLongType(type) ? "int64" : type.endsWith("32") ? "int32" : (type as Kind);
}

/** What reading and writing JSON need of an enum. */
export class EnumLayout {
  readonly numbers: Names<number>;
  /** Of aliases, the first declared. */
  readonly tokens = new Map<number, Token>();

  constructor({ values }: EnumPlan) {
    this.numbers = new Names([
      ...values.map(({ name, number }) => [name, number] as const),
      ...values.map(({ name, jsonName = name, number }) => [jsonName, number] as const),
    ]);
    for (const { name, jsonName = name, number } of values) {
      if (!this.tokens.has(number)) this.tokens.set(number, tokenOf(JSON.stringify(jsonName)));
    }
  }
}

const enumLayoutOf = /* @__PURE__ */ perPlan((plan: EnumPlan) => new EnumLayout(plan));

/** What reading and writing JSON need of a field, in one object shape whoever made the plan. */
export class Slot {
  readonly property: string;
  readonly shape: FieldPlan["shape"];
  readonly type: ValueType;
  readonly kind: Kind;
  readonly unsigned: boolean;
  readonly keyKind: Kind | undefined;
  readonly keyUnsigned: boolean;
  readonly implicit: boolean;
  readonly join: Join64;
  readonly enum: EnumLayout | undefined;
  /** Whether `null` is a value of this type, rather than a way to say "unset". */
  readonly nullable: boolean;
  readonly jsonKey: Token;
  readonly protoKey: Token;
  private childLayout: Layout | undefined = undefined;

  /** `oneofIndex` is -1 outside a oneof. Oneofs are numbered after the fields, so that one array can track both. */
  constructor(
    readonly field: FieldPlan,
    readonly strict: boolean,
    readonly index = 0,
    readonly oneofIndex = -1,
  ) {
    this.property = field.property;
    this.shape = field.shape;
    this.type = field.type;
    this.kind = kindOf(field.type);
    this.unsigned = isUnsigned(field.type);
    this.keyKind = field.keyType && kindOf(field.keyType);
    this.keyUnsigned = isUnsigned(field.keyType ?? "string");
    this.implicit = field.presence === "implicit";
    this.join = join64[field.longs];
    this.enum = field.enum && enumLayoutOf(field.enum);
    this.nullable = isNullValue(field) || field.message?.fullName === "google.protobuf.Value";
    this.jsonKey = tokenOf(`${JSON.stringify(field.jsonName)}:`);
    this.protoKey = field.extension ? this.jsonKey : tokenOf(`${JSON.stringify(field.name)}:`);
  }

  /** What the field holds when it is unset and has no presence. */
  get zero(): unknown {
    return this.shape === "singular" ? zeroOf(this.field) : this.shape === "list" ? [] : {};
  }

  /**
   * Whether this value counts as unset. A value of the wrong type does not, so that it comes to be checked. Nor does a
   * map, since only listing its keys would tell.
   */
  omits(value: unknown): boolean {
    if (!this.implicit) return false;
    if (this.shape === "list") return Array.isArray(value) && value.length === 0;
    if (this.shape === "map") return false;
    switch (this.kind) {
      case "string":
        return value === "";
      case "bool":
        return value === false;
      case "bytes":
        return (value as Uint8Array).length === 0;
      case "int64":
        return isZero64(value);
      case "double":
      case "float":
        return Object.is(value, 0);
      default:
        return value === 0;
    }
  }

  get child(): Layout {
    return (this.childLayout ??= layoutOf(this.field.message as MessagePlan));
  }
}

/** What reading and writing JSON need of a message type. Built on first use. */
export class Layout {
  readonly wellKnown: WellKnownName | undefined;
  readonly create: () => Fields;
  /** In order of field number. */
  readonly slots: readonly Slot[];
  readonly required: readonly Slot[];
  /** How many fields and oneofs there are. */
  readonly size: number;
  readonly byKey: Names<Slot>;
  private readonly byProperty: Map<string, Slot>;
  /** The slot last found first among a message's keys, then the one last found after each slot. Orders tend to repeat. */
  private readonly followers: (Slot | undefined)[];

  constructor(readonly plan: MessagePlan) {
    const { fields, strict } = plan;
    const oneofs = plan.oneofs.filter((oneof) => oneof.fields.length > 1);
    const oneofIndexes = new Map(
      oneofs.flatMap((oneof, i) => oneof.fields.map((field) => [field.number, fields.length + i])),
    );
    const slots = fields.map((field, index) => new Slot(field, strict, index, oneofIndexes.get(field.number)));
    this.wellKnown = wellKnownName(plan);
    this.create = messageFactory(plan);
    this.slots = slots;
    this.required = slots.filter((slot) => slot.field.presence === "required");
    this.size = fields.length + oneofs.length;
    this.byKey = new Names([
      ...slots.filter((slot) => !slot.field.extension).map((slot) => [slot.field.name, slot] as const),
      ...slots.map((slot) => [slot.field.jsonName, slot] as const),
    ]);
    this.byProperty = new Map(slots.map((slot) => [slot.property, slot]));
    this.followers = [...slots, undefined];
  }

  /**
   * The values that a message owns, by slot index. Two members of a oneof are an error under protoc's defaults;
   * otherwise the last one set is kept, which is the one that the accessor names.
   * Walking the keys costs the same for every shape of message, and nothing for the fields that it lacks.
   */
  valuesOf(message: object): unknown[] {
    const { followers } = this;
    const values = new Array(this.size);
    let place = 0;
    for (const key in message) {
      if (!hasOwn(message, key)) continue;
      const value = (message as Fields)[key];
      let slot = followers[place];
      if (slot === undefined || slot.property !== key) {
        if ((slot = this.byProperty.get(key)) === undefined) continue;
        followers[place] = slot;
      }
      place = slot.index + 1;
      if (value === undefined || value === null) continue;
      if (slot.oneofIndex >= 0) {
        const rival: number | undefined = values[slot.oneofIndex];
        if (rival !== undefined) {
          if (slot.strict) throw oneofConflict(this.slots[rival].field, slot.field);
          values[rival] = undefined;
        }
        values[slot.oneofIndex] = slot.index;
      }
      values[slot.index] = value;
    }
    return values;
  }
}

export const layoutOf = /* @__PURE__ */ perPlan((plan: MessagePlan) => new Layout(plan));

/** The slot of an extension that its type does not know. */
export const extensionSlotOf = /* @__PURE__ */ perPlan((field: FieldPlan) => new Slot(field, true));
