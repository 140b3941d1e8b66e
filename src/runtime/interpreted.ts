import type { Codec } from "../codec/codec.js";
import { interpretDecoder } from "../codec/interpret-decoder.js";
import { interpretEncoder } from "../codec/interpret-encoder.js";
import { lazyCodec } from "../codec/lazy-codec.js";
import { containersOf } from "../codec/message-class.js";
import type { FieldPlan, Fields, MessagePlan } from "../plan/plan.js";
import type { MessageCode } from "./message.js";

const codecOf = (plan: MessagePlan): Codec => plan.codec as Codec;

/** In the place of printed code: has the interpreter work from the type's table. */
export function interpreted(plan: MessagePlan): MessageCode {
  const { decode, encode } = lazyCodec(plan, {
    ctor: () => plan.ctor,
    decoder: () => interpretDecoder(plan, codecOf),
    encoder: () => interpretEncoder(plan, codecOf),
  });
  let containers: FieldPlan[] | undefined;
  function Message(this: Fields): void {
    for (const { property, shape } of (containers ??= containersOf(plan))) this[property] = shape === "map" ? {} : [];
  }
  Object.defineProperty(Message, "name", { value: plan.fullName.replace(/.*\./, "") });
  return { ctor: Message, decode, encode };
}
