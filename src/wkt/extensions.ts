import { TagwireError } from "../errors.js";
import { encodeExtension, loadExtension, replaceUnknown } from "../format/extensions.js";
import { planOf } from "../format/plan-of.js";
import { hasField } from "../plan/fields.js";
import type { FieldPlan, Fields, MessagePlan } from "../plan/plan.js";
import type { Extension, MessageType } from "../plan/types.js";
import { clearField, setField } from "./merge.js";

// A type that knows an extension has it as a field. Any other keeps it among the unknown fields.

/** The type's own field for the extension, if it has one. */
function ownField(plan: MessagePlan, { $extension: { extendee, field } }: Extension): FieldPlan | undefined {
  if (extendee !== plan.fullName) {
    throw new TagwireError("wrong-extendee", `${field.name} extends ${extendee}, not ${plan.fullName}`);
  }
  return plan.fields.find(({ number }) => number === field.number);
}

function locate(plan: MessagePlan, message: object, extension: Extension): [holder: Fields, field: FieldPlan] {
  const own = ownField(plan, extension);
  const { field } = extension.$extension;
  return own ? [message as Fields, own] : [loadExtension(plan, message, field), field];
}

/** An empty list counts as unset. */
export function hasExtension<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  message: NoInfer<T | Init>,
  extension: Extension<NoInfer<T>>,
): boolean {
  return hasField(...locate(planOf(type), message, extension));
}

/** Reads as a field does: when unset, its default, an empty list or `null`. It may be a copy: set it to change it. */
export function getExtension<T extends object, Init extends object, Value>(
  type: MessageType<T, Init>,
  message: NoInfer<T | Init>,
  extension: Extension<NoInfer<T>, Value, unknown>,
): Value {
  const [holder, field] = locate(planOf(type), message, extension);
  if (hasField(holder, field)) return holder[field.property] as Value;
  return (field.shape === "list" ? [] : field.defaultValue) as Value;
}

export function setExtension<T extends object, Init extends object, ValueInit>(
  type: MessageType<T, Init>,
  message: NoInfer<T | Init>,
  extension: Extension<NoInfer<T>, unknown, ValueInit>,
  value: NoInfer<ValueInit>,
): void {
  const plan = planOf(type);
  const own = ownField(plan, extension);
  const { field } = extension.$extension;
  if (own) setField(message as Fields, own, value);
  else replaceUnknown(plan, message, field.number, encodeExtension(plan, field, value));
}

export function clearExtension<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  message: NoInfer<T | Init>,
  extension: Extension<NoInfer<T>>,
): void {
  const own = ownField(planOf(type), extension);
  if (own) clearField(message as Fields, own);
  else replaceUnknown(planOf(type), message, extension.$extension.field.number, []);
}
