import { type Code, js, member } from "../codec/code.js";
import { completeClass, messageFactory } from "../codec/message-class.js";
import { TagwireError } from "../errors.js";
import { hasOwn, isLongType, isObject, isUnsigned, setOwn } from "../plan/fields.js";
import { type EnumPlan, type FieldPlan, type Fields, type MessagePlan, perPlan } from "../plan/plan.js";
import { base64Length, decodeBase64 } from "../wire/base64.js";
import { newBuffer } from "../wire/buffer-choice.js";
import { halves, join64, splitCoerced } from "../wire/int64.js";
import { asNative } from "../wire/native-errors.js";
import { rangeCheck } from "./integers.js";
import { canUnroll, checkDepth, isInherited, mismatch, unroll } from "./steps.js";

/** Converts one value. `undefined` leaves it out. */
type Convert = (value: unknown, depth: number) => unknown;

/**
 * Makes a message from a plain object, converting each value to its field's type. An instance is returned as it is.
 * Throws a `TypeError` where a message, list or map is expected and, on strict types, for a number that does not fit.
 */
export function fromObject(plan: MessagePlan, object: unknown, depth = 0): Fields {
  try {
    return converterOf(plan)(object, depth) as Fields;
  } catch (cause) {
    // JavaScript has no number or text for `{ "toString": 1 }`, and runs out of stack on lists that nest deeply.
    const isBuiltIn = !(cause instanceof TagwireError) && [TypeError, RangeError].includes(Object(cause).constructor);
    if (!isBuiltIn) throw cause;
    const message = `.${plan.fullName}: a value cannot be converted: ${(cause as Error).message}`;
    throw asNative(new TagwireError("invalid-value", message, { cause }), TypeError);
  }
}

const converterOf = /* @__PURE__ */ perPlan(
  (plan: MessagePlan): Convert => (canUnroll(plan) ? unrolled : looped)(plan, plan.declaredFields ?? plan.fields),
);

const converterOfNested = (plan: MessagePlan) =>
  (plan.overrides?.fromObject as Convert | undefined) ?? converterOf(plan);

function looped(plan: MessagePlan, fields: readonly FieldPlan[]): Convert {
  const steps = fields.map((field) => ({
    property: field.property,
    isZero: zeroTest(field),
    convert: fieldConverter(field, `${plan.fullName}.${field.property}`, plan.strict),
  }));
  const create = messageFactory(plan);
  const inherited = steps.map(({ property }) => isInherited(property));
  return (object, depth) => {
    if (object instanceof plan.ctor) return object;
    if (!isObject(object)) throw mismatch(plan.fullName, "object");
    checkDepth(depth);
    const message = create();
    for (let i = 0; i < steps.length; i++) {
      const { property, isZero, convert } = steps[i];
      const input = object[property];
      if (input == null || (inherited[i] && !hasOwn(object, property)) || isZero?.(input)) continue;
      const value = convert(input, depth);
      if (value !== undefined) setOwn(message, property, value);
    }
    return message;
  };
}

function unrolled(plan: MessagePlan, fields: readonly FieldPlan[]): Convert {
  return unroll((bind, link) => {
    const steps = fields.map((field): Code => {
      const { property, shape, message } = field;
      const path = `${plan.fullName}.${property}`;
      const isGiven = js`(value = ${member(js`object`, property)}) != null`;
      const target = member(js`message`, property);
      const converted = (value: Code): Code =>
        message
          ? js`${link(() => converterOfNested(message))}(${bind(expectObject)}(${value}, ${path}), depth + 1)`
          : js`${bind(scalarConverter(field, path, plan.strict))}(${value})`;
      if (shape === "list") {
        return js`if (${isGiven}) {
          if (!Array.isArray(value)) ${bind(refuseUnlessFalsy)}(value, ${path}, "array");
          else if (value.length) {
            const list = ${target} = new Array(value.length);
            let count = 0;
            for (let i = 0, item; i < value.length; i++) if ((item = ${converted(js`value[i]`)}) !== undefined) list[count++] = item;
            if (count < list.length) list.length = count;
          }
        }`;
      }
      const isZero = zeroTest(field);
      const result =
        shape === "map" ? js`${bind(fieldConverter(field, path, plan.strict))}(value, depth)` : converted(js`value`);
      return js`if (${isGiven} ${isZero && js`&& !${bind(isZero)}(value)`} && (value = ${result}) !== undefined) ${target} = value;`;
    });
    return js`function fromObject(object, depth) {
      if (typeof object !== "object" || object === null) throw ${bind(mismatch)}(${plan.fullName}, "object");
      if (object instanceof ${bind(plan.ctor)}) return object;
      ${bind(checkDepth)}(depth);
      const message = new ${bind(completeClass(plan))}();
      let value;
      ${steps}
      return message;
    }`;
  });
}

function expectObject(value: unknown, path: string): Fields {
  if (!isObject(value)) throw mismatch(path, "object");
  return value;
}

