import { type Code, js, member } from "../../../codec/code.js";
import { isLongType, isUnsigned, tagOf, wireTypeOf } from "../../../plan/fields.js";
import type { FieldPlan, MapKeyType, MessagePlan } from "../../../plan/plan.js";
import { load, methodOf, type Scope, slot } from "./scope.js";

export function encodeFunction(plan: MessagePlan, scope: Scope): Code {
  return js`function encode(message, writer, depth) {
    ${scope.variable} value, keys, i;
    depth = ${scope.use("level")}(depth);
    if (!writer) writer = $Writer.create();
    ${[
      ...plan.fields.map((field) => writeField(field, scope)),
      js`if (message.$unknowns) ${scope.use("writeUnknowns")}(message, writer);`,
    ]}
    return writer;
  }`;
}

function writeField(field: FieldPlan, scope: Scope): Code {
  const tag = tagOf(field);
  const write = (value: Code, valueTag = tag) => writeValue(field, valueTag, value, scope);
  if (field.keyType) {
    const key = js`writer.uint32(${tag}).fork().uint32(${8 + wireTypeOf(field.keyType)})`;
    return js`if (${load(field, true)}) {
      for (keys = Object.keys(value), i = 0; i < keys.length; i++) {
        ${member(key, field.keyType)}(${keyValue(field.keyType)});
        ${write(js`value[keys[i]]`, 16 + wireTypeOf(field.type))}.ldelim();
      }
    }`;
  }
  if (field.packed) {
    const run = member(js`writer.uint32(${field.number * 8 + 2})`, `${methodOf(field.type)}s`);
    return js`if (${load(field, false)} && value.length) ${run}(value);`;
  }
  if (field.shape === "list") {
    return js`if (${load(field, false)}) for (i = 0; i < value.length; i++) ${write(js`value[i]`)};`;
  }
  if (field.presence === "required") return js`${write(slot(field))};`;
  // The cheap tests come first: an unset field reads as null or as zero.
  const isNotZero = field.presence === "implicit" ? js` && ${scope.isNotZero(field)}` : undefined;
  return js`if ((value = ${slot(field)}) != null${isNotZero} && $has.call(message, ${field.property})) ${write(js`value`)};`;
}

function keyValue(type: MapKeyType): Code {
  if (isLongType(type)) return js`$util.longFromKey(keys[i], ${isUnsigned(type)})`;
  return type === "bool" ? js`$util.boolFromKey(keys[i])` : js`keys[i]`;
}

function writeValue(field: FieldPlan, tag: number, value: Code, scope: Scope): Code {
  const tagged = js`writer.uint32(${tag})`;
  if (!field.message) return js`${member(tagged, methodOf(field.type))}(${value})`;
  return field.delimited
    ? js`${scope.typeOf(field)}.encode(${value}, ${tagged}, depth + 1).uint32(${tag + 1})`
    : js`${scope.typeOf(field)}.encode(${value}, ${tagged}.fork(), depth + 1).ldelim()`;
}
