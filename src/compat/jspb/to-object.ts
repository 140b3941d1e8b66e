import { isList, isShownUnset } from "../../generate/jspb/table.js";
import { asBase64 } from "./bytes.js";
import type { FieldMap } from "./map.js";
import type { AnyMessage, Field, Schema } from "./schema.js";
import { deeper } from "./slots.js";
import { extensionsIn, isSet, valueIn } from "./values.js";

export function toObject(schema: Schema, message: AnyMessage, includeInstance?: boolean, depth = 0): object {
  const below = deeper(depth);
  // No key can be __proto__, because keys have no underscores but that of "pb_".
  const object: Record<string, unknown> = {};
  for (const field of schema.fields) {
    const shown = typeof field.type === "function" || isShownUnset(field) || isSet(schema, message, field);
    const value = shown ? valueIn(schema, message, field) : undefined;
    object[field.objectKey] = value == null ? value : convertField(field, value, includeInstance, below);
  }
  for (const [field, value] of extensionsIn(schema, message)) {
    object[field.objectKey] = convertField(field, value, includeInstance, below);
  }
  if (includeInstance) object.$jspbMessageInstance = message;
  return object;
}

function convertField(field: Field, value: unknown, includeInstance: boolean | undefined, depth: number): unknown {
  const { type } = field;
  const convert = (item: unknown): unknown =>
    typeof type === "function" ? toObject(type().$schema, item as AnyMessage, includeInstance, depth) : item;
  // A map's bytes stay as they are.
  if (field.key) return Array.from((value as FieldMap).entries(), ([key, item]) => [key, convert(item)]);
  const convertItem = type === "bytes" ? asBase64 : convert;
  return isList(field) ? (value as unknown[]).map(convertItem) : convertItem(value);
}
