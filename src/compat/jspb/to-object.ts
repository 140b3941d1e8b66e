import { isList, isShownUnset } from "../../generate/jspb/table.js";
import { asBase64 } from "./bytes.js";
import type { FieldMap } from "./map.js";
import { type AnyMessage, classOf, type Field, type Schema } from "./schema.js";
import { deeper } from "./slots.js";
import { extensionsIn, isSet, valueIn } from "./values.js";

export function toObject(schema: Schema, message: AnyMessage, includeInstance?: boolean, depth = 0): object {
  const below = deeper(depth);
  const convert = (field: Field, value: unknown): unknown => {
    const child = classOf(field)?.$schema;
    const one = (item: unknown) => (child ? toObject(child, item as AnyMessage, includeInstance, below) : item);
    if (field.key) return Array.from((value as FieldMap).entries(), ([key, item]) => [key, one(item)]);
    const convertItem = field.type === "bytes" ? asBase64 : one;
    return isList(field) ? (value as unknown[]).map(convertItem) : convertItem(value);
  };
  // No key can be __proto__, because keys have no underscores but that of "pb_".
  const object: Record<string, unknown> = {};
  for (const field of schema.fields) {
    const shown = isShownUnset(field) || typeof field.type === "function" || isSet(schema, message, field);
    const value = shown ? valueIn(schema, message, field) : undefined;
    object[field.objectKey] = value == null ? value : convert(field, value);
  }
  for (const [field, value] of extensionsIn(schema, message)) object[field.objectKey] = convert(field, value);
  if (includeInstance) object.$jspbMessageInstance = message;
  return object;
}
