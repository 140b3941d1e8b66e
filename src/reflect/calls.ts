import { decodeFrom, encodeTo } from "../codec/streaming.js";
import { fromObject } from "../convert/from-object.js";
import type { IConversionOptions } from "../convert/options.js";
import { toObject } from "../convert/to-object.js";
import { verify } from "../convert/verify.js";
import type { MessagePlan } from "../plan/plan.js";
import type { BinaryInput } from "../plan/types.js";
import type { Reader } from "../wire/reader.js";
import type { Writer } from "../wire/writer.js";
import type { Message, ReflectedMessage } from "./message.js";
import type { Loose, Options } from "./tables.js";
import type { Type } from "./type.js";
import { wrappers } from "./wrappers.js";

/**
 * The functions of a type that users may replace by assignment. A replacement also applies wherever the type is nested
 * in another. `depth` is how far the message is nested: a replacement should pass it on.
 */
export interface Calls {
  /** Writes a message, which is not verified. Call `finish()` on the result for the bytes. */
  encode(message: Message | Options, writer?: Writer): Writer;
  /** Reads a message, of `length` bytes if given. Throws `util.ProtocolError` if a required field is missing. */
  decode(reader: Reader | BinaryInput, length?: number): ReflectedMessage;
  /** Why a plain object is not a valid message, or null if it is one. */
  verify(message: Options, depth?: number): string | null;
  /** Makes a message from a plain object, converting each value to its field's type. */
  fromObject(object: Options, depth?: number): ReflectedMessage;
  /** Makes a plain object from a message. */
  toObject(message: Message, options?: IConversionOptions, depth?: number): Options;
}

export type CallName = keyof Calls;

export const CALL_NAMES: CallName[] = ["encode", "decode", "verify", "fromObject", "toObject"];

/** A type's own functions. With `wrapped` off, they ignore its entry in `wrappers`. */
export function callsOf(type: Type, wrapped = true): Calls {
  return {
    encode: (message, writer) => encodeTo(type.$plan, message, writer),
    decode: (reader, length) => decodeFrom(type.$plan, reader, length) as ReflectedMessage,
    verify: (message, depth, list?: unknown) => verify(type.$plan, message, level(depth, list)),
    fromObject(object, given, list?: unknown) {
      const depth = level(given, list);
      const plan = type.$plan;
      const wrapper = wrapped && type.$wrapped?.fromObject;
      return wrapper ? wrapper(object, depth) : (fromObject(plan, object, depth) as ReflectedMessage);
    },
    toObject(message, options, depth) {
      const plan = type.$plan;
      const wrapper = wrapped && type.$wrapped?.toObject;
      return wrapper ? wrapper(message, options, level(depth)) : toObject(plan, message, options, level(depth));
    },
  };
}

/** `list.map(type.fromObject)` passes an index and the list, which must not count as a depth. */
const level = (depth: unknown, list?: unknown): number => (typeof depth === "number" && !list ? depth : 0);

/** The type's entry in `wrappers`, ready to call. Its `this` is a view of the type with the ordinary conversions. */
export function bindWrapper(type: Type): Partial<Calls> | undefined {
  const wrapper = wrappers[type.fullName];
  if (!wrapper) return undefined;
  const view = Object.create(type, { $plan: { get: () => type.$plan }, $calls: { value: callsOf(type, false) } });
  return { fromObject: wrapper.fromObject?.bind(view), toObject: wrapper.toObject?.bind(view) } as Partial<Calls>;
}

/** What the codecs of other types must call instead of their own code for this type. */
export function overridesOf(type: Type): MessagePlan["overrides"] {
  const names = CALL_NAMES.filter((name) => type.$replaced?.has(name) || type.$wrapped?.[name]);
  if (names.length === 0) return undefined;
  return Object.fromEntries(names.map((name) => [name, (...args: unknown[]) => (type as Loose)[name](...args)]));
}
