import { EMPTY_LIST, EMPTY_MAP, hasOwn, setOwn } from "../plan/fields.js";
import type { FieldPlan, Fields, MessageConstructor, MessagePlan } from "../plan/plan.js";

/** Copies the properties of `init` that hold a value. */
export function assignFields(message: object, init: object): void {
  for (const key of Object.keys(init)) {
    const value = (init as Fields)[key];
    if (value != null && (key !== "__proto__" || hasOwn(Object.getPrototypeOf(message), key))) {
      (message as Fields)[key] = value;
    }
  }
}

export function containersOf(plan: MessagePlan): FieldPlan[] {
  return (plan.declaredFields ?? plan.fields).filter((field) => field.shape !== "singular");
}

/** The classes that we made, which are known to give their instances their own lists and maps. */
export const ownClasses = /* @__PURE__ */ new WeakSet<MessageConstructor>();

/** A class whose instances get their own lists and maps, then a copy of the argument's fields. */
export function interpretConstructor(plan: MessagePlan): MessageConstructor {
  const containers = containersOf(plan);
  const ctor = function (this: Fields, init?: object) {
    for (const field of containers) this[field.property] = field.shape === "map" ? {} : [];
    if (init) assignFields(this, init);
  } as unknown as MessageConstructor;
  ownClasses.add(ctor);
  return ctor;
}

/** Puts each field's default and each oneof's accessor on a message prototype. */
export function installDefaults(prototype: object, plan: MessagePlan): void {
  for (const { property, shape, defaultValue } of plan.fields) {
    const value = shape === "singular" ? defaultValue : shape === "map" ? EMPTY_MAP : EMPTY_LIST;
    Object.defineProperty(prototype, property, { value, writable: true, configurable: true });
  }
  for (const oneof of plan.oneofs) {
    const names = oneof.fields.map((field) => field.property);
    Object.defineProperty(prototype, oneof.property, {
      get: oneofGetter(names),
      set: oneofSetter(names),
      configurable: true,
    });
  }
}

/** Reads as the member that was set last. */
export function oneofGetter(names: readonly string[]): (this: Fields) => string | undefined {
  const members = new Set(names);
  return function () {
    const keys = Object.keys(this);
    for (let i = keys.length; i--; ) if (members.has(keys[i]) && this[keys[i]] != null) return keys[i];
    return undefined;
  };
}

/** Clears every member but the named one. */
export function oneofSetter(names: readonly string[]): (this: Fields, kept: string | undefined) => void {
  return function (kept) {
    for (const name of names) if (name !== kept) delete this[name];
  };
}

/** The plan's class, wrapped if it is a user's, which may not give its instances their own lists and maps. */
export function completeClass(plan: MessagePlan): MessageConstructor {
  const containers = containersOf(plan);
  const Message = plan.ctor;
  if (ownClasses.has(Message)) return Message;
  // biome-ignore lint/complexity/useArrowFunction: it is called with `new`
  return function () {
    const message = new Message();
    for (const { property, shape } of containers) {
      if (!hasOwn(message, property) || !message[property]) setOwn(message, property, shape === "map" ? {} : []);
    }
    return message;
  } as unknown as MessageConstructor;
}

/** Makes empty messages, each with its own lists and maps. */
export function messageFactory(plan: MessagePlan): () => Fields {
  const Message = completeClass(plan);
  return () => new Message();
}
