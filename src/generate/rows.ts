import { type Code, join, js, propertyKey } from "../codec/code.js";
import { isLongType, isZero } from "../plan/fields.js";
import { camelCase, jsonNameOf } from "../plan/names.js";
import type { EnumPlan, FieldPlan } from "../plan/plan.js";
import type { Module } from "./module.js";

const LONG_TRAITS = { long: "asLong", string: "asString", number: "asNumber" } as const;

/** The row from which the runtime rebuilds a field's plan: only what differs from a plain proto3 field is spelled. */
export function printRow(field: FieldPlan, module: Module): Code {
  const type = field.message ? module.value(field.message.fullName) : field.enum && printEnum(field.enum, module);
  return js`[${join([js`${field.number}`, js`${field.name}`, type ?? js`${field.type}`, ...traitsOf(field, module)])}]`;
}

function printEnum({ fullName, closed, values }: EnumPlan, module: Module): Code {
  const jsonNames = values.flatMap(({ name, jsonName }) =>
    jsonName == null ? [] : js`${propertyKey(name)}: ${jsonName}`,
  );
  const args = [js`${fullName}`, module.value(fullName), jsonNames.length > 0 ? js`{ ${join(jsonNames)} }` : undefined];
  return js`${module.runtime(closed ? "closedEnum" : "openEnum")}(${join(args)})`;
}

function* traitsOf(field: FieldPlan, module: Module): Generator<Code> {
  const { name, type, keyType, presence, oneof, longs } = field;
  if (keyType) yield js`${module.runtime("map")}(${keyType})`;
  else if (field.shape === "list") yield module.runtime(field.packed ? "packed" : "list");
  else if (oneof) yield js`${module.runtime("oneof")}(${oneof.property})`;
  else if (presence === "required") yield module.runtime("required");
  else if (presence === "explicit" && !field.message) {
    yield module.runtime(field.defaultValue === null ? "optional" : "explicit");
  }
  if (field.delimited) yield module.runtime("delimited");
  if (!field.validateUtf8 && (type === "string" || keyType === "string")) yield module.runtime("laxUtf8");
  if (isLongType(type) && longs !== "bigint") yield module.runtime(LONG_TRAITS[longs]);
  if (hasDeclaredDefault(field)) yield js`${module.runtime("defaultValue")}(${printDefault(field)})`;
  if (field.extension) yield module.runtime("extending");
  if (field.property !== (field.extension ? `.${name}` : camelCase(name)))
    yield js`${module.runtime("property")}(${field.property})`;
  if (!field.extension && field.jsonName !== jsonNameOf(name))
    yield js`${module.runtime("jsonName")}(${field.jsonName})`;
}

function hasDeclaredDefault({ shape, type, defaultValue, enum: enumPlan }: FieldPlan): boolean {
  if (shape !== "singular" || defaultValue === null) return false;
  return enumPlan ? defaultValue !== enumPlan.values[0].number : !isZero(defaultValue, type);
}

function printDefault({ type, defaultValue }: FieldPlan): Code {
  if (type !== "bytes")
    return js`${isLongType(type) ? `${defaultValue}` : (defaultValue as string | number | boolean)}`;
  return js`new Uint8Array([${join(Array.from(defaultValue as Uint8Array, (byte) => js`${byte}`))}])`;
}
