import { TagwireError } from "../errors.js";
import type { MessagePlan } from "../plan/plan.js";
import type { MessageType } from "../plan/types.js";

/** Other libraries take the message first, or alone, so that mistake gets an answer. */
export function planOf(type: MessageType): MessagePlan {
  const plan = type?.$plan;
  if (!plan) throw new TagwireError("invalid-argument", "the first argument must be a message type");
  return plan;
}
