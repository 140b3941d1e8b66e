import { util as minimalUtil } from "../minimal/util.js";
import { setOwn } from "../plan/fields.js";
import { camelCase, capitalised, jsonNameOf } from "../plan/names.js";
import { settings } from "../wire/settings.js";
import { codegen, reservedWord } from "./codegen.js";
import { decorateEnum, decorateRoot, decorateType } from "./decorate.js";
import { checkDepth } from "./errors.js";
import type { Field } from "./field.js";
import { fetch, platform } from "./load/files.js";
import { path } from "./load/path.js";
import { setProperty } from "./options.js";
import type { Root } from "./root.js";
import { type Loose, type Options, removeValue } from "./tables.js";

const members = {
  camelCase,
  codegen,
  patterns: {
    numberRe: /^(?![eE])\d*(?:\.\d*)?(?:[eE][+-]?\d+)?$/,
    typeRefRe: /^\.?[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*$/,
    reservedRe: reservedWord,
  },
  jsonName: jsonNameOf,
  decorateType,
  decorateEnum,
  setProperty,
  fetch,
  path,

  /** An object's values. */
  toArray: (object: Options): Loose[] => Object.values(object || {}),

  /** An object from keys and values in turn, leaving out undefined values. */
  toObject(array: Loose[]): Options {
    const object = {};
    for (let i = 0; i < array.length; i += 2) if (array[i + 1] !== undefined) setOwn(object, array[i], array[i + 1]);
    return object;
  },

  remove: removeValue,

  /** Whether a name is a reserved word of JavaScript. */
  isReserved: (name: string): boolean => reservedWord.test(name),

  /** The source text that reads a property: `.name` or `["name"]`. */
  safeProp: (prop: string): string =>
    /^[$\w]+$/.test(prop) && !reservedWord.test(prop) ? `.${prop}` : `[${JSON.stringify(prop)}]`,

  ucFirst: capitalised,

  /** Version 7's guard for recursive functions: returns the depth, or throws if it is past `recursionLimit`. */
  checkDepth(depth = 0): number {
    checkDepth(depth, minimalUtil.recursionLimit);
    return depth;
  },

  compareFieldsById: (a: Field, b: Field): number => a.id - b.id,
};

interface Accessors {
  /** The root of all decorated classes. */
  decorateRoot: Root;
  /** Node's `fs`, or null. Loading uses whatever is assigned. */
  fs: Options;
  /** How many bytes one schema file may have. */
  schemaSizeLimit: number;
}

const accessor = <Holder>(holder: Holder, key: keyof Holder): PropertyDescriptor => ({
  get: () => holder[key],
  set: (value) => (holder[key] = value),
  enumerable: true,
  configurable: true,
});

/** The same object as `tagwire/minimal`'s, with the members that belong to reflection. */
export const util = Object.defineProperties(Object.assign(minimalUtil, members), {
  decorateRoot: { get: decorateRoot, configurable: true },
  fs: accessor(platform, "fs"),
  schemaSizeLimit: accessor(settings, "schemaSizeLimit"),
}) as typeof minimalUtil & typeof members & Accessors;

export declare namespace util {
  type EventEmitter = minimalUtil.EventEmitter;
  type LongBits = minimalUtil.LongBits;
  type ProtocolError<T = object> = minimalUtil.ProtocolError<T>;
}
