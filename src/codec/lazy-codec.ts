import type { MessagePlan } from "../plan/plan.js";
import type { Codec } from "./codec.js";

/** Makes the functions of a type's codec. */
export interface Engine {
  ctor(plan: MessagePlan): Codec["ctor"];
  decoder(plan: MessagePlan): Codec["decode"];
  encoder(plan: MessagePlan): Codec["encode"];
}

/** A codec that builds each direction on first use, so a type that is only referred to costs nothing more. */
export function lazyCodec(plan: MessagePlan, engine: Engine): Codec {
  return {
    plan,
    ctor: Object as unknown as Codec["ctor"],
    decode(...args) {
      this.ctor = engine.ctor(plan);
      this.decode = engine.decoder(plan);
      return this.decode(...args);
    },
    encode(...args) {
      this.ctor = engine.ctor(plan);
      this.encode = engine.encoder(plan);
      return this.encode(...args);
    },
    lastSize: 0,
  };
}
