import { type Fields, type MessagePlan, perPlan } from "../../plan/plan.js";
import type { WithUnknowns } from "../../wire/unknown.js";

const messageFieldsOf = perPlan((plan: MessagePlan) => plan.fields.filter((field) => field.message));

/** The type of the first message, at any depth of a decoded one, that has unknown fields and `counts`. */
export function findUnknownFields(
  plan: MessagePlan,
  message: object,
  counts: (plan: MessagePlan) => boolean,
): MessagePlan | undefined {
  if ((message as WithUnknowns).$unknowns && counts(plan)) return plan;
  for (const field of messageFieldsOf(plan)) {
    const value = (message as Fields)[field.property] as object | null;
    if (!value) continue;
    for (const child of field.shape === "singular" ? [value] : Object.values(value)) {
      const found = findUnknownFields(field.message as MessagePlan, child, counts);
      if (found) return found;
    }
  }
  return undefined;
}
