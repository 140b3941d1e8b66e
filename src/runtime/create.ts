import { TagwireError } from "../errors.js";
import { hasOwn } from "../plan/fields.js";
import type { Fields, MessagePlan } from "../plan/plan.js";
import { settings } from "../wire/settings.js";
import type { FieldDraft } from "./rows.js";

/** A new message with the fields of `init`, at any depth, in the form that decoding gives. */
export function createMessage(plan: MessagePlan, init: object | undefined, depth: number): Fields {
  if (depth > settings.recursionLimit) throw new TagwireError("too-deep", `max depth exceeded (${plan.fullName})`);
  const message = new plan.ctor();
  if (init) {
    for (const { property, normalize } of plan.fields as FieldDraft[]) {
      const value = (init as Fields)[property];
      if (value != null && hasOwn(init, property)) message[property] = normalize(value, depth);
    }
  }
  return message;
}