function fieldConverter(field: FieldPlan, path: string, strict: boolean): Convert {
  const convert = field.message ? nestedConverter(field.message, path) : scalarConverter(field, path, strict);
  if (field.shape === "singular") return convert;
  if (field.shape === "list") {
    return (list, depth) => {
      if (!Array.isArray(list)) return refuseUnlessFalsy(list, path, "array");
      // The message has an empty list already.
      if (list.length === 0) return undefined;
      const values = new Array(list.length);
      let count = 0;
      for (let i = 0; i < list.length; i++) {
        const value = convert(list[i], depth);
        if (value !== undefined) values[count++] = value;
      }
      if (count < values.length) values.length = count;
      return values;
    };
  }
  return (map, depth) => {
    if (!isObject(map)) return refuseUnlessFalsy(map, path, "object");
    const entries = {};
    for (const key of Object.keys(map)) {
      const value = convert(map[key], depth);
      if (value !== undefined) setOwn(entries, key, value);
    }
    return entries;
  };
}

function refuseUnlessFalsy(value: unknown, path: string, expected: string): undefined {
  if (value) throw mismatch(path, expected);
}

function nestedConverter(plan: MessagePlan, path: string): Convert {
  let convert: Convert | undefined;
  return (value, depth) => {
    convert ??= converterOfNested(plan);
    return convert(expectObject(value, path), depth + 1);
  };
}

function scalarConverter(field: FieldPlan, path: string, strict: boolean): Convert {
  const { type } = field;
  if (field.enum) return enumConverter(field.enum, path, strict);
  if (type === "double" || type === "float") return toNumber;
  if (type === "bool") return toBool;
  if (type === "string") return toText;
  if (type === "bytes") return toBytes;
  const convert = isLongType(type) ? longConverter(field, path) : isUnsigned(type) ? toUint32 : toInt32;
  if (!strict) return convert;
  const fits = rangeCheck(type);
  return (value) => {
    if (!fits(value)) throw mismatch(path, type);
    return convert(value);
  };
}

const toNumber = (value: unknown) => (typeof value === "number" ? value : Number(value));
const toInt32 = (value: unknown) => toNumber(value) | 0;
const toUint32 = (value: unknown) => toNumber(value) >>> 0;
const toBool = (value: unknown) => !!value;
const toText = (value: unknown) => (typeof value === "string" ? value : String(value));

function toBytes(value: unknown): unknown {
  if (typeof value !== "string") return (value as Uint8Array)?.length >= 0 ? value : undefined;
  const bytes = newBuffer(base64Length(value));
  decodeBase64(value, bytes);
  return bytes;
}

function longConverter({ type, longs }: FieldPlan, path: string): (value: unknown) => unknown {
  const unsigned = isUnsigned(type);
  const join = join64[longs];
  const lowest = unsigned ? 0 : -(2 ** 63);
  const limit = unsigned ? 2 ** 64 : 2 ** 63;
  return (value) => {
    if (isObject(value) && "low" in value) return join((value.low as number) | 0, (value.high as number) | 0, unsigned);
    if (value === "") throw new TagwireError("invalid-value", `empty string (${path})`);
    // As in the `long` package, a number out of range stops at the nearest end.
    if (typeof value === "number" && value >= limit) return join(-1, unsigned ? -1 : 0x7fffffff, unsigned);
    splitCoerced(typeof value === "number" && value < lowest ? lowest : value);
    return join(halves.low, halves.high, unsigned);
  };
}

const numbersOf = /* @__PURE__ */ perPlan((plan: EnumPlan) => {
  const numbers = new Map<unknown, number>();
  for (const { name, number } of plan.values) numbers.set(name, number).set(number, number);
  return numbers;
});

function enumConverter(plan: EnumPlan, path: string, strict: boolean): Convert {
  const numbers = numbersOf(plan);
  const open = !plan.closed;
  return (value) => {
    const number = open && typeof value === "number" && (value | 0) === value ? value | 0 : numbers.get(value);
    if (strict && number === undefined) throw mismatch(path, "enum value");
    return number;
  };
}

const isFalsy = (value: unknown) => !value;
const isEmptyText = (value: unknown) => value === "";
const isEmptyBytes = (value: unknown) => !(value as Uint8Array).length;
const isZeroInteger = (value: unknown) => toNumber(value) === 0;
const isZeroFloat = (value: unknown) => Object.is(toNumber(value), 0);
const isZeroLong = (value: unknown) => (isObject(value) ? !value.low && !value.high : isZeroInteger(value));

/** For a field without presence: whether the input stands for the zero value, which stays unset. */
function zeroTest(field: FieldPlan): ((value: unknown) => boolean) | undefined {
  const { type, defaultValue } = field;
  if (field.shape !== "singular" || field.presence !== "implicit") return undefined;
  if (field.enum) {
    const numbers = numbersOf(field.enum);
    return (value) => (typeof value === "string" ? numbers.get(value) : value) === defaultValue;
  }
  if (type === "double" || type === "float") return isZeroFloat;
  if (type === "bool") return isFalsy;
  if (type === "string") return isEmptyText;
  if (type === "bytes") return isEmptyBytes;
  return isLongType(type) ? isZeroLong : isZeroInteger;
}
