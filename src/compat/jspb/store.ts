import { isList } from "../../generate/jspb/table.js";
import { FieldMap, requireMessage } from "./map.js";
import { type AnyMessage, classOf, type Field, type Schema } from "./schema.js";
import { deeper, pivotOf, readSlot, writeSlot } from "./slots.js";

/** One message's array, and the live objects that have been handed out for parts of it. */
export class Store {
  private readonly pivot: number;
  /** By field: a message, a list or a map. */
  private live: Map<Field, unknown> | undefined;

  constructor(
    schema: Schema,
    readonly array: unknown[],
  ) {
    this.pivot = pivotOf(array, schema.pivot);
    for (const field of schema.lists) if (this.read(field) == null) this.write(field, []);
    for (const { members } of schema.oneofs) {
      const kept = this.caseOf(members);
      for (const field of members) if (field.number !== kept && this.read(field) != null) this.write(field, undefined);
    }
  }

  read({ number }: Field): unknown {
    return readSlot(this.array, this.pivot, number);
  }

  write(field: Field, value: unknown): void {
    writeSlot(this.array, this.pivot, field.number, value);
    this.live?.delete(field);
  }

  /** The number of the last member that is set, or 0. */
  caseOf(members: readonly Field[]): number {
    for (let index = members.length; index--; ) if (this.read(members[index]) != null) return members[index].number;
    return 0;
  }

  /** The live message, list or map of a field, made from the array on first use. */
  open(field: Field): unknown {
    let value = this.live?.get(field);
    if (value !== undefined) return value;
    value = this.read(field);
    if (value == null) {
      if (!field.key && !isList(field) && field.label !== "required") return value;
      this.write(field, (value = []));
    }
    return this.keep(field, wrap(field, value as unknown[]));
  }

  /** Stores a message or a list, which stays live. */
  put(field: Field, value: unknown): void {
    if (typeof field.type === "function" && value != null) {
      this.write(field, isList(field) ? (value as unknown[]).map(arrayIn) : arrayIn(value));
      this.keep(field, value);
    } else this.write(field, value);
  }

  insert(field: Field, item: unknown, index: number | undefined): void {
    const list = this.open(field) as unknown[];
    const at = index ?? list.length;
    if (typeof field.type === "function") (this.read(field) as unknown[]).splice(at, 0, arrayIn(item));
    list.splice(at, 0, typeof field.type === "function" ? item : coerce(field, item));
  }

  /** Writes what was done to live lists and maps, at any depth, into the array. */
  sync(depth = 0): unknown[] {
    const below = deeper(depth);
    const arrayOf = (message: unknown): unknown[] => storeOf(message)?.sync(below) ?? requireMessage(message).toArray();
    for (const [field, value] of this.live ?? []) {
      if (value instanceof FieldMap) value.$sync(arrayOf);
      else if (typeof field.type === "function") {
        writeSlot(this.array, this.pivot, field.number, Array.isArray(value) ? value.map(arrayOf) : arrayOf(value));
      }
    }
    return this.array;
  }

  private keep(field: Field, value: unknown): unknown {
    (this.live ??= new Map()).set(field, value);
    return value;
  }
}

/** None for a message of google-protobuf itself. */
const storeOf = (message: unknown): Store | undefined => (message as { $store?: Store } | undefined)?.$store;

const arrayIn = (message: unknown): unknown[] => storeOf(message)?.array ?? requireMessage(message).toArray();

function wrap(field: Field, array: unknown[]): FieldMap | AnyMessage | unknown[] {
  const Child = classOf(field);
  if (field.key) return new FieldMap(array as [unknown, unknown][], Child);
  if (Child) return isList(field) ? array.map((item) => new Child(item as unknown[])) : new Child(array);
  for (let index = 0; index < array.length; index++) array[index] = coerce(field, array[index]);
  return array;
}

/** Bools and floats read as such, whatever was stored. */
export function coerce({ type }: Field, value: unknown): unknown {
  return type === "bool" ? !!value : type === "float" || type === "double" ? Number(value) : value;
}
