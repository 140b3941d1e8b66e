import type {
  EnumDescriptor,
  EnumValueDescriptor,
  FieldDescriptor,
  MessageDescriptor,
} from "../../descriptor/model.js";
import { OptionMessage } from "../../descriptor/option-values.js";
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

/** The number of the option `(pb.enumvalue.json)`. */
const ENUM_VALUE_JSON = 998;

function customJsonName({ options }: EnumValueDescriptor): string | undefined {
  const field = options?.value?.type.byNumber.get(ENUM_VALUE_JSON);
  const json = field && options?.value?.fields.get(field)?.[0];
  return json instanceof OptionMessage ? String(json.get("string") ?? "") : undefined;
}

/** In JSON a value may be given by its name, its custom name or its number, and each must mean only that value. */
export function checkEnumJsonNames(type: EnumDescriptor, reporter: Reporter): void {
  if (!type.value.some((value) => value.options)) return;
  const seen = new Map<string, EnumValueDescriptor>();
  for (const value of type.value) {
    const name = customJsonName(value);
    const original = type.byNumber.get(value.number) as EnumValueDescriptor;
    const refuse = (code: string, message: string, other?: EnumValueDescriptor) =>
      reporter.error(value, code, message, {
        at: value.node?.options,
        related: other && { element: other, message: "the other value" },
      });
    if (name !== customJsonName(original)) refuse("json-name-clash", "aliases must have the same JSON name", original);
    if (name === undefined) continue;
    const rival = [seen.get(name), type.valueNamed(name)].find((other) => other && other.number !== value.number);
    const number = /^[ \t-\r]*[-+]?\d+[ \t-\r]*$/.test(name) ? Number(name) : NaN;
    seen.set(name, value);
    if (rival)
      refuse("json-name-clash", `"${value.name}" and "${rival.name}" both have the JSON name "${name}"`, rival);
    else if (name.includes("\0")) refuse("invalid-json-name", "a JSON name may not hold U+0000");
    else if (number === (number | 0) && number !== value.number) {
      refuse("invalid-json-name", `the JSON name "${name}" reads as a number other than ${value.number}`);
    }
  }
}
