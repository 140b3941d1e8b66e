import { assignFields } from "../codec/message-class.js";
import type { IConversionOptions } from "../convert/options.js";
import type { Constructor, Properties } from "../minimal/types.js";
import { util } from "../minimal/util.js";
import type { Reader } from "../wire/reader.js";
import type { Writer } from "../wire/writer.js";
import { defineHidden, type Loose, type Options } from "./tables.js";
import type { Type } from "./type.js";

export interface Message<_T extends object = object> {
  /** Fields that the schema does not know, each whole with its tag. */
  $unknowns?: Uint8Array[];
  readonly $type: Type;
  /** A plain object, made with `util.toJSONOptions`. */
  toJSON(): Options;
}

/** The statics of a message class, which call its `$type`. */
export interface MessageClass {
  new <T extends object = object>(properties?: Properties<T>): Message<T>;
  readonly prototype: Message;
  readonly $type: Type;
  create<T extends Message<T>>(this: Constructor<T>, properties?: Options): T;
  encode<T extends Message<T>>(this: Constructor<T>, message: T | Options, writer?: Writer): Writer;
  encodeDelimited<T extends Message<T>>(this: Constructor<T>, message: T | Options, writer?: Writer): Writer;
  decode<T extends Message<T>>(this: Constructor<T>, reader: Reader | Uint8Array): T;
  decodeDelimited<T extends Message<T>>(this: Constructor<T>, reader: Reader | Uint8Array): T;
  verify(message: Options): string | null;
  fromObject<T extends Message<T>>(this: Constructor<T>, object: Options): T;
  toObject<T extends Message<T>>(this: Constructor<T>, message: T, options?: IConversionOptions): Options;
}

export type ReflectedMessage = Message & Options;

/** The base of message classes. A function rather than a class, so that ES5 code can extend it. */
export const Message = function Message(this: object, properties?: object) {
  if (properties) assignFields(this, properties);
} as Loose as MessageClass;

// Encoders walk a message with `for...in`, which is fast only if its prototypes have nothing enumerable.
defineHidden(Message.prototype, "toJSON", function toJSON(this: Message) {
  return this.$type.toObject(this, util.toJSONOptions);
});

Object.assign(Message, {
  create(properties) {
    return this.$type.create(properties);
  },
  encode(message, writer) {
    return this.$type.encode(message, writer);
  },
  encodeDelimited(message, writer) {
    return this.$type.encodeDelimited(message, writer);
  },
  decode(reader) {
    return this.$type.decode(reader);
  },
  decodeDelimited(reader) {
    return this.$type.decodeDelimited(reader);
  },
  verify(message) {
    return this.$type.verify(message);
  },
  fromObject(object) {
    return this.$type.fromObject(object);
  },
  toObject(message, options) {
    return this.$type.toObject(message, options);
  },
} as Record<string, (this: MessageClass, first: Loose, second: Loose) => unknown>);
