import { hasField } from "../plan/fields.js";
import type { Fields, MessagePlan } from "../plan/plan.js";
import { ProtocolError } from "../wire/protocol-error.js";
import { decoding } from "./decoding.js";
import { missingRequired } from "./fault.js";

/** Asks for the whole message to be checked for required fields once it is read. */
export function auditLater(): void {
  decoding.audit = auditRequired;
}

/** Throws a `ProtocolError` for the first required field that is missing, innermost first. */
function auditRequired(plan: MessagePlan, message: Fields, offset: number, path = plan.fullName): void {
  for (const field of plan.fields) {
    if (!field.message || field.message.overrides?.decode || !hasField(message, field)) continue;
    const value = message[field.property] as Fields;
    const place = `${path}.${field.name}`;
    if (field.shape === "singular") auditRequired(field.message, value, offset, place);
    else {
      for (const key of Object.keys(value)) {
        const index = field.shape === "map" ? JSON.stringify(key) : key;
        auditRequired(field.message, value[key] as Fields, offset, `${place}[${index}]`);
      }
    }
  }
  const missing = plan.fields.find((field) => field.presence === "required" && !hasField(message, field));
  if (!missing) return;
  const { reason } = missingRequired(missing.property);
  path += `.${missing.name}`;
  // Programs written for protobuf.js compare the whole text.
  throw new ProtocolError(plan.strict ? `${reason} at offset ${offset} (${path})` : reason, {
    instance: message,
    path,
    offset,
  });
}
