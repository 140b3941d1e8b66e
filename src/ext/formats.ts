// What protobuf.js's two format extensions have in common.

import { TagwireError } from "../errors.js";
import type { Loose } from "../reflect/tables.js";
import { Type } from "../reflect/type.js";
import { asNative } from "../wire/native-errors.js";

export function checkType(type: Type): Type {
  if (type instanceof Type) return type;
  throw asNative(new TagwireError("invalid-argument", "type must be a Type"), TypeError);
}

/** Makes each function a method of `Type`, with `this` as its first argument. */
export function installOnTypes(functions: Record<string, (type: Type, ...rest: Loose[]) => unknown>): void {
  for (const [name, call] of Object.entries(functions)) {
    (Type.prototype as Loose)[name] = function (this: Type, ...rest: unknown[]) {
      return call(this, ...rest);
    };
  }
}
