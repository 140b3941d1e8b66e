import { type Code, js } from "../codec/code.js";
import { isLongType } from "../plan/fields.js";
import type { FieldPlan } from "../plan/plan.js";
import type { Module } from "./module.js";

/** The TypeScript type of a field that is set, in a decoded message. */
export function decodedType(field: FieldPlan, module: Module): Code {
  const value = field.message ? module.type(field.message.fullName) : scalarType(field, module);
  if (field.shape !== "map") return field.shape === "list" ? js`${value}[]` : value;
  return field.keyType === "bool" ? js`{ true?: ${value}; false?: ${value} }` : js`{ [key: string]: ${value} }`;
}

/** The TypeScript type of all that a field can be set from. */
export function inputType(field: FieldPlan, module: Module): Code {
  const value = inputValueType(field, module);
  if (field.shape !== "map") return field.shape === "list" ? js`readonly ${value}[]` : value;
  if (field.keyType === "bool") return js`{ readonly true?: ${value}; readonly false?: ${value} }`;
  return js`{ readonly [key: ${field.keyType?.endsWith("32") ? js`number` : js`string`}]: ${value} }`;
}

function inputValueType(field: FieldPlan, module: Module): Code {
  if (field.message) return module.initType(field.message.fullName);
  return isLongType(field.type) ? module.runtimeType("LongInit") : scalarType(field, module);
}

function scalarType({ type, enum: enumPlan, longs }: FieldPlan, module: Module): Code {
  if (enumPlan) return module.type(enumPlan.fullName);
  if (type === "bool") return js`boolean`;
  if (type === "bytes") return js`Uint8Array`;
  const form = isLongType(type) ? longs : type;
  if (form === "long") return module.runtimeType("Long");
  return form === "bigint" ? js`bigint` : form === "string" ? js`string` : js`number`;
}
