import type { MessageConstructor, MessagePlan } from "../plan/plan.js";
import { useLong } from "../wire/long.js";
import { type Code, js } from "./code.js";
import type { Codec } from "./codec.js";
import { emitContainers } from "./emit-constructor.js";
import { emitDecoder } from "./emit-decoder.js";
import { emitEncoder } from "./emit-encoder.js";
import { canEmit, type EmitScope } from "./emit-scope.js";
import { canEvaluate, evaluate } from "./evaluate.js";
import { helperTable } from "./helper-table.js";
import { interpretDecoder } from "./interpret-decoder.js";
import { interpretEncoder } from "./interpret-encoder.js";
import { lazyCodec } from "./lazy-codec.js";
import { assignFields, completeClass, interpretConstructor, ownClasses } from "./message-class.js";
import { withOverrides } from "./overrides.js";

const emits = (plan: MessagePlan): boolean => canEmit(plan) && canEvaluate();

function emitted(plan: MessagePlan, emit: (plan: MessagePlan, scope: EmitScope) => Code): Codec {
  return evaluate((bind) => {
    const scope: EmitScope = {
      helper: (name) => bind(helperTable[name]),
      codec: (other) => bind(nestedCodecOf(other)),
      array: () => js`Array`,
    };
    return js`return {${emit(plan, scope)}};`;
  });
}

/** The codec of a plan: emitted where that is allowed, and otherwise interpreted. */
export function codecOf(plan: MessagePlan): Codec {
  return (plan.codec ??= newCodec(plan)) as Codec;
}

function newCodec(plan: MessagePlan): Codec {
  useLong();
  return lazyCodec(plan, {
    ctor: completeClass,
    decoder: () => (emits(plan) ? emitted(plan, emitDecoder).decode : interpretDecoder(plan, nestedCodecOf)),
    encoder: () => (emits(plan) ? emitted(plan, emitEncoder).encode : interpretEncoder(plan, nestedCodecOf)),
  });
}

function nestedCodecOf(plan: MessagePlan): Codec {
  const { overrides } = plan;
  return overrides?.encode || overrides?.decode ? withOverrides(codecOf(plan), overrides) : codecOf(plan);
}

/** A class whose instances get their own lists and maps, then a copy of the argument's fields. */
export function createConstructor(plan: MessagePlan): MessageConstructor {
  if (!emits(plan)) return interpretConstructor(plan);
  const ctor = evaluate<MessageConstructor>(
    (bind) => js`return function (init) {\n${emitContainers(plan)}\nif (init) ${bind(assignFields)}(this, init);\n};`,
  );
  ownClasses.add(ctor);
  return ctor;
}
