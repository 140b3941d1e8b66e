import { isObject } from "../../plan/fields.js";
import { Enum } from "../../reflect/enum.js";
import type { Field } from "../../reflect/field.js";
import { type Loose, type Options, own } from "../../reflect/tables.js";
import { Type } from "../../reflect/type.js";

// Reflection objects name options as .proto files do, with enum values as names. Custom options are not converted.

function convert(
  source: Options,
  type: Type,
  [from, to]: ("name" | "protoName")[],
  convertValue: (value: Loose, field: Field) => unknown,
): Options {
  const result: Options = {};
  for (const field of type.fieldsArray) {
    const value = own(source, field[from]);
    if (value == null || field.name === "uninterpretedOption") continue;
    const values = [value].flat().map((item) => convertValue(item, field));
    if (values.length) result[field[to]] = field.repeated ? values : values.at(-1);
  }
  return result;
}

/** The message of `type`, such as `FieldOptions`, for a reflection object's options. */
export function toOptions(options: Options | undefined, type: Type): Options | undefined {
  if (!isObject(options)) return undefined;
  const fields = convert(options, type, ["protoName", "name"], (value, { resolvedType }) =>
    resolvedType instanceof Type ? (toOptions(value, resolvedType) ?? {}) : value,
  );
  return type.fromObject(fields);
}

/** A reflection object's options, from a message of `type`. */
export function fromOptions(message: Options | null | undefined, type: Type): Options | undefined {
  if (!message) return undefined;
  return convert(message, type, ["name", "protoName"], (value, { resolvedType }) => {
    if (resolvedType instanceof Enum) return resolvedType.valuesById[value] ?? value;
    return resolvedType ? fromOptions(value, resolvedType) : value;
  });
}
