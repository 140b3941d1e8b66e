import { DecodeError, TagwireError } from "../errors.js";

// Programs written for protobuf.js tell "more bytes needed" from other faults by `instanceof RangeError`. An object has
// one prototype chain, so such errors are built-in ones that `instanceof` also recognises as ours.

/** For each such error, an object with the prototype that it had. */
const formerSelves = /* @__PURE__ */ new WeakMap<object, object>();

function isInstance(this: { prototype: object }, value: object): boolean {
  return Object.prototype.isPrototypeOf.call(this.prototype, formerSelves.get(value) ?? value);
}

/** Makes an error an instance of a built-in class too. */
export function asNative<T extends TagwireError>(error: T, Native: RangeErrorConstructor | TypeErrorConstructor): T {
  if (error instanceof Native) return error;
  Object.defineProperty(TagwireError, Symbol.hasInstance, { value: isInstance });
  formerSelves.set(error, Object.create(Object.getPrototypeOf(error)));
  return Object.setPrototypeOf(Object.assign(error, { name: Native.name }), Native.prototype);
}

/** Gives a `DecodeError` the built-in class that protobuf.js throws for the same fault. Anything else is left alone. */
export function asNativeError<T>(error: T): T {
  if (!(error instanceof DecodeError)) return error;
  const Native = error.code === "truncated" ? RangeError : error.code === "invalid-utf8" ? TypeError : undefined;
  return Native ? asNative(error, Native) : error;
}
