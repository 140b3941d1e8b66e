import Long from "long";
import { setOwn } from "../../plan/fields.js";
import type { Fields } from "../../plan/plan.js";
import { ByteBuffer } from "../bytebuffer/byte-buffer.js";
import { nested } from "../shared/nesting.js";
import type { Field } from "./field.js";
import { activeMember } from "./members.js";
import type { MessageType } from "./message-type.js";
import { EnumType } from "./tree.js";
import { FieldMap } from "./values.js";

/** A deep, plain copy of a message's own properties, with enums as names. */
export function toRaw(type: MessageType, message: object, binaryAsBase64: boolean, longsAsStrings: boolean): Fields {
  function copyObject(source: object, copyMember: (value: unknown, key: string) => unknown): Fields {
    const raw = {};
    for (const [key, value] of Object.entries(source)) setOwn(raw, key, copyMember(value, key));
    return raw;
  }

  function copyMessage(source: object, sourceType: MessageType | undefined): Fields {
    const raw = nested(type.name, () => copyObject(source, (value, key) => copy(value, sourceType?.fieldNamed(key))));
    for (const oneof of sourceType?.oneofs ?? []) {
      const active = activeMember(source as Fields, oneof);
      for (const member of oneof.fields) if (member !== active) setOwn(raw, member.name, null);
      setOwn(raw, oneof.name, active?.name ?? null);
    }
    return raw;
  }

  function copy(value: unknown, field: Field | undefined, inContainer = false): unknown {
    const valueType = field?.resolvedType;
    if (typeof value === "number" && valueType instanceof EnumType) return valueType.getChild(value)?.name ?? value;
    if (typeof value === "bigint" && longsAsStrings) return `${value}`;
    if (typeof value !== "object" || value === null) return value;
    if (Long.isLong(value)) return longsAsStrings ? value.toString() : new Long(value.low, value.high, value.unsigned);
    if (ByteBuffer.isByteBuffer(value) || ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
      const bytes = ByteBuffer.wrap(value as ArrayBuffer);
      return binaryAsBase64 ? bytes.toBase64() : bytes.toBuffer(true);
    }
    if (Array.isArray(value)) {
      const copyItems = () => value.map((item) => copy(item, field, true));
      return inContainer ? nested(type.name, copyItems) : copyItems();
    }
    if (field?.map && !inContainer) {
      return copyObject(value instanceof FieldMap ? value.toJSON() : value, (item) => copy(item, field, true));
    }
    return copyMessage(value, field?.holdsMessages ? (valueType as MessageType) : undefined);
  }

  return copyMessage(message, type);
}
