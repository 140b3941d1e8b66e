import { TagwireError } from "../../errors.js";
import { setOwn } from "../../plan/fields.js";
import { capitalised } from "../../plan/names.js";
import type { Fields } from "../../plan/plan.js";
import { own } from "../../reflect/tables.js";
import { ByteBuffer, type ByteSource, bytesOf, copyOf, type Encoding, over } from "../bytebuffer/byte-buffer.js";
import { varintBytes } from "../bytebuffer/numbers.js";
import type { Backing } from "../bytebuffer/store.js";
import { decode, encode } from "./binary.js";
import type { Field } from "./field.js";
import type { Options } from "./json.js";
import { fieldNamed, initialize, setField, setFields } from "./members.js";
import type { MessageType } from "./message-type.js";
import { toRaw } from "./raw.js";
import { type Built, withHidden } from "./tree.js";
import { Util } from "./util.js";
import { isFieldValue, verifyElement } from "./values.js";

/** `Builder.Message`: the base of built message classes. Fields are own properties, checked when encoding. */
export class Message {
  declare readonly $type: MessageType;
  declare readonly $options: Options;
  declare $set: this["set"];
  declare $get: this["get"];
  declare $add: this["add"];
  declare encodeAB: this["toArrayBuffer"];
  declare encodeNB: this["toBuffer"];
  declare encode64: this["toBase64"];
  declare encodeHex: this["toHex"];

  /** Checks and converts the values, unless `noAssert` is set. */
  set(key: string, value: unknown, noAssert?: boolean): this;
  set(fields: object, noAssert?: boolean): this;
  set(key: string | object, value?: unknown, noAssert?: boolean): this {
    if (key && typeof key === "object") setFields(this.$type, this, key as Fields, !!value);
    else setField(this.$type, this, key, value, noAssert);
    return this;
  }

  get(key: string, noAssert = false): Built {
    return own(this as Fields, noAssert ? key : fieldNamed(this.$type, key).name);
  }

  /** Appends to a repeated field. */
  add(key: string, value: unknown, noAssert = false): this {
    if (!noAssert) {
      const field = this.$type.fieldNamed(key);
      if (!field) throw new TagwireError("unknown-field", `${this.$type}#${key} is undefined`);
      if (!field.repeated) throw new TagwireError("invalid-value", `${this.$type}#${key} is not a repeated field`);
      value = verifyElement(field, value);
    }
    const list = own(this as Fields, key) as unknown[] | undefined;
    if (list) list.push(value);
    else setOwn(this, key, [value]);
    return this;
  }

  /** Returns a new, flipped buffer, or appends to `target` without flipping it. Values are always checked. */
  encode(target?: ByteBuffer | boolean, _noVerify?: boolean): ByteBuffer {
    return encode(this.$type, this, (bytes) => output(target, bytes));
  }

  /** As `encode`, after the length as a varint. */
  encodeDelimited(target?: ByteBuffer | boolean, _noVerify?: boolean): ByteBuffer {
    return encode(this.$type, this, (bytes) => output(target, varintBytes(bytes.length), bytes));
  }

  /** The number of bytes that `encode` writes. */
  calculate(): number {
    return encode(this.$type, this, (bytes) => bytes.length);
  }

  toArrayBuffer(): ArrayBuffer {
    return encode(this.$type, this, (bytes) => new Uint8Array(bytes).buffer);
  }

  /** A `Buffer` in Node, and an `ArrayBuffer` elsewhere. */
  toBuffer(): Backing {
    return encode(this.$type, this, (bytes) => over(copyOf(bytes)).toBuffer());
  }

  toBase64(): string {
    return encode(this.$type, this, (bytes) => over(bytes).toBase64());
  }

  toHex(): string {
    return encode(this.$type, this, (bytes) => over(bytes).toHex());
  }

  /** A deep, plain copy, with enums as names. */
  toRaw(binaryAsBase64 = false, longsAsStrings = false): Record<string, Built> {
    return toRaw(this.$type, this, binaryAsBase64, longsAsStrings);
  }

  /** The text of `toRaw(true, true)`, which is not ProtoJSON. */
  encodeJSON(): string {
    return JSON.stringify(toRaw(this.$type, this, true, true));
  }

  toString(): string {
    return this.$type.fqn();
  }
}

const base = Message.prototype;
Object.assign(base, { $set: base.set, $get: base.get, $add: base.add });
Object.assign(base, { encodeAB: base.toArrayBuffer, encodeNB: base.toBuffer });
Object.assign(base, { encode64: base.toBase64, encodeHex: base.toHex });

