import Long from "long";
import { TagwireError } from "../../errors.js";
import { isLongType, isUnsigned } from "../../plan/fields.js";
import { ByteBuffer } from "../bytebuffer/byte-buffer.js";
import { toLong } from "../shared/long.js";
import type { TypeInfo } from "./constants.js";
import type { Field } from "./field.js";
import type { MessageType } from "./message-type.js";
import type { Built, EnumType } from "./tree.js";

function illegal(field: Field, type: TypeInfo, found: unknown, reason: string): never {
  const message = `Illegal value for ${field.toString(true)} of type ${type.name}: ${found} (${reason})`;
  throw new TagwireError("invalid-value", message);
}

/** Checks the whole value of a field, and returns it in the form that messages hold. */
export function verifyField(field: Field, value: unknown): unknown {
  const refuse = (reason: string) => illegal(field, field.type, typeof value, reason);
  if (value === null) {
    if (field.required) refuse("required");
    const hasPresence = field.features.field_presence !== "IMPLICIT" || field.holdsMessages;
    if (field.implicit || (!hasPresence && (field.repeated || field.map))) refuse("a proto3 field cannot be null");
    return null;
  }
  if (field.repeated) return Array.from(Array.isArray(value) ? value : [value], (item) => verifyElement(field, item));
  if (Array.isArray(value)) refuse("no array expected");
  if (!field.map) return verifyElement(field, value);
  if (typeof value !== "object") refuse("expected ProtoBuf.Map or raw object for map field");
  return value instanceof FieldMap && value.field === field ? value : new FieldMap(field, value as object);
}

/** Checks one value of a singular field, a list or a map. */
export function verifyElement(field: Field, value: unknown, type = field.type): unknown {
  const refuse = (reason: string) => illegal(field, type, typeof value, reason);
  const { name } = type;
  switch (name) {
    case "float":
    case "double":
      return typeof value === "number" ? value : refuse("not a number");
    case "bool":
      return typeof value === "boolean" ? value : refuse("not a boolean");
    case "string":
      return typeof value === "string" || value instanceof String ? `${value}` : refuse("not a string");
    case "bytes":
      if (value instanceof ByteBuffer) return value;
      try {
        return ByteBuffer.wrap(value as string, "base64");
      } catch {
        return refuse("neither bytes nor base64");
      }
    case "enum":
      return verifyEnum(field, value);
    case "message":
    case "group":
      if (typeof value !== "object" || !value || Array.isArray(value)) refuse("object expected");
      return (field.resolvedType as MessageType).instanceFrom(value as object);
    default:
      if (isLongType(name)) return toLong(value, isUnsigned(name)) ?? refuse("not convertible to Long");
      if (!Number.isInteger(value)) refuse("not an integer");
      return isUnsigned(name) ? (value as number) >>> 0 : (value as number) | 0;
  }
}

function verifyEnum(field: Field, value: unknown): number {
  const type = field.resolvedType as EnumType;
  const key = typeof value === "string" && /^-?\d+$/.test(value) ? Number(value) : value;
  if (!type.closed && typeof key === "number" && key === (key | 0)) return key;
  const isKey = typeof key === "string" || typeof key === "number";
  const declared = isKey ? type.getChild(key) : null;
  return declared ? declared.id : illegal(field, field.type, isKey ? key : typeof key, "not a valid enum value");
}

/** `ProtoBuf.Map`: the value of a map field. Keys and values are checked as they go in. */
export class FieldMap<Key = Built, Value = Built> {
  declare readonly field: Field;
  /** The entries, by the text of their keys. */
  map: Record<string, { key: Key; value: Value }> = Object.create(null);

  constructor(field: Field, contents: object = {}) {
    if (!field?.map) throw new TagwireError("invalid-argument", "field is not a map");
    // Hidden, so that `JSON.stringify` and deep comparisons do not walk the schema.
    Object.defineProperty(this, "field", { value: field });
    const isMap = contents instanceof FieldMap || contents instanceof Map;
    for (const [key, value] of isMap ? contents : Object.entries(contents)) this.set(key, value);
  }

  get size(): number {
    return Object.keys(this.map).length;
  }

  get(key: Key): Value | undefined {
    return this.map[keyText(this.verifyKey(key))]?.value;
  }

  has(key: Key): boolean {
    return keyText(this.verifyKey(key)) in this.map;
  }

  set(key: Key, value: Value): this {
    return this.put(this.verifyKey(key), verifyElement(this.field, value) as Value);
  }

  /** @internal Without the checks, for what was decoded. */
  put(key: Key, value: Value): this {
    this.map[keyText(key)] = { key, value };
    return this;
  }

  delete(key: Key): boolean {
    return this.has(key) && delete this.map[keyText(this.verifyKey(key))];
  }

  clear(): void {
    this.map = Object.create(null);
  }

  forEach(visit: (value: Value, key: Key, map: this) => void, thisArg?: unknown): void {
    for (const [key, value] of this) visit.call(thisArg, value, key, this);
  }

  keys(): IterableIterator<Key> {
    return Array.from(this, ([key]) => key).values();
  }

  values(): IterableIterator<Value> {
    return Array.from(this, ([, value]) => value).values();
  }

  entries(): IterableIterator<[Key, Value]> {
    return Object.values(this.map)
      .map(({ key, value }): [Key, Value] => [key, value])
      .values();
  }

  [Symbol.iterator](): IterableIterator<[Key, Value]> {
    return this.entries();
  }

  toJSON(): Record<string, Value> {
    const plain = Object.create(null);
    for (const text in this.map) plain[text] = this.map[text].value;
    return plain;
  }

  /** Keys of any type may be given as text, as an object's are. */
  private verifyKey(key: unknown): Key {
    const type = this.field.keyType as TypeInfo;
    if (type.name === "bool" && (key === "true" || key === "false")) key = key === "true";
    else if (type.name.endsWith("32") && typeof key === "string" && /^-?\d+$/.test(key)) key = Number(key);
    return verifyElement(this.field, key, type) as Key;
  }
}

const keyText = (key: unknown): string => (key instanceof ByteBuffer ? key.toBase64() : `${key}`);

/** Whether a constructor's only argument is the value of the first field, rather than fields by name. */
export function isFieldValue(value: object): boolean {
  const isBytes = ByteBuffer.isByteBuffer(value) || ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
  return isBytes || Array.isArray(value) || value instanceof FieldMap || Long.isLong(value);
}
