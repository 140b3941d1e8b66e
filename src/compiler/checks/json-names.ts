import type { FieldDescriptor, MessageDescriptor } from "../../descriptor/model.js";
import { jsonNameOf } from "../../plan/names.js";
import type { Span } from "../../syntax/ast.js";
import { isOptionNamed } from "../lower.js";
import type { Reporter } from "../reporter.js";

const jsonNameSpan = ({ node }: FieldDescriptor): Span | undefined =>
  node?.options?.items.find((option) => isOptionNamed(option, "json_name"))?.value;

const defaultName = (field: FieldDescriptor): string =>
  (field.hasJsonName ? jsonNameOf(field.name) : field.jsonName) as string;
const isCustom = (field: FieldDescriptor): boolean => field.hasJsonName && field.jsonName !== jsonNameOf(field.name);

/** The fields' default JSON names must differ, and so must those that they really have. */
export function checkJsonNames(message: MessageDescriptor, reporter: Reporter): void {
  const custom = message.field.filter(isCustom);
  const isLegacy = message.option("deprecated_legacy_json_field_conflicts") === true;
  for (const field of custom) {
    const name = field.jsonName as string;
    const at = jsonNameSpan(field);
    if (name.includes("\0")) reporter.error(field, "invalid-json-name", "a JSON name may not hold U+0000", { at });
    else if (!isLegacy && name.startsWith("[") && name.endsWith("]")) {
      reporter.error(field, "invalid-json-name", "a JSON name in brackets is kept for extensions", { at });
    }
  }
  if (isLegacy || message.field.length < 2) return;
  findClashes(message, false, reporter);
  if (custom.length > 0) findClashes(message, true, reporter);
}

function findClashes(message: MessageDescriptor, useCustom: boolean, reporter: Reporter): void {
  const seen = new Map<string, FieldDescriptor>();
  for (const field of message.field) {
    const name = useCustom ? (field.jsonName as string) : defaultName(field);
    const other = seen.get(name);
    if (!other) seen.set(name, field);
    if (!other || other.name === field.name || (useCustom && !isCustom(field) && !isCustom(other))) continue;
    const bothCustom = useCustom && isCustom(field) && isCustom(other);
    const isTolerated = message.features.json_format === "LEGACY_BEST_EFFORT" && !bothCustom;
    const text = `"${field.name}" and "${other.name}" both have the ${useCustom ? "" : "default "}JSON name "${name}"`;
    reporter.report(isTolerated ? "warning" : "error", field, "json-name-clash", text, {
      at: useCustom ? jsonNameSpan(field) : undefined,
      related: { element: other, at: useCustom ? jsonNameSpan(other) : undefined, message: "the other field" },
    });
  }
}
