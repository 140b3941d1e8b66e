import type { ExtensionPlan } from "../plan/plan.js";
import type { Extension } from "../plan/types.js";
import { planField, type Row } from "./rows.js";

/** Describes an extension of the message with the full name `extendee`. */
export function extension<Extendee extends object, Value, Init>(
  extendee: string,
  row: () => Row,
): Extension<Extendee, Value, Init> {
  let plan: ExtensionPlan | undefined;
  return {
    get $extension() {
      return (plan ??= { extendee, field: planField(row(), []) });
    },
  };
}
