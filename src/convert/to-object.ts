import { type Code, js, member } from "../codec/code.js";
import { hasOwn, isLongType, isObject, isUnsigned, setOwn } from "../plan/fields.js";
import { type EnumPlan, type FieldPlan, type Fields, type MessagePlan, perPlan } from "../plan/plan.js";
import { toBase64 } from "../wire/base64.js";
import { newBuffer } from "../wire/buffer-choice.js";
import { halves, join64, joinBigInt, joinNumber, joinString, splitCoerced } from "../wire/int64.js";
import { isHashKey, splitHash } from "../wire/map-keys.js";
import type { LongLike } from "../wire/settings.js";
import type { IConversionOptions } from "./options.js";
import { canUnroll, checkDepth, isInherited, mismatch, unroll } from "./steps.js";

type Convert<Value = unknown> = (value: Value, options: IConversionOptions, depth: number) => unknown;

interface Step {
  property: string;
  shape: FieldPlan["shape"];
  /** The oneof that `options.oneofs` reports this field in. */
  oneof: string | undefined;
  /** Missing where the value is copied. For an empty list or map it gives `undefined`. */
  convert: Convert | undefined;
  /** What `options.defaults` gives for a singular field outside a oneof. */
  fallback: ((options: IConversionOptions) => unknown) | undefined;
}

const NO_OPTIONS: IConversionOptions = {};

/** Makes a plain object from a message, with protobuf.js's options and order of keys. */
export function toObject(plan: MessagePlan, message: object, options?: IConversionOptions, depth = 0): Fields {
  return converterOf(plan)(message, options || NO_OPTIONS, depth) as Fields;
}

const converterOf = /* @__PURE__ */ perPlan((plan: MessagePlan): Convert => {
  const steps = plan.fields.map((field): Step => {
    const convert = valueConverter(field);
    const { property, shape, oneof } = field;
    return {
      property,
      shape,
      oneof: oneof?.synthetic ? undefined : oneof?.property,
      convert: shape === "list" ? listConverter(convert) : shape === "map" ? mapConverter(field, convert) : convert,
      fallback: shape === "singular" && !oneof ? fallbackOf(field, convert) : undefined,
    };
  });
  if (steps.length === 0) return () => ({});
  return (canUnroll(plan) ? unrolled : looped)(plan, steps);
});

const converterOfNested = (plan: MessagePlan) => (plan.overrides?.toObject as Convert | undefined) ?? converterOf(plan);

function looped(plan: MessagePlan, steps: Step[]): Convert {
  const lists = steps.filter((step) => step.shape === "list");
  const maps = steps.filter((step) => step.shape === "map");
  const ownOnly = steps.map(({ shape, property }) => shape === "singular" || isInherited(property));
  return (input, options, depth) => {
    if (input == null) throw mismatch(plan.fullName, "object");
    checkDepth(depth);
    const message = input as Fields;
    const object = {};
    if (options.arrays || options.defaults) for (const { property } of lists) setOwn(object, property, []);
    if (options.objects || options.defaults) for (const { property } of maps) setOwn(object, property, {});
    if (options.defaults)
      for (const { property, fallback } of steps) if (fallback) setOwn(object, property, fallback(options));
    for (let i = 0; i < steps.length; i++) {
      const { property, oneof, convert } = steps[i];
      let value = message[property];
      if (value == null || (ownOnly[i] && !hasOwn(message, property))) continue;
      if (convert) value = convert(value, options, depth);
      if (value !== undefined) setOwn(object, property, value);
      if (oneof && options.oneofs) setOwn(object, oneof, property);
    }
    return object;
  };
}

function unrolled(plan: MessagePlan, steps: Step[]): Convert {
  const target = (property: string) => member(js`object`, property);
  return unroll((bind, link) => {
    const copies = steps.map(({ property, shape, oneof, convert }, index) => {
      const field = plan.fields[index];
      const { message } = field;
      const convertOne = valueConverter(field);
      const converted = (value: Code): Code => {
        if (message) return js`${link(() => converterOfNested(message))}(${value}, options, depth + 1)`;
        return convertOne ? js`${bind(convertOne)}(${value}, options)` : value;
      };
      const isSet = js`(value = ${member(js`message`, property)}) != null`;
      if (shape === "map") {
        return js`if (${isSet} && (value = ${bind(convert)}(value, options, depth))) ${target(property)} = value;`;
      }
      if (shape === "list") {
        // A long list of values that need no conversion is copied natively.
        return js`if (${isSet} && value.length) {
          ${!convertOne ? js`if (value.length > 16) ${target(property)} = ${bind(convert)}(value); else` : undefined}
          for (let i = 0, list = ${target(property)} = new Array(value.length); i < list.length; i++) list[i] = ${converted(js`value[i]`)};
        }`;
      }
      return js`if (${isSet} && ${bind(hasOwn)}(message, ${property})) {
        ${target(property)} = ${converted(js`value`)};
        ${oneof === undefined ? undefined : js`if (options.oneofs) ${target(oneof)} = ${property};`}
      }`;
    });
    return js`function toObject(message, options, depth) {
      if (message == null) throw ${bind(mismatch)}(${plan.fullName}, "object");
      ${bind(checkDepth)}(depth);
      const object = {};
      let value;
      if (options.arrays || options.defaults) {
        ${steps.map(({ property, shape }) => (shape === "list" ? js`${target(property)} = [];` : undefined))}
      }
      if (options.objects || options.defaults) {
        ${steps.map(({ property, shape }) => (shape === "map" ? js`${target(property)} = {};` : undefined))}
      }
      if (options.defaults) {
        ${steps.map(({ property, fallback }) => fallback && js`${target(property)} = ${bind(fallback)}(options);`)}
      }
      ${copies}
      return object;
    }`;
  });
}

