import { hasOwn } from "../plan/fields.js";
import type { AnyObject, Constructor } from "./types.js";

/** Whether assigning through the key could reach a prototype. */
export function isUnsafeProperty(key: string): boolean {
  return key === "__proto__" || key === "prototype" || key === "constructor";
}

/** Whether a property is own, not null, and not an empty list or map. */
export function isSet(obj: object, prop: string): boolean {
  const value = (obj as AnyObject)[prop];
  if (value == null || !hasOwn(obj, prop)) return false;
  return typeof value !== "object" || (Array.isArray(value) ? value : Object.keys(value)).length > 0;
}

/** Copies each source's safe keys to `dst`. A last argument of `true` keeps the values that `dst` already has. */
export function merge(dst: AnyObject, ...src: unknown[]): AnyObject {
  const keep = src[src.length - 1] === true;
  for (const source of src as AnyObject[]) {
    for (const key of Object.keys(source ?? {})) {
      if (!isUnsafeProperty(key) && !(keep && hasOwn(dst, key) && dst[key] !== undefined)) dst[key] = source[key];
    }
  }
  return dst;
}

/** Gives `obj` its own writable `key`, so that assigning it cannot reach a setter such as `__proto__`. */
export function makeProp(obj: AnyObject, key: string, enumerable = true): void {
  if (!hasOwn(obj, key)) Object.defineProperty(obj, key, { enumerable, configurable: true, writable: true });
}

/** An error class that takes `(message, properties)`, with or without `new`. */
export function newError(name: string): Constructor<Error> {
  function CustomError(message: string, properties?: object): Error {
    const error = Reflect.construct(Error, [message], new.target ?? CustomError);
    return merge(error, properties) as Error;
  }
  CustomError.prototype = Object.create(Error.prototype, {
    constructor: { value: CustomError, writable: true, configurable: true },
    name: { value: name, writable: true, configurable: true },
  });
  return CustomError as unknown as Constructor<Error>;
}
