import { DecodeError, TagwireError } from "../errors.js";

// Programs written for protobuf.js tell "more bytes needed" from other faults by `instanceof RangeError`. An object has
// one prototype chain, so such errors are built-in ones that `instanceof` also recognises as ours.

const standIns = /* @__PURE__ */ new WeakSet<object>();

function isInstance(this: { prototype: object }, value: object): boolean {
  const inherits = (object: object): boolean => Object.prototype.isPrototypeOf.call(this.prototype, object);
  return inherits(value) || (standIns.has(value) && (this === DecodeError || inherits(DecodeError.prototype)));
}

/** Gives a `DecodeError` the built-in class that protobuf.js throws for the same fault. Anything else is left alone. */
export function asNativeError<T>(error: T): T {
  if (!(error instanceof DecodeError)) return error;
  const Native = error.code === "truncated" ? RangeError : error.code === "invalid-utf8" ? TypeError : undefined;
  if (!Native) return error;
  Object.defineProperty(TagwireError, Symbol.hasInstance, { value: isInstance });
  standIns.add(error);
  error.name = Native.name;
  return Object.setPrototypeOf(error, Native.prototype);
}
