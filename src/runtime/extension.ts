import type { ExtensionPlan } from "../plan/plan.js";
import type { Extension } from "../plan/types.js";
import { planField, type Row } from "./rows.js";

/** Describes an extension, whose row has its full name. */
export function extension<Extendee extends object, Value, Init>(
  extendee: string,
  row: () => Row,
): Extension<Extendee, Value, Init> {
  let plan: ExtensionPlan | undefined;
  return {
    get $extension() {
      if (!plan) {
        const field = planField(row(), []);
        field.extension = true;
        field.property = `.${field.name}`;
        field.jsonName = `[${field.name}]`;
        plan = { extendee, field };
      }
      return plan;
    },
  };
}
