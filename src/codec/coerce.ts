import type { Fields } from "../plan/plan.js";
import { base64Length, decodeBase64 } from "../wire/base64.js";
import { NodeBuffer } from "../wire/buffers.js";
import { splitCoerced } from "../wire/int64.js";
import { Fault, misfit } from "./fault.js";
import type { Expected } from "./output.js";

/** Makes any value fit, as protobuf.js does. A 64-bit result is left in `halves`. */
export function coerce(value: unknown, expected: Expected): unknown {
  try {
    return convert(value, expected);
  } catch (error) {
    // JavaScript has no number for a symbol, or for an object such as `{ "toString": 1 }` from parsed JSON.
    throw error instanceof Fault ? error : misfit(value, expected);
  }
}

function convert(value: unknown, expected: Expected): unknown {
  if (expected.endsWith("64")) return splitCoerced(value);
  if (expected === "bool") return !!value;
  if (expected === "list") return isSequence(value) ? Array.prototype.slice.call(value) : [];
  if (expected === "map") return Object(value);
  if (expected === "float" || expected === "double") return Number(value);
  if (expected.endsWith("32"))
    return typeof value === "bigint" ? Number(BigInt.asIntN(32, value)) : (value as number) | 0;
  if (value == null) throw misfit(value, expected);
  if (expected === "message") return value;
  if (expected === "string") return value instanceof String ? `${value}` : "";
  if (typeof value !== "string") return toView(value);
  // As in protobuf.js, Node reads it where it can, and skips line breaks and whatever else is not base64.
  if (NodeBuffer) return NodeBuffer.from(value, "base64");
  const bytes = new Uint8Array(base64Length(value));
  try {
    return bytes.subarray(0, decodeBase64(value, bytes, 0));
  } catch {
    throw misfit(value, "bytes or base64 (invalid encoding)");
  }
}

/** A string or the like. A mere `length`, as in parsed JSON, could claim any size. */
function isSequence(value: unknown): boolean {
  return Symbol.iterator in Object(value) && typeof (value as string).length === "number";
}

/** What protobuf.js writes for a list or a required field that is not an own property, such as a class's getter. */
export function inherited(message: object, property: string): unknown {
  const value = (message as Fields)[property];
  return value === (Object.prototype as Fields)[property] ? undefined : value;
}

function toView(value: unknown): Uint8Array {
  const convertible = Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
  return new Uint8Array(convertible ? (value as number[]) : []);
}
