// The older libraries keep their own message classes. They reach the engine through records: plain objects keyed by
// `recordKey`, whose values are already checked, with enums as numbers and maps as lists of entries.
import { fromBinary, toBinary } from "../../codec/binary.js";
import { installDefaults, interpretConstructor } from "../../codec/message-class.js";
import { DecodeError } from "../../errors.js";
import { isPackable } from "../../plan/fields.js";
import type { FieldPlan, Fields, MessageConstructor, MessagePlan, OneofPlan, ValueType } from "../../plan/plan.js";
import { useLong } from "../../wire/long.js";
import { type ByteBuffer, bytesOf } from "../bytebuffer/byte-buffer.js";

export interface RecordField {
  number: number;
  name: string;
  type: ValueType;
  message?: MessagePlan;
  repeated?: boolean;
  packed?: boolean;
  delimited?: boolean;
  /** Whether the zero value is left out. */
  implicit?: boolean;
  /** Any value that the members of one oneof share. */
  oneof?: unknown;
}

export const recordKey = (number: number): string => `f${number}`;

type OneofDraft = OneofPlan & { fields: FieldPlan[] };

/**
 * Fields are described on first use, so a type may refer to itself, and are written in the order given. Required
 * fields are the caller's to check.
 */
export class RecordPlan implements MessagePlan {
  readonly messageSet = false;
  readonly reservedNames = [];
  readonly strict = true;
  private members: Pick<MessagePlan, "fields" | "oneofs"> | undefined;
  private recordClass: MessageConstructor | undefined;

  constructor(
    readonly fullName: string,
    private readonly describe: () => RecordField[],
  ) {}

  get fields(): readonly FieldPlan[] {
    return (this.members ??= planMembers(this.describe())).fields;
  }

  get oneofs(): readonly OneofPlan[] {
    return (this.members ??= planMembers(this.describe())).oneofs;
  }

  get ctor(): MessageConstructor {
    if (!this.recordClass) {
      this.recordClass = interpretConstructor(this);
      installDefaults(this.recordClass.prototype, this);
    }
    return this.recordClass;
  }
}

function planMembers(described: RecordField[]): Pick<MessagePlan, "fields" | "oneofs"> {
  useLong();
  const oneofs = new Map<unknown, OneofDraft>();
  const fields = described.map((field) => {
    if (field.oneof != null && !oneofs.has(field.oneof)) {
      oneofs.set(field.oneof, { property: `o${oneofs.size}`, synthetic: false, fields: [] });
    }
    const oneof = oneofs.get(field.oneof);
    const plan = planField(field, oneof);
    oneof?.fields.push(plan);
    return plan;
  });
  return { fields, oneofs: [...oneofs.values()] };
}

function planField(field: RecordField, oneof: OneofPlan | undefined): FieldPlan {
  const { number, name, message, repeated } = field;
  // An enum is written as an int32 is, and what an unknown number means is the caller's to say.
  const type = field.type === "enum" ? "int32" : field.type;
  return {
    number,
    name,
    property: recordKey(number),
    jsonName: name,
    shape: repeated ? "list" : "singular",
    type,
    keyType: undefined,
    message,
    enum: undefined,
    presence: repeated || field.implicit ? "implicit" : "explicit",
    oneof,
    packed: !!repeated && !!field.packed && isPackable(type),
    delimited: !!field.delimited,
    validateUtf8: false,
    extension: false,
    longs: "long",
    defaultValue: null,
  };
}

export const encodeRecord = (plan: MessagePlan, record: Fields): Uint8Array => toBinary(plan, record);

/** Reads `length` bytes, by default all that are readable, and moves past them if they are a valid message. */
export function decodeRecord(plan: MessagePlan, input: ByteBuffer, length = -1): Fields {
  const bytes = bytesOf(input);
  if (length < 0) length = bytes.length;
  if (!(length <= bytes.length)) {
    const reason = `a message of ${length} bytes is cut short`;
    throw new DecodeError("truncated", reason, plan.fullName, bytes.length);
  }
  const record = fromBinary(plan, bytes.subarray(0, length), { discardUnknown: true }) as Fields;
  if (!input.unflipped) input.offset += length;
  return record;
}
