import { type Code, identifier, js, member } from "../codec/code.js";
import { hasOwn, isLongType, isObject, isString } from "../plan/fields.js";
import { type FieldPlan, type Fields, type MessagePlan, perPlan, type ValueType } from "../plan/plan.js";
import { BOOL_KEY, DECIMAL_KEY, LONG_KEY } from "../wire/map-keys.js";
import { settings } from "../wire/settings.js";
import { rangeCheck } from "./integers.js";
import { canUnroll, TOO_DEEP, unroll } from "./steps.js";

/** Gives the reason why a value is not valid, or `null`. */
type Check<Value = unknown> = (value: Value, depth: number) => string | null;

/** Why `message` is not a valid message of the plan's type, in protobuf.js's words; `null` if it is valid. */
export function verify(plan: MessagePlan, message: unknown, depth = 0): string | null {
  return verifierOf(plan)(message, depth);
}

const verifierOf = /* @__PURE__ */ perPlan(
  (plan: MessagePlan): Check => (canUnroll(plan) ? unrolled : looped)(plan.declaredFields ?? plan.fields, plan.strict),
);

const nestedVerifier = (plan: MessagePlan) => (plan.overrides?.verify as Check | undefined) ?? verifierOf(plan);

function checkMessage(message: unknown, depth: number): string | null {
  return !isObject(message) ? "object expected" : depth > settings.recursionLimit ? TOO_DEEP : null;
}

function clash({ oneof }: FieldPlan): string {
  return `${oneof?.property}: multiple values`;
}

function looped(fields: readonly FieldPlan[], strict: boolean): Check {
  const checks = fields.map((field) => fieldCheck(field, strict));
  return (message, depth) => {
    let reason = checkMessage(message, depth);
    const seen: unknown[] = [];
    for (let i = 0; i < fields.length && !reason; i++) {
      const { property, presence, oneof } = fields[i];
      const value = (message as Fields)[property];
      if (presence !== "required" && (value == null || !hasOwn(message as Fields, property))) continue;
      if (oneof && seen.includes(oneof)) return clash(fields[i]);
      if (oneof) seen.push(oneof);
      reason = checks[i](value, depth);
    }
    return reason;
  };
}

function unrolled(fields: readonly FieldPlan[], strict: boolean): Check {
  return unroll((bind, link) => {
    const steps = fields.map((field): Code => {
      const { property, shape, oneof, message } = field;
      const isOwn = js`${bind(hasOwn)}(message, ${property})`;
      const isInvalid = (value: Code) => js`!${bind(valueTest(field, strict))}(${value})`;
      const check = (value: Code): Code =>
        message
          ? js`if (reason = ${link(() => nestedVerifier(message))}(${value}, depth + 1)) return ${`${property}.`} + reason;`
          : js`if (${isInvalid(value)}) return ${valueFault(field)};`;
      const read = js`(value = ${member(js`message`, property)})`;
      if (field.presence === "required") return js`${read}; ${check(js`value`)}`;
      // Asking whether a property is own costs more than checking its value.
      if (shape === "singular" && !oneof && !message) {
        return js`if (${read} != null && ${isInvalid(js`value`)} && ${isOwn}) return ${valueFault(field)};`;
      }
      if (shape === "map") {
        return js`if (${read} != null && ${isOwn} && (reason = ${bind(fieldCheck(field, strict))}(value, depth))) return reason;`;
      }
      if (shape === "list") {
        return js`if (${read} != null && !(Array.isArray(value) && value.length === 0) && ${isOwn}) {
          if (!Array.isArray(value)) return ${expected(field, "array")};
          for (let i = 0; i < value.length; i++) ${check(js`value[i]`)}
        }`;
      }
      const seen = oneof && identifier(`seen${oneof.fields[0].number}`);
      return js`if (${read} != null && ${isOwn}) {
        ${seen && js`if (${seen}) return ${clash(field)}; var ${seen} = true;`}
        ${check(js`value`)}
      }`;
    });
    return js`function verify(message, depth) {
      let value, reason = ${bind(checkMessage)}(message, depth);
      if (reason) return reason;
      ${steps}
      return null;
    }`;
  });
}

