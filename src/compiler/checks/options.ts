import { editionName, editionOf } from "../../descriptor/editions.js";
import { type Descriptor, type FieldDescriptor, OPTION_KINDS } from "../../descriptor/model.js";
import { nameIfEnum, OptionMessage, type Options, type OptionValue } from "../../descriptor/option-values.js";
import { MAX_DEPTH } from "../../descriptor/records.js";
import type { Span } from "../../syntax/ast.js";
import { findRawByte } from "../../syntax/decode-source.js";
import type { Reporter } from "../reporter.js";
import { supportOf } from "./feature-support.js";

const spell = (edition: number): string =>
  (editionName(edition) ?? `number ${edition}`).replace(/^(?!proto)/, "edition ");

/** Holds each option that is set to what its declaration says: where it may stand, and in which editions. */
export function checkOptions(element: Descriptor, reporter: Reporter): void {
  const { assignments, value, bytes } = element.options as Options;
  const use = new Use(element, reporter);
  if (bytes && value && !element.node) use.checkMessage(value, undefined);
  for (const { path, value, node } of assignments) {
    for (let depth = 0; depth < path.length - 1; depth++) use.checkField(path[depth], node);
    use.checkValues(path[path.length - 1], [value], node);
  }
  if (!value || !element.file.requested || assignments.length === 0) return;
  for (const [field, values] of value.fields) use.checkMerged(field, values, field, 1);
}

class Use {
  private places: Map<FieldDescriptor, Span> | undefined;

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
    const stated = options.list("targets");
    // protoc checks targets only in the files that it is asked for.
    if (stated.length === 0 || !element.file.requested || !element.node) return;
    const targets = stated.map((target) => nameIfEnum(options.type.fieldNamed("targets") as FieldDescriptor, target));
    if (targets.includes(OPTION_KINDS[element.kind].target)) return;
    const places = targets.map((target) => String(target).replace("TARGET_TYPE_", "").replace("_", " ").toLowerCase());
    this.reporter.error(element, "misplaced-option", `"${field.name}" may be set only on: ${places.join(", ")}`, {
      at,
    });
  }

  /** What protoc finds only when it reads the merged options back, to write them out. */
  checkMerged(field: FieldDescriptor, values: OptionValue[], option: FieldDescriptor, depth: number): void {
    if (!field.messageType && field.type !== "string") return;
    const { element, reporter } = this;
    const refuse = (code: string, message: string) =>
      reporter.error(element, code, message, { at: this.placeOf(option) });
    const isText = field.type === "string" && field.features.utf8_validation === "VERIFY";
    for (const value of values) {
      if (isText && findRawByte(value as string) >= 0)
        refuse("invalid-option-value", `"${field.name}" must be valid UTF-8`);
      if (!(value instanceof OptionMessage)) continue;
      const missing = value.missingField();
      if (missing) refuse("missing-required", `the required field "${missing.name}" is not set`);
      if (depth > MAX_DEPTH) refuse("too-deep", `an option's value may nest at most ${MAX_DEPTH} levels deep`);
      else for (const [member, inner] of value.fields) this.checkMerged(member, inner, option, depth + 1);
    }
  }

  private placeOf(option: FieldDescriptor): Span | undefined {
    this.places ??= new Map(this.element.options?.assignments.map(({ path, node }) => [path[0], node]));
    return this.places.get(option);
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
