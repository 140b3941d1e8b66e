import { js, member } from "../codec/code.js";
import { evaluate } from "../codec/evaluate.js";
import { hasOwn, isLongType } from "../plan/fields.js";
import { type FieldPlan, type Fields, type MessagePlan, perPlan, type ValueType } from "../plan/plan.js";

import { settings } from "../wire/settings.js";
import { rangeCheck } from "./integers.js";
import { BOOL_KEY, DECIMAL_KEY, LONG_KEY } from "./keys.js";
import { canUnroll, isObject, TOO_DEEP } from "./steps.js";

/** Gives the reason why a value is not valid, or `null`. */
type Check<Value = unknown> = (value: Value, depth: number) => string | null;

/** Why `message` is not a valid message of the plan's type, in protobuf.js's words; `null` if it is valid. */
export function verify(plan: MessagePlan, message: unknown, depth = 0): string | null {
  return verifierOf(plan)(message, depth);
}

const verifierOf = /* @__PURE__ */ perPlan((plan: MessagePlan): Check => {
  const fields = plan.declaredFields ?? plan.fields;
  const checks = fields.map((field) => fieldCheck(field, plan.strict));
  return (canUnroll(plan) ? unrolled : looped)(fields, checks);
});

function checkMessage(message: unknown, depth: number): string | null {
  return !isObject(message) ? "object expected" : depth > settings.recursionLimit ? TOO_DEEP : null;
}

function clash({ oneof }: FieldPlan): string {
  return `${oneof?.property}: multiple values`;
}

function looped(fields: readonly FieldPlan[], checks: Check[]): Check {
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

function unrolled(fields: readonly FieldPlan[], checks: Check[]): Check {
  const oneofs = new Map(fields.map(({ oneof }, index) => [oneof, index]));
  return evaluate((bind) => {
    const steps = fields.map((field, i) => {
      const value = member(js`message`, field.property);
      const check = js`if (reason = ${bind(checks[i])}(${value}, depth)) return reason;`;
      if (field.presence === "required") return check;
      const oneof = oneofs.get(field.oneof);
      return js`if (${value} != null && ${bind(hasOwn)}(message, ${field.property})) {
        ${field.oneof && js`if ((seen ||= []).includes(${oneof})) return ${clash(field)}; seen.push(${oneof});`}
        ${check}
      }`;
    });
    return js`return function verify(message, depth) {
      let seen, reason = ${bind(checkMessage)}(message, depth);
      if (reason) return reason;
      ${steps}
      return null;
    }`;
  });
}

function fieldCheck(field: FieldPlan, strict: boolean): Check {
  const { property, shape, keyType } = field;
  const expected = (kind: string) => `${property}: ${kind} expected`;
  const suffix = shape === "list" ? "[]" : keyType ? `{k:${keyType}}` : "";
  const check = field.message ? nestedCheck(field.message, property) : scalarCheck(field, strict, expected, suffix);
  if (shape === "singular") return check;
  if (!keyType) {
    return (list, depth) => {
      if (!Array.isArray(list)) return expected("array");
      let reason: string | null = null;
      for (let i = 0; i < list.length && !reason; i++) reason = check(list[i], depth);
      return reason;
    };
  }
  const isKey = keyTest(keyType, strict);
  return (map, depth) => {
    if (!isObject(map)) return expected("object");
    for (const key of Object.keys(map)) {
      const reason = isKey(key) ? check(map[key], depth) : expected(`${kindOf(keyType)} key${suffix}`);
      if (reason) return reason;
    }
    return null;
  };
}

function nestedCheck(plan: MessagePlan, property: string): Check {
  let check: Check | undefined;
  return (value, depth) => {
    check ??= (plan.overrides?.verify as Check | undefined) ?? verifierOf(plan);
    const reason = check(value, depth + 1);
    return reason ? `${property}.${reason}` : null;
  };
}

function scalarCheck(field: FieldPlan, strict: boolean, expected: (kind: string) => string, suffix: string): Check {
  const isValid = valueTest(field, strict);
  const reason = expected(kindOf(field.type) + suffix);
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

export function kindOf(type: ValueType): string {
  return isLongType(type) ? "integer|Long" : type.endsWith("32") ? "integer" : (KINDS[type] as string);
}

function isString(value: unknown): boolean {
  return typeof value === "string" || value instanceof String;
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
