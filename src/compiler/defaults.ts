import { formatDefault, parseDefault } from "../descriptor/default-values.js";
import type { FieldDescriptor, FieldType, FileDescriptor } from "../descriptor/model.js";
import { isUnsigned } from "../plan/fields.js";
import type { ValueType } from "../plan/plan.js";
import type { Span, Value } from "../syntax/ast.js";
import { findRawByte, sourceBytes } from "../syntax/decode-source.js";
import { integerNotation, literalText } from "../syntax/literals.js";
import { describeValuesOf } from "./option-scalars.js";
import type { Reporter } from "./reporter.js";
import { didYouMean } from "./suggest.js";

/** The text of `[default = value]` for a descriptor. Without a `type`, the field's is a name that is not yet resolved. */
export function lowerDefault(
  type: FieldType | undefined,
  value: Value,
  file: FileDescriptor,
  reporter: Reporter,
): string | undefined {
  const written = file.node?.source.slice(value.start, value.end);
  if (!type || type === "group") return written;
  if (type === "string" && findRawByte(written ?? "") >= 0) {
    const message = "this default is not valid text, because the file is not saved as UTF-8";
    reporter.warning(file, "invalid-encoding", message, { at: value });
  }
  return (
    scalarDefault(type, value) ??
    reporter.error(file, "invalid-default", `this default must be ${describeValuesOf(type)}`, { at: value })
  );
}

function scalarDefault(type: FieldType, value: Value): string | undefined {
  if (value.kind === "string") {
    if (type === "string") return literalText(value.text);
    return type === "bytes" ? formatDefault(sourceBytes(value.text), type) : undefined;
  }
  if (value.kind === "aggregate" || value.kind === "list" || type === "string" || type === "bytes") return undefined;
  const isFloat = type === "float" || type === "double";
  if (value.negative && isUnsigned(type as ValueType)) return undefined;
  const magnitude = isFloat && value.kind === "integer" ? floatOfInteger(value.text) : value.text;
  const text = value.negative ? `-${magnitude}` : magnitude;
  return parseDefault(text, type) === undefined ? undefined : text;
}

function floatOfInteger(text: string): string {
  const number = Number(integerNotation(text));
  // Only a decimal number may need more than 64 bits.
  return text[0] !== "0" ? text : parseDefault(text, "uint64") === undefined ? "" : String(number);
}

export function defaultSpan({ node }: FieldDescriptor): Span | undefined {
  return node?.options?.items.find(({ name }) => name[0].text === "default" && !name[0].isExtension)?.value;
}

/** Checks a default against the field's resolved type, and spells it as protoc does. */
export function linkDefault(field: FieldDescriptor, text: string, reporter: Reporter): void {
  const { type, enumType } = field;
  const refuse = (message: string, hint?: () => string | undefined) =>
    reporter.error(field, "invalid-default", message, { at: defaultSpan(field), hint });
  if (field.file.syntax === "proto3") refuse("proto3 has no explicit defaults");
  else if (field.isRepeated) refuse("a repeated field cannot have a default");
  else if (type === "message" || type === "group") refuse("a message field cannot have a default");
  else if (enumType && !enumType.valueNamed(text) && !enumType.file.incomplete) {
    const names = () => enumType.value.map(({ name }) => name);
    refuse(`the default must name a value of "${enumType.fullName}"`, () =>
      didYouMean(text.replace(/["']/g, ""), names()),
    );
  } else if (type) {
    const value = parseDefault(text, type);
    if (value === undefined) refuse(`this default must be ${describeValuesOf(type)}`);
    else field.defaultValue = formatDefault(value, type);
  }
}
