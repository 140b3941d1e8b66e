import type { Descriptor, EnumValueDescriptor, FieldDescriptor } from "../../descriptor/model.js";
import { OptionMessage } from "../../descriptor/option-values.js";
import { optionSpan, type Reporter } from "../reporter.js";

/** A `feature_support` option. */
interface Support {
  introduced?: number;
  deprecated?: number;
  removed?: number;
  warning?: string;
  error?: string;
}

export function supportOf(element: Descriptor): Support | undefined {
  const support = element.option("feature_support");
  if (!(support instanceof OptionMessage)) return undefined;
  const names = ["edition_introduced", "edition_deprecated", "edition_removed", "deprecation_warning", "removal_error"];
  const [introduced, deprecated, removed, warning, error] = names.map((name) => support.list(name)[0]);
  const stated = Object.entries({ introduced, deprecated, removed, warning, error });
  return Object.fromEntries(stated.filter(([, value]) => value !== undefined));
}

/** Checks that the lifetime of an option or of an enum value makes sense. */
export function checkFeatureSupport(element: Descriptor, reporter: Reporter): void {
  const support = (element.kind === "field" || element.kind === "value") && supportOf(element);
  if (!support) return;
  const at = optionSpan(element, "feature_support");
  const flaw = flawOf(support);
  if (flaw) reporter.error(element, "invalid-feature-support", flaw, { at });
  else if (element.kind === "field") {
    for (const value of element.enumType?.value ?? []) checkValueWithin(value, element, support, reporter);
  }
}

function checkValueWithin(
  value: EnumValueDescriptor,
  field: FieldDescriptor,
  outer: Support,
  reporter: Reporter,
): void {
  const own = supportOf(value);
  if (!own || flawOf(own)) return;
  const merged = { ...outer, ...own };
  const isWithin =
    (merged.introduced ?? 0) >= (outer.introduced ?? 0) &&
    (merged.deprecated ?? 0) <= (outer.deprecated ?? Infinity) &&
    (merged.removed ?? 0) <= (outer.removed ?? Infinity);
  if (isWithin && !flawOf(merged)) return;
  reporter.error(field, "invalid-feature-support", `the lifetime of "${value.name}" must lie within this field's`, {
    at: optionSpan(field, "feature_support"),
    related: { element: value, message: "defined here" },
  });
}

function flawOf({ introduced = 0, deprecated, removed, warning, error }: Support): string | undefined {
  if ((deprecated === undefined) !== (warning === undefined)) {
    return '"edition_deprecated" and "deprecation_warning" go together';
  }
  if (deprecated !== undefined && deprecated < introduced) return "it is deprecated before it is introduced";
  if (removed === undefined) return error === undefined ? undefined : '"removal_error" needs "edition_removed"';
  if ((deprecated ?? 0) >= removed) return "it must be deprecated before it is removed";
  if (removed < introduced) return "it is removed before it is introduced";
  return error === undefined && removed !== introduced ? '"edition_removed" needs "removal_error"' : undefined;
}
