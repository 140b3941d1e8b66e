import tagwire, { TagwireError } from "tagwire";
import { TagwireError as SourceError } from "../../src/errors.js";

export type Outcome<Value = any> = { value?: Value; error?: any };

/** Lets every error through but our own. */
export function attempt<Value>(action: () => Value): Outcome<Value> {
  try {
    return { value: action() };
  } catch (error) {
    // The generator is no public entry, so even the long run takes it from the sources.
    const isOurs = error instanceof TagwireError || error instanceof SourceError;
    if (isOurs && /^[a-z][a-z0-9-]+$/.test(error.code)) return { error };
    throw error;
  }
}

export function demand(condition: unknown, promise: string): asserts condition {
  if (!condition) throw new Error(promise);
}

export function demandSame(actual: unknown, expected: unknown, what: string): void {
  if (actual !== expected) throw new Error(`${what}\n  ${actual}\n  ${expected}`);
}

export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");

const { Message, Root, Namespace, Type, Field, Enum, Service } = tagwire;
const GUARDED = [
  Object,
  Array,
  Function,
  String,
  Number,
  Error,
  Map,
  Message,
  Root,
  Namespace,
  Type,
  Field,
  Enum,
  Service,
]
  .flatMap((Class) => [Class, Class.prototype])
  .concat(Object.prototype.toString, Object.prototype.valueOf, Object.prototype.hasOwnProperty);

function members(): unknown[] {
  const own = GUARDED.flatMap((object) => [
    Object.getPrototypeOf(object),
    ...Reflect.ownKeys(object).flatMap((key) => [key, Object.getOwnPropertyDescriptor(object, key).value]),
  ]);
  return [Reflect.has(globalThis, "injected"), ...own];
}

/** Gives a function that throws if a shared class or prototype has changed since this call, or injected code ran. */
export function watchPrototypes(): () => void {
  const before = members();
  return () => {
    const after = members();
    const index = after.findIndex((member, index) => !Object.is(member, before[index]));
    demand(index < 0 && after.length === before.length, `a prototype was touched, at ${String(after[index])}`);
  };
}
