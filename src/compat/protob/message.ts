import { TagwireError } from "../../errors.js";
import { hasOwn, isObject } from "../../plan/fields.js";
import type { Loose } from "../../reflect/tables.js";
import { ByteBuffer, type ByteSource, bytesOf, over } from "../bytebuffer/byte-buffer.js";
import { held, SCHEMA, schemaOf, setField, setFields } from "./access.js";
import { asJson, type JsonOptions } from "./as-json.js";
import { type DecodeOptions, decode, encode } from "./binary.js";
import { coerceElement, defaultOf, ownBytes } from "./coerce.js";
import type { Enum, EnumValue } from "./enum.js";
import type { Field, Schema } from "./schema.js";
import { defineHidden, defineKind, type Kinded, type TypeFacts } from "./type-facts.js";

/** A field's name in the schema, or its number. An extension's name goes with its package. */
export type FieldKey = string | number;

/** A `FieldDescriptorProto`, whose `type_name` has no leading dot. */
export interface ProtoField extends Message {
  repeated: boolean;
  required: boolean;
  /** Such as `TYPE_INT32`. */
  fieldType: string;
  concrete?: MessageClass | Enum;
  /** Set for extensions. */
  pkg?: string;
}

type Hook = (this: Message) => void;

export interface Message extends Kinded {}

/** The base of registered message classes. Values are own properties, keyed by field number. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: `defineKind` adds the members
export class Message {
  /** Run on each new message of every type, before the type's own. */
  static afterInitialize: Hook[] = [];

  [number: number]: Loose;

  /** Undefined if the field is unset or unknown. A repeated field gives its live array. */
  getf<Value = Loose>(key: FieldKey, pkg?: string): Value {
    const field = schemaOf(this).find(key, pkg);
    return (field && (field.repeated ? (this[field.number] ??= []) : held(this, field))) as Value;
  }

  /** Coerces the value. An unknown name becomes a plain property. */
  setf(value: unknown, key: FieldKey, pkg?: string): this {
    setField(this, value, key, pkg);
    return this;
  }

  isFieldSet(key: FieldKey, pkg?: string): boolean {
    const field = schemaOf(this).find(key, pkg);
    return !!field && hasOwn(this, `${field.number}`);
  }

  /** Calls `setf` for each key. */
  updateValues(values?: object | null): this {
    setFields(this, values ?? {});
    return this;
  }

  enumFor(key: FieldKey, pkg?: string): EnumValue | undefined {
    const field = schemaOf(this).find(key, pkg);
    if (!field) throw new TagwireError("unknown-field", `Field ${key} not defined`);
    const value = held(this, field);
    if (value == null || field.type !== "enum" || field.repeated) return undefined;
    return coerceElement(field, value) as EnumValue;
  }

  enumName(key: FieldKey, pkg?: string): string | undefined {
    return this.enumFor(key, pkg)?.name;
  }

  enumValue(key: FieldKey, pkg?: string): number | undefined {
    return this.enumFor(key, pkg)?.number;
  }

  getProtoField(key: FieldKey, pkg?: string): ProtoField | undefined {
    return schemaOf(this).find(key, pkg)?.proto;
  }

  fieldById(number: number): ProtoField | undefined {
    return schemaOf(this).index.byNumber.get(Number(number))?.proto;
  }

  /** Returns a new, flipped buffer, or appends to `target` without flipping it. */
  encode(target?: ByteBuffer): ByteBuffer {
    const bytes = encode(schemaOf(this), this);
    return ByteBuffer.isByteBuffer(target) ? target.append(bytes) : ownBytes(bytes);
  }

  /** A plain object. Repeated fields are always present, and bytes stay `ByteBuffer`s. */
  asJSON(options?: JsonOptions): Record<string, Loose> {
    return asJson(this, options ?? {});
  }
}
defineKind(Message.prototype, "message");
defineKind(Message, "message");

/** A registered message type. */
export interface MessageClass extends TypeFacts, Pick<Message, "getProtoField" | "fieldById"> {
  /** Sets the declared defaults, then calls `setf` for each key of `values`. */
  new (values?: object | null): Message;
  readonly prototype: Message;
  /** Run on each new message of this type. */
  afterInitialize: Hook[];
  readonly fieldsById: Record<number, ProtoField>;
  /** In ascending order. */
  readonly fieldIds: number[];
  /** By package, then by name. The message's own fields are under `undefined`. */
  readonly fieldsByPkg: Record<string, Record<string, ProtoField>>;
  /** By number. */
  readonly orderedFields: ProtoField[];
  encode(values?: object | null, target?: ByteBuffer): ByteBuffer;
  /** Text is UTF-8. A ByteBuffer's offset moves past the message. */
  decode(input?: ByteSource | null, options?: DecodeOptions): Message;
  decode(input?: ByteSource | null, length?: number | null, options?: DecodeOptions): Message;
}

export function messageClass(schema: Schema): MessageClass {
  // A plain function, since programs of that time subclass with `Base.call(this)`.
  function Registered(this: Message, values?: object | null): void {
    if (values && typeof values !== "object") {
      throw new TagwireError("invalid-value", `${schema.fullName} is made from an object, not a ${typeof values}`);
    }
    for (const field of schema.index.defaulted) this[field.number] = defaultOf(field);
    if (values) setFields(this, values);
    for (const hook of Message.afterInitialize) hook.call(this);
    for (const hook of Class.afterInitialize) hook.call(this);
  }
  const Class = Registered as unknown as MessageClass;
  Object.setPrototypeOf(Class.prototype, Message.prototype);
  for (const target of [Class, Class.prototype]) Object.defineProperty(target, SCHEMA, { value: schema });
  const protos = (fields: Map<FieldKey, Field>) =>
    Object.fromEntries(Array.from(fields, ([key, { proto }]) => [key, proto]));
  defineHidden(Class, {
    name: schema.fullName.slice(schema.fullName.lastIndexOf(".") + 1),
    afterInitialize: [],
    getProtoField: Message.prototype.getProtoField,
    fieldById: Message.prototype.fieldById,
    get fieldsById() {
      return protos(schema.index.byNumber);
    },
    get fieldIds() {
      return schema.orderedFields.map(({ number }) => number);
    },
    get fieldsByPkg() {
      return Object.fromEntries(Array.from(schema.index.byPackage, ([pkg, fields]) => [pkg, protos(fields)]));
    },
    get orderedFields() {
      return schema.orderedFields.map(({ proto }) => proto);
    },
    encode: (values?: object, target?: ByteBuffer) =>
      Message.prototype.encode.call(values instanceof Class ? values : new Class(values), target),
    decode(input?: ByteSource, length?: number | DecodeOptions, options?: DecodeOptions) {
      const buffer = ByteBuffer.isByteBuffer(input) ? input : over(bytesOf(input ?? ""));
      if (isObject(length)) return decode(schema, buffer, undefined, length);
      return decode(schema, buffer, (length as number) ?? undefined, options ?? {});
    },
  });
  return Class;
}
