import { perPlan } from "../plan/plan.js";
import type { Option } from "../syntax/ast.js";
import type { FieldDescriptor, MessageDescriptor, OneofDescriptor } from "./model.js";

/** 64-bit integers are bigints and enum values are numbers. Strings and bytes are both source text: see `sourceBytes`. */
export type OptionValue = boolean | number | bigint | string | OptionMessage;

/** One `name = value`, with its name resolved. */
export interface Assignment {
  node: Option;
  path: FieldDescriptor[];
  value: OptionValue;
}

/** The options of one descriptor. */
export class Options {
  /** All of them merged, once the compiler has interpreted them. */
  value: OptionMessage | undefined = undefined;
  readonly assignments: Assignment[] = [];

  constructor(
    /** As written in a .proto file. */
    readonly written: Option[] = [],
    /** As found in a descriptor set. */
    public bytes?: Uint8Array,
  ) {}
}

/**
 * An options message, or a message inside one. It is described by descriptors rather than by a plan, because it is
 * needed while its own type is still being compiled.
 */
export class OptionMessage {
  /** A singular field has a list of one. */
  readonly fields = new Map<FieldDescriptor, OptionValue[]>();
  /** Each with its tag. */
  unknown: Uint8Array[] | undefined = undefined;
  /** The member of each oneof that was set last. */
  private chosen: Map<OneofDescriptor, FieldDescriptor> | undefined = undefined;
  /** Cleared by setting another member of a oneof. They stay in `fields`, because an option may be set only once. */
  private cleared: Set<FieldDescriptor> | undefined = undefined;

  constructor(readonly type: MessageDescriptor) {}

  /** Appends to a list, or replaces a singular value. */
  add(field: FieldDescriptor, value: OptionValue): void {
    const wasCleared = this.cleared?.delete(field);
    const values = field.isRepeated && !wasCleared && this.fields.get(field);
    if (values) values.push(value);
    else this.fields.set(field, [value]);
    if (!field.oneof) return;
    const rival = this.chosenIn(field.oneof);
    if (rival && rival !== field) (this.cleared ??= new Set()).add(rival);
    (this.chosen ??= new Map()).set(field.oneof, field);
  }

  /** The message in a singular field, made if need be. */
  child(field: FieldDescriptor): OptionMessage {
    const child = (this.fields.get(field)?.[0] ??
      new OptionMessage(field.messageType as MessageDescriptor)) as OptionMessage;
    if (this.cleared?.has(field)) child.cleared = new Set(child.fields.keys());
    this.add(field, child);
    return child;
  }

  /** A copy that can be added to without changing this one. */
  clone(): OptionMessage {
    const copy = new OptionMessage(this.type);
    for (const [field, values] of this.fields) {
      for (const value of values) copy.add(field, value instanceof OptionMessage ? value.clone() : value);
    }
    return copy;
  }

  /** A required field that is not set. */
  missingField(): FieldDescriptor | undefined {
    return requiredFieldsOf(this.type).find((field) => !this.fields.has(field));
  }

  chosenIn(oneof: OneofDescriptor): FieldDescriptor | undefined {
    return this.chosen?.get(oneof);
  }

  /** The fields that are set, in order of number. A map's entry always has both its key and its value. */
  present(): [FieldDescriptor, OptionValue[]][] {
    if (this.type.isMapEntry) return this.type.field.map((field) => [field, this.fields.get(field) ?? [zeroOf(field)]]);
    const present: [FieldDescriptor, OptionValue[]][] = [];
    for (const entry of this.fields) {
      if (!this.cleared?.has(entry[0]) && !isImplicitZero(entry[0], entry[1][0])) present.push(entry);
    }
    return present.length > 1 ? present.sort(([a], [b]) => a.number - b.number) : present;
  }

  /** The values of a field, not an extension, as they are stored. */
  list(name: string): OptionValue[] {
    const field = this.type.fieldNamed(name);
    return (field && this.fields.get(field)) ?? [];
  }

  /** The value of a singular field, not an extension. An enum value is given by name. */
  get(name: string): OptionValue | undefined {
    const field = this.type.fieldNamed(name);
    const value = field && this.fields.get(field)?.[0];
    return value === undefined ? undefined : nameIfEnum(field as FieldDescriptor, value);
  }
}

const requiredFieldsOf = perPlan((type: MessageDescriptor) => type.field.filter((field) => field.isRequired));

function zeroOf({ type, messageType }: FieldDescriptor): OptionValue {
  if (messageType) return new OptionMessage(messageType);
  if (type === "string" || type === "bytes") return "";
  return type === "bool" ? false : type?.endsWith("64") ? 0n : 0;
}

export function nameIfEnum(field: FieldDescriptor, value: OptionValue): OptionValue {
  return field.enumType?.byNumber.get(value as number)?.name ?? value;
}

/** Whether a field without presence holds the value that counts as not set. */
export function isImplicitZero(field: FieldDescriptor, value: OptionValue): boolean {
  const isZero = value === "" || value === false || value === 0n || Object.is(value, 0);
  return isZero && !field.isRepeated && !field.hasPresence;
}
