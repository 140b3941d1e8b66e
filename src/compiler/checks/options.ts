import { editionName, editionOf } from "../../descriptor/editions.js";
import { type Descriptor, type FieldDescriptor, OPTION_KINDS } from "../../descriptor/model.js";
import { nameIfEnum, OptionMessage, type Options, type OptionValue } from "../../descriptor/option-values.js";
import type { Span } from "../../syntax/ast.js";
import { optionSpan, type Reporter } from "../reporter.js";

/** A `feature_support` option. */
interface Support {
  introduced?: number;
  deprecated?: number;
  removed?: number;
  warning?: string;
  error?: string;
}

function supportOf(element: Descriptor): Support | undefined {
  const support = element.option("feature_support");
  if (!(support instanceof OptionMessage)) return undefined;
  const names = ["edition_introduced", "edition_deprecated", "edition_removed", "deprecation_warning", "removal_error"];
  const [introduced, deprecated, removed, warning, error] = names.map((name) => support.list(name)[0]);
  return { introduced, deprecated, removed, warning, error } as Support;
}

const spell = (edition: number): string =>
  (editionName(edition) ?? `number ${edition}`).replace(/^(?!proto)/, "edition ");

/** Holds each option that is set to what its declaration says: where it may stand, and in which editions. */
export function checkOptions(element: Descriptor, reporter: Reporter): void {
  const { assignments, value, bytes } = element.options as Options;
  const use = new Use(element, reporter);
  if (bytes && value) use.checkMessage(value, undefined);
  for (const { path, value, node } of assignments) {
    for (let depth = 0; depth < path.length - 1; depth++) use.checkField(path[depth], node);
    use.checkValues(path[path.length - 1], [value], node);
  }
  const support = (element.kind === "field" || element.kind === "value") && supportOf(element);
  const flaw = support && flawOf(support);
  if (flaw) reporter.error(element, "invalid-feature-support", flaw, { at: optionSpan(element, "feature_support") });
}

class Use {
  constructor(
    private readonly element: Descriptor,
    private readonly reporter: Reporter,
  ) {}

  checkMessage(message: OptionMessage, at: Span | undefined): void {
    for (const [field, values] of message.fields) this.checkValues(field, values, at);
  }

  checkValues(field: FieldDescriptor, values: OptionValue[], at: Span | undefined): void {
    this.checkField(field, at);
    for (const value of values) {
      const named = field.enumType?.byNumber.get(value as number);
      if (value instanceof OptionMessage) this.checkMessage(value, at);
      else if (named?.options) this.checkLifetime(named, at);
    }
  }

  checkField(field: FieldDescriptor, at: Span | undefined): void {
    const options = field.options?.value;
    if (!options) return;
    const { element } = this;
    this.checkLifetime(field, at);
    const targetsField = options.type.fieldNamed("targets") as FieldDescriptor;
    const targets = options.list("targets").map((target) => nameIfEnum(targetsField, target) as string);
    if (targets.length === 0 || targets.includes(OPTION_KINDS[element.kind].target) || !element.file.requested) return;
    const places = targets.map((target) => String(target).replace("TARGET_TYPE_", "").replace("_", " ").toLowerCase());
    this.reporter.error(element, "misplaced-option", `"${field.name}" may be set only on: ${places.join(", ")}`, {
      at,
    });
  }

  private checkLifetime(option: Descriptor, at: Span | undefined): void {
    const support = supportOf(option);
    if (!support) return;
    const { element, reporter } = this;
    const { introduced = 0, deprecated = Infinity, removed = Infinity } = support;
    const edition = editionOf(element.file);
    const name = `"${option.name}"`;
    if (edition < introduced) {
      reporter.error(element, "needs-newer-edition", `${name} needs ${spell(introduced)} or later`, { at });
    } else if (edition >= removed) {
      reporter.error(element, "removed-option", `${name} was removed in ${spell(removed)}`, {
        at,
        hint: support.error,
      });
    } else if (edition >= deprecated && element.file.requested) {
      const message = `${name} is deprecated since ${spell(deprecated)}`;
      reporter.warning(element, "deprecated-option", message, { at, hint: support.warning });
    }
  }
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