function listConverter(convert: Convert | undefined): Convert {
  return (value, options, depth) => {
    const list = value as unknown[];
    if (!list.length) return undefined;
    if (!convert) return Array.isArray(list) ? list.slice() : Array.from(list);
    const values = new Array(list.length);
    for (let i = 0; i < list.length; i++) values[i] = convert(list[i], options, depth);
    return values;
  };
}

function mapConverter({ keyType = "string" }: FieldPlan, convert: Convert | undefined): Convert {
  const hashed = isLongType(keyType);
  const unsigned = isUnsigned(keyType);
  return (map, options, depth) => {
    const keys = Object.keys(map as Fields);
    if (keys.length === 0) return undefined;
    const entries = {};
    for (let key of keys) {
      const value = (map as Fields)[key];
      if (hashed && isHashKey(key)) {
        splitHash(key);
        key = joinString(halves.low, halves.high, unsigned);
      }
      setOwn(entries, key, convert ? convert(value, options, depth) : value);
    }
    return entries;
  };
}

function valueConverter({ type, message, enum: enumPlan }: FieldPlan): Convert | undefined {
  if (message) return nestedConverter(message);
  if (enumPlan) return enumConverter(enumPlan);
  if (isLongType(type)) return isUnsigned(type) ? convertUnsigned : convertSigned;
  if (type === "bytes") return convertBytes as Convert;
  return type === "double" || type === "float" ? convertFloat : undefined;
}

function nestedConverter(plan: MessagePlan): Convert {
  let convert: Convert | undefined;
  return (value, options, depth) => {
    convert ??= converterOfNested(plan);
    return convert(value, options, depth + 1);
  };
}

const enumConverter = /* @__PURE__ */ perPlan((plan: EnumPlan): Convert => {
  // protobuf.js looks values up in a table that goes both ways, so a name turns into its number.
  const table: Fields = Object.create(null);
  for (const { name, number } of plan.values) {
    table[number] ??= name;
    table[name] = number;
  }
  return (value, options) => (options.enums === String ? (table[value as number] ?? value) : value);
});

const convertSigned: Convert = (value, options) => convertLong(value, options.longs, false);
const convertUnsigned: Convert = (value, options) => convertLong(value, options.longs, true);

function convertLong(value: unknown, form: unknown, unsigned: boolean): unknown {
  if (form === undefined) return value;
  if (form === String && !isObject(value)) return String(value);
  if (form === Number && typeof value === "number") return value;
  splitCoerced(value);
  const { low, high } = halves;
  if (form === String) return joinString(low, high, (value as LongLike).unsigned ?? unsigned);
  if (form === Number) return joinNumber(low, high, unsigned);
  return form === globalThis.BigInt ? joinBigInt(low, high, unsigned) : value;
}

function convertBytes(value: Uint8Array | string, options: IConversionOptions): unknown {
  if (options.bytes === String) return typeof value === "string" ? value : toBase64(value);
  return options.bytes === Array ? Array.prototype.slice.call(value) : value;
}

function convertFloat(value: unknown, options: IConversionOptions): unknown {
  return options.json && !Number.isFinite(Number(value)) ? String(value) : value;
}

function fallbackOf({ type, longs, defaultValue }: FieldPlan, convert: Convert | undefined): Step["fallback"] {
  if (!convert || defaultValue === null) return () => defaultValue;
  // Bytes and `Long`s can be changed, so each result gets its own.
  if (type === "bytes") {
    return (options) => convert(newBuffer(defaultValue as Uint8Array), options, 0);
  }
  if (isLongType(type)) {
    splitCoerced(defaultValue);
    const { low, high } = halves;
    const unsigned = isUnsigned(type);
    return (options) => convert(join64[longs](low, high, unsigned), options, 0);
  }
  return (options) => convert(defaultValue, options, 0);
}
