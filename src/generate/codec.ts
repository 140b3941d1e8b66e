import type { HelperName } from "../codec/choices.js";
import { type Code, identifier, js } from "../codec/code.js";
import { emitContainers } from "../codec/emit-constructor.js";
import { emitDecoder } from "../codec/emit-decoder.js";
import { emitEncoder } from "../codec/emit-encoder.js";
import { canEmit, type EmitScope } from "../codec/emit-scope.js";
import type { MessagePlan } from "../plan/plan.js";
import { block } from "./message-types.js";
import type { Module } from "./module.js";

/** Only types with protobuf.js's defaults need these, so `tagwire/runtime` leaves them out. */
type LenientHelperName = "assignFields" | "hashKey" | "inherited" | "joinHashKey" | "keepUnknown" | "looseBoolKey";

/** The code of a message type, from the emitter that the run-time engine uses. */
export function printCodec(plan: MessagePlan, module: Module): Code {
  if (!canEmit(plan)) return module.runtime("interpreted");
  const scope: EmitScope = {
    helper: (name) => module.runtime(name as Exclude<HelperName, LenientHelperName>),
    codec: (other) => js`${module.value(other.fullName)}.$codec`,
    array: () => js`Array`,
  };
  const name = identifier(module.namesOf(plan.fullName).local);
  return block([
    js`ctor: function ${name}() ${block(emitContainers(plan))},`,
    js`${emitDecoder(plan, scope)},`,
    js`${emitEncoder(plan, scope)},`,
  ]);
}