const expected = ({ property }: FieldPlan, kind: string): string => `${property}: ${kind} expected`;

/** The reasons, in protobuf.js's words, why a value or a map key does not fit. */
export function valueFault(field: FieldPlan): string {
  const { type, shape, keyType } = field;
  return expected(field, kindOf(type) + (shape === "list" ? "[]" : keyType ? `{k:${keyType}}` : ""));
}

export const keyFault = (field: FieldPlan, keyType: ValueType): string =>
  expected(field, `${kindOf(keyType)} key{k:${keyType}}`);

function fieldCheck(field: FieldPlan, strict: boolean): Check {
  const { property, shape, keyType } = field;
  const check = field.message ? nestedCheck(field.message, property) : scalarCheck(field, strict);
  if (shape === "singular") return check;
  if (!keyType) {
    return (list, depth) => {
      if (!Array.isArray(list)) return expected(field, "array");
      let reason: string | null = null;
      for (let i = 0; i < list.length && !reason; i++) reason = check(list[i], depth);
      return reason;
    };
  }
  const isKey = keyTest(keyType, strict);
  return (map, depth) => {
    if (!isObject(map)) return expected(field, "object");
    for (const key of Object.keys(map)) {
      const reason = isKey(key) ? check(map[key], depth) : keyFault(field, keyType);
      if (reason) return reason;
    }
    return null;
  };
}

function nestedCheck(plan: MessagePlan, property: string): Check {
  let check: Check | undefined;
  return (value, depth) => {
    check ??= nestedVerifier(plan);
    const reason = check(value, depth + 1);
    return reason ? `${property}.${reason}` : null;
  };
}

function scalarCheck(field: FieldPlan, strict: boolean): Check {
  const isValid = valueTest(field, strict);
  const reason = valueFault(field);
  return (value) => (isValid(value) ? null : reason);
}

const KINDS: Partial<Record<ValueType, string>> = {
  double: "number",
  float: "number",
  bool: "boolean",
  string: "string",
  bytes: "buffer",
  enum: "enum value",
};

function kindOf(type: ValueType): string {
  return isLongType(type) ? "integer|Long" : type.endsWith("32") ? "integer" : (KINDS[type] as string);
}

function isLong(value: unknown): boolean {
  if (!isObject(value)) return Number.isInteger(value) || typeof value === "bigint";
  return Number.isInteger(value.low) && Number.isInteger(value.high);
}

function valueTest({ type, enum: enumPlan }: FieldPlan, strict: boolean): (value: unknown) => boolean {
  switch (type) {
    case "double":
    case "float":
      return (value) => typeof value === "number";
    case "bool":
      return (value) => typeof value === "boolean";
    case "string":
      return isString;
    case "bytes":
      return (value) => isString(value) || typeof (value as Fields | null)?.length === "number";
    case "enum": {
      if (!enumPlan?.closed) return (value) => typeof value === "number" && (value | 0) === value;
      const numbers = new Set<unknown>(enumPlan.values.map(({ number }) => number));
      return (value) => numbers.has(value);
    }
  }
  if (!strict) return isLongType(type) ? isLong : Number.isInteger;
  const fits = rangeCheck(type);
  return isLongType(type) ? fits : (value) => typeof value === "number" && fits(value);
}

function keyTest(type: ValueType, strict: boolean): (key: string) => boolean {
  if (type === "string") return () => true;
  if (type === "bool") return (key) => BOOL_KEY.test(key);
  if (strict) return rangeCheck(type);
  return (key) => (isLongType(type) ? LONG_KEY : DECIMAL_KEY).test(key);
}
