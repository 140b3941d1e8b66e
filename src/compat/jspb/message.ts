import { isList } from "../../generate/jspb/table.js";
import { deserialize, serialize } from "./binary.js";
import type { BinaryReader } from "./binary-reader.js";
import type { BinaryWriter } from "./binary-writer.js";
import type { ByteSource } from "./bytes.js";
import type { AnyMessage, ExtensionFieldInfo, MessageClass, Schema } from "./schema.js";
import { copyOf, pivotOf, sameValue, slotsOf, writeSlot } from "./slots.js";
import { Store } from "./store.js";
import { toObject } from "./to-object.js";

/** The base of every generated class. */
export class Message {
  /** @internal */
  declare static readonly $schema: Schema;
  /** @internal */
  $store: Store;

  /** `array` holds the values by field number less one, and is used in place. Anything else sets no fields. */
  constructor(array?: unknown[]) {
    this.$store = new Store(classFor(this).$schema, Array.isArray(array) ? array : []);
  }

  /** Throws an `EncodeError` for a value that does not fit its field. Required fields are not checked. */
  serializeBinary(): Uint8Array {
    return serialize(classFor(this).$schema, this);
  }

  /** Every declared field, by lower-camel name. `includeInstance` adds the message as `$jspbMessageInstance`. */
  toObject(includeInstance?: boolean): object {
    return toObject(classFor(this).$schema, this, includeInstance);
  }

  /** The array that holds the values, not a copy. */
  toArray(): unknown[] {
    return this.$store.sync();
  }

  toString(): string {
    return this.toArray().toString();
  }

  clone(): this {
    return Message.clone(this);
  }

  cloneMessage(): this {
    return Message.clone(this);
  }

  getJsPbMessageId(): string | undefined {
    return undefined;
  }

  /** An unset extension is `undefined`, or an empty list. */
  getExtension<T>({ $field }: ExtensionFieldInfo<T>): T {
    return (
      typeof $field.type === "function" || isList($field) ? this.$store.open($field) : this.$store.read($field)
    ) as T;
  }

  setExtension<T>({ $field }: ExtensionFieldInfo<T>, value: T | null | undefined): this {
    this.$store.put($field, value);
    return this;
  }

  /** Whether two messages are of one class and store the same values. */
  static equals(a: Message | null | undefined, b: Message | null | undefined): boolean {
    if (!a || !b) return !a && !b;
    return a.constructor === b.constructor && sameValue(a.toArray(), b.toArray());
  }

  static clone<T extends Message>(message: T): T {
    return new (classFor(message))(copyOf(message.toArray()));
  }

  static cloneMessage<T extends Message>(message: T): T {
    return Message.clone(message);
  }

  /** Replaces all of `to` with a copy of `from`. */
  static copyInto<T extends Message>(from: T, to: T): void {
    requireSameClass(from, to);
    to.$store = Message.clone(from).$store;
  }

  /** The fields of `b` that differ in `a`. */
  static difference<T extends Message>(a: T, b: T): T {
    requireSameClass(a, b);
    const before = slotsOf(a.toArray());
    const array: unknown[] = [];
    const pivot = pivotOf(array, classFor(b).$schema.pivot);
    for (const [index, value] of slotsOf(b.toArray())) {
      if (!sameValue(before.get(index), value)) writeSlot(array, pivot, index + 1, copyOf(value));
    }
    return new (classFor(b))(array);
  }
}

const classFor = <T extends AnyMessage>(message: T): MessageClass<T> => message.constructor as MessageClass<T>;

function requireSameClass(a: Message, b: Message): void {
  if (a.constructor !== b.constructor) throw new TypeError("the messages are of different types");
}

/** The statics of a generated class. They work without `this`, as programs pass them around. */
export function staticsFor(Class: MessageClass<Message>): object {
  const schema = Class.$schema;
  return {
    extensions: schema.extensions,
    toObject: (includeInstance: boolean, message: AnyMessage) => toObject(schema, message, includeInstance),
    deserializeBinary: (bytes: ByteSource) => new Class(deserialize(schema, bytes)),
    serializeBinaryToWriter(message: AnyMessage, writer: BinaryWriter): void {
      const bytes = serialize(schema, message);
      writer.writeSerializedMessage(bytes, 0, bytes.length);
    },
    // Only methods that google-protobuf's reader has too are used, so that its generated files can import ours.
    deserializeBinaryFromReader(message: Message, reader: BinaryReader): Message {
      const start = reader.getCursor();
      let end = start;
      for (; reader.nextField() && !reader.isEndGroup(); end = reader.getCursor()) reader.skipField();
      const earlier = serialize(schema, message);
      const bytes = new Uint8Array(earlier.length + end - start);
      bytes.set(earlier);
      bytes.set(reader.getBuffer().subarray(start, end), earlier.length);
      message.$store = new Store(schema, deserialize(schema, bytes));
      return message;
    },
  };
}
