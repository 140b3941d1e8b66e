import { type Code, join, js } from "../../../codec/code.js";
import { TOO_DEEP } from "../../../convert/steps.js";
import { keyFault, valueFault } from "../../../convert/verify.js";
import { isLongType } from "../../../plan/fields.js";
import type { FieldPlan, MessagePlan } from "../../../plan/plan.js";
import { flagOf, load, type Scope, slot } from "./scope.js";

export function verifyFunction(plan: MessagePlan, scope: Scope): Code {
  const flags = plan.oneofs.flatMap(({ fields }) => (fields.length > 1 ? flagOf(fields[0]) : []));
  return js`function verify(message, depth) {
    ${scope.variable} ${join([js`value, keys, i, reason`, ...flags])};
    if (typeof message !== "object" || message === null) return "object expected";
    if (arguments.length !== 2 || !depth) depth = 0;
    ${[
      js`if (depth > $util.recursionLimit) return ${TOO_DEEP};`,
      ...(plan.declaredFields ?? plan.fields).map((field) => verifyField(field, scope)),
    ]}
    return null;
  }`;
}

function verifyField(field: FieldPlan, scope: Scope): Code {
  const { property, keyType, oneof } = field;
  const refuse = (kind: string) => js`return ${`${property}: ${kind} expected`};`;
  const check = (value: Code): Code =>
    field.message
      ? js`if ((reason = ${scope.typeOf(field)}.verify(${value}, depth + 1))) return ${`${property}.`} + reason;`
      : js`if (${isInvalid(field, value, scope)}) return ${valueFault(field)};`;
  if (field.presence === "required") return check(slot(field));
  const steps: Code[] = [];
  if (oneof && oneof.fields.length > 1) {
    steps.push(js`if (${flagOf(field)}) return ${`${oneof.property}: multiple values`};`, js`${flagOf(field)} = true;`);
  }
  if (keyType) {
    const pattern = keyType === "bool" ? js`key2Re` : isLongType(keyType) ? js`key64Re` : js`key32Re`;
    const checkKey = js`if (!$util.${pattern}.test(keys[i])) return ${keyFault(field, keyType)};`;
    steps.push(js`if (typeof value !== "object") ${refuse("object")}
      for (keys = Object.keys(value), i = 0; i < keys.length; i++) {
        ${[keyType === "string" ? undefined : checkKey, check(js`value[keys[i]]`)]}
      }`);
  } else if (field.shape === "list") {
    steps.push(js`if (!Array.isArray(value)) ${refuse("array")}
      for (i = 0; i < value.length; i++) ${check(js`value[i]`)}`);
  } else steps.push(check(js`value`));
  return js`if (${load(field, true)}) {\n${steps}\n}`;
}

function isInvalid(field: FieldPlan, value: Code, scope: Scope): Code {
  switch (field.type) {
    case "double":
    case "float":
      return js`typeof ${value} !== "number"`;
    case "bool":
      return js`typeof ${value} !== "boolean"`;
    case "string":
      return js`!$util.isString(${value})`;
    case "bytes":
      return js`${value} == null || typeof ${value}.length !== "number"`;
    case "enum": {
      const isUnknown = field.enum?.closed
        ? js`!(${value} in ${scope.typeOf(field)})`
        : js`(${value} | 0) !== ${value}`;
      return js`typeof ${value} !== "number" || ${isUnknown}`;
    }
    default:
      return js`!${isLongType(field.type) ? scope.use("isLong") : js`$util.isInteger`}(${value})`;
  }
}
