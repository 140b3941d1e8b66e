import { type Code, identifier, js } from "../codec/code.js";
import { emitContainers } from "../codec/emit-constructor.js";
import { emitDecoder } from "../codec/emit-decoder.js";
import { emitEncoder } from "../codec/emit-encoder.js";
import { canEmit, type EmitScope } from "../codec/emit-scope.js";
import type * as helpers from "../codec/helpers.js";
import type { MessagePlan } from "../plan/plan.js";
import { block } from "./block.js";
import type { Module } from "./module.js";

/** The code of a message type, from the emitter that the run-time engine uses. */
export function printCodec(plan: MessagePlan, module: Module): Code {
  if (!canEmit(plan)) return module.runtime("interpreted");
  const scope: EmitScope = {
    // Generated types are strict, so they need none of the helpers for protobuf.js's defaults.
    helper: (name) => module.runtime(name as keyof typeof helpers),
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
