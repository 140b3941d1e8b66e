import { messageFactory } from "../codec/binary.js";
import { TagwireError } from "../errors.js";
import { checkDepth, quote } from "../format/errors.js";
import { planOf } from "../format/plan-of.js";
import { isSet } from "../format/values.js";
import type { FieldPlan, Fields, MessagePlan } from "../plan/plan.js";
import type { MessageType } from "../plan/types.js";
import { clearField, copyField, setField } from "./merge.js";

/**
 * Makes the fields that `mask` names in `target` copies of those in `source`, clearing those that are unset there, and
 * returns `target`. Paths use the names in the .proto file. An invalid one throws before anything is changed.
 */
export function applyFieldMask<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  target: NoInfer<T>,
  source: NoInfer<T | Init>,
  mask: { readonly paths?: readonly string[] | null },
): T {
  const changes = [...new Set(mask.paths)].map((path) => {
    const fields = fieldsAlong(planOf(type), path);
    return { fields, value: copyAt(source, fields) };
  });
  for (const { fields, value } of changes) assignAt(target as Fields, fields, value);
  return target;
}

function fieldsAlong(root: MessagePlan, path: string): FieldPlan[] {
  let plan: MessagePlan | undefined = root;
  return path.split(".").map((name, depth) => {
    checkDepth(depth);
    const field: FieldPlan | undefined = plan?.fields.find((candidate) => candidate.name === name);
    if (!field) {
      const reason = plan ? `${plan.fullName} has no field ${quote(name)}` : "only a singular message has fields";
      throw new TagwireError("invalid-field-mask", `invalid field mask path ${quote(path)}: ${reason}`);
    }
    plan = field.shape === "singular" ? field.message : undefined;
    return field;
  });
}

/** `undefined` if the field, or a message on the way to it, is unset. */
function copyAt(source: object, fields: FieldPlan[]): unknown {
  let value: unknown = source;
  for (const field of fields) {
    if (!isSet(value as Fields, field)) return undefined;
    value = (value as Fields)[field.property];
  }
  return copyField(fields[fields.length - 1], value, fields.length - 1);
}

function assignAt(message: Fields, [field, ...rest]: FieldPlan[], value: unknown): void {
  if (rest.length > 0) {
    if (!isSet(message, field)) {
      if (value === undefined) return;
      setField(message, field, messageFactory(field.message as MessagePlan)());
    }
    assignAt(message[field.property] as Fields, rest, value);
  } else if (value === undefined) clearField(message, field);
  else setField(message, field, value);
}
