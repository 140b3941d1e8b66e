import type { FieldPlan, Fields, LongType, ValueType } from "./plan.js";

export const MAX_FIELD_NUMBER = 2 ** 29 - 1;

/** What a list and a map read as on a prototype. */
export const EMPTY_LIST = /* @__PURE__ */ Object.freeze([]);
export const EMPTY_MAP = /* @__PURE__ */ Object.freeze({});

export function isLongType(type: ValueType): type is LongType {
  return type.endsWith("64");
}

export function isUnsigned(type: ValueType): boolean {
  return /^(uint|fixed)/.test(type);
}

export function isPackable(type: ValueType): boolean {
  return wireTypeOf(type) !== 2;
}

/** The wire type of one value, unpacked and not a group. */
export function wireTypeOf(type: ValueType): 0 | 1 | 2 | 5 {
  return /double|d64/.test(type) ? 1 : /float|d32/.test(type) ? 5 : /int|bool|enum/.test(type) ? 0 : 2;
}

/** The tag before each unpacked value or map entry of a field. */
export function tagOf(field: FieldPlan): number {
  return field.number * 8 + (field.shape === "map" ? 2 : field.delimited ? 3 : wireTypeOf(field.type));
}

export function hasOwn(object: object, key: string | number): boolean {
  // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 optimises this spelling, and older game runtimes have no other
  return Object.prototype.hasOwnProperty.call(object, key);
}

/** Assigns an own property, also when the key is `__proto__`. */
export function setOwn(object: object, key: string, value: unknown): void {
  if (key !== "__proto__") (object as Fields)[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** Whether encoding would write the field. */
export function hasField(message: object, field: FieldPlan): boolean {
  const value = (message as Fields)[field.property];
  if (value == null || !hasOwn(message, field.property)) return false;
  if (field.shape === "map") return Object.keys(value).length > 0;
  if (field.shape === "list") return (value as unknown[]).length > 0;
  return field.presence !== "implicit" || !isZero(value, field.type);
}

/** Whether a scalar, in any accepted form, is the value that a field without presence leaves out. */
export function isZero(value: unknown, type: ValueType): boolean {
  if (type === "string" || type === "bytes") return (value as string).length === 0;
  if (type === "float" || type === "double") return Object.is(value, 0);
  if (typeof value !== "object") return Number(value) === 0;
  return !(value as Fields).low && !(value as Fields).high;
}

export const isString = (value: unknown): value is string => typeof value === "string" || value instanceof String;
export const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;