function output(target: ByteBuffer | boolean | undefined, ...parts: ByteSource[]): ByteBuffer {
  if (!ByteBuffer.isByteBuffer(target)) return ByteBuffer.concat(parts);
  for (const part of parts) target.append(part);
  return target;
}

/** A built message class. `Shape` describes its fields and accessors. */
export interface MessageClass<Shape = Record<string, Built>> {
  /** Takes fields by name, or their values in the order of declaration. */
  new (...values: unknown[]): Message & Shape;
  readonly $type: MessageType;
  readonly $options: Options;
  encode(fields: object, target?: ByteBuffer, noVerify?: boolean): ByteBuffer;
  /** Text is base64 by default. A ByteBuffer's offset moves past the message. */
  decode(input: ByteSource, encoding?: Encoding): Message & Shape;
  decode(input: ByteSource, length?: number, encoding?: Encoding): Message & Shape;
  /** Null, with the offset left alone, until the input holds a whole message. */
  decodeDelimited(input: ByteSource, encoding?: Encoding): (Message & Shape) | null;
  decode64(text: string): Message & Shape;
  decodeHex(text: string): Message & Shape;
  decodeJSON(text: string): Message & Shape;
}

export function messageClass(type: MessageType): MessageClass {
  // A plain function, since programs of that time subclass with `Base.call(this)`.
  function Built(this: object, ...values: unknown[]): void {
    initialize(type, this);
    const [first] = values;
    const isOtherMessage = first instanceof Message && !(first instanceof Built);
    if (values.length === 1 && typeof first === "object" && first && !isFieldValue(first) && !isOtherMessage) {
      setFields(type, this, first as Fields);
    } else setInOrder(type, this, values);
  }
  Object.setPrototypeOf(Built.prototype, base);
  withHidden(withHidden(Built.prototype, "$type", type), "$options", type.buildOpt());
  if (type.builder.options.populateAccessors) for (const field of type.ownFields) addAccessors(Built.prototype, field);
  return Object.assign(withHidden(withHidden(Built, "$type", type), "name", type.name), {
    encode: (fields: object, target?: ByteBuffer) => base.encode.call(type.instanceFrom(fields ?? {}), target),
    decode: (input: ByteSource, length?: number | Encoding, encoding?: Encoding) =>
      typeof length === "string"
        ? decode(type, open(input, length))
        : decode(type, open(input, encoding), length ?? undefined),
    decodeDelimited: (input: ByteSource, encoding?: Encoding) => decodeDelimited(type, open(input, encoding)),
    decode64: (text: string) => decode(type, open(text, "base64")),
    decodeHex: (text: string) => decode(type, open(text, "hex")),
    decodeJSON: (text: string) => type.instanceFrom(JSON.parse(text) ?? {}),
  }) as unknown as MessageClass;
}

function setInOrder(type: MessageType, message: object, values: unknown[]): void {
  values.forEach((value, index) => {
    if (value === undefined) return;
    const field = type.fields[index];
    if (!field) throw new TagwireError("unknown-field", `${type} has no field for argument ${index + 1}`);
    setField(type, message, field.name, value);
  });
}

function addAccessors(prototype: object, field: Field): void {
  const camel = Util.toCamelCase(field.originalName);
  const snake = field.originalName.replace(/[A-Z]/g, "_$&");
  function get(this: Fields): unknown {
    return this[field.name];
  }
  function set(this: Fields, value: unknown, noAssert?: boolean): Fields {
    setField(field.parent, this, field.name, value, noAssert);
    return this;
  }
  for (const suffix of [capitalised(camel), `_${snake}`]) {
    Object.assign(prototype, { [`set${suffix}`]: set, [`get${suffix}`]: get });
  }
}

function open(input: ByteSource, encoding?: Encoding): ByteBuffer {
  return ByteBuffer.isByteBuffer(input) ? input : ByteBuffer.wrap(input, encoding || "base64");
}

function decodeDelimited(type: MessageType, input: ByteBuffer): object | null {
  const frame = over(bytesOf(input));
  // The length itself may not have arrived whole.
  if (frame.remaining() < ByteBuffer.MAX_VARINT32_BYTES && frame.content().every((byte) => byte > 0x7f)) return null;
  const start = frame.offset;
  const length = frame.readVarint32() >>> 0;
  if (frame.remaining() < length) return null;
  const size = frame.offset - start + length;
  // A whole frame is passed even if its message is bad, so that the next one can be read.
  if (!input.unflipped) input.offset += size;
  return decode(type, frame, length);
}
