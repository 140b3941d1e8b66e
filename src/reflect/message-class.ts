import { createConstructor } from "../codec/engine.js";
import { installDefaults } from "../codec/message-class.js";
import type { MessageConstructor, MessagePlan } from "../plan/plan.js";
import { demand } from "./errors.js";
import { Message } from "./message.js";
import { defineHidden, type Loose } from "./tables.js";
import type { Type } from "./type.js";

/** Makes `ctor` the class of a type's messages: a subclass of `Message` that knows its `$type`. */
export function adoptClass(type: Type, ctor: Loose): void {
  demand(typeof ctor === "function", "ctor must be a class");
  if (!(ctor.prototype instanceof Message)) {
    let base = ctor.prototype;
    while (![Object.prototype, null].includes(Object.getPrototypeOf(base))) base = Object.getPrototypeOf(base);
    Object.setPrototypeOf(base, Message.prototype);
  }
  ctor.$type = type;
  defineHidden(ctor.prototype, "$type", type);
  for (const [name, method] of Object.entries(Message)) if (!(name in ctor)) ctor[name] = method;
  type._ctor = ctor;
}

/** The class for a new plan of `type`. */
export function prepareClass(type: Type, plan: MessagePlan): MessageConstructor {
  const previous = type._ctor;
  if (!previous || type.$staleClass) {
    const ctor = Object.defineProperty(createConstructor(plan), "name", { value: type.name });
    // Messages made before the change stay instances, and keep whatever the user has added to their class.
    ctor.prototype = previous?.prototype ?? Object.create(Message.prototype);
    defineHidden(ctor.prototype, "constructor", ctor);
    adoptClass(type, Object.assign(ctor, previous));
    type.$staleClass = false;
  }
  const ctor = type._ctor as MessageConstructor;
  installDefaults(ctor.prototype, plan);
  return ctor;
}
