import {
  type ExtensionRange,
  type FieldDescriptor,
  type MessageDescriptor,
  OPTION_KINDS,
} from "../../descriptor/model.js";
import type { OptionMessage } from "../../descriptor/option-values.js";
import { jsonNameOf } from "../../plan/names.js";
import { perPlan } from "../../plan/plan.js";
import type { Span } from "../../syntax/ast.js";
import { SCALAR_TYPES } from "../language.js";
import type { Reporter } from "../reporter.js";
import { isLite } from "./imports.js";
import { RangeIndex } from "./ranges.js";

const OPTIONS_MESSAGES = new Set(
  ["google.protobuf", "proto2"].flatMap((home) =>
    Object.values(OPTION_KINDS).map(({ message }) => `${home}.${message}`),
  ),
);

const declarationsOf = (range: ExtensionRange) => (range.options?.value?.list("declaration") ?? []) as OptionMessage[];
const numberOf = (declaration: OptionMessage) => (declaration.get("number") ?? 0) as number;

const rangesOf = perPlan((message: MessageDescriptor) => new RangeIndex(message.extensionRange, 1));
const declarationsByNumber = perPlan(
  (range: ExtensionRange) => new Map(declarationsOf(range).map((declaration) => [numberOf(declaration), declaration])),
);

export function checkExtension(field: FieldDescriptor, reporter: Reporter): void {
  const { owner, node, file } = field;
  const refuse = (message: string, at: Span | undefined = field.extendeeNode) =>
    reporter.error(field, "invalid-extension", message, { at });
  if (field.isRequired) refuse("an extension cannot be required", node?.label ?? node?.name);
  if (field.jsonName !== jsonNameOf(field.name)) refuse('an extension takes no "json_name"', node?.options);
  if (!owner) return;
  if (file.syntax === "proto3" && !OPTIONS_MESSAGES.has(owner.fullName)) {
    reporter.error(field, "not-in-proto3", "proto3 may extend only the options messages", { at: field.extendeeNode });
    return;
  }
  if (owner.isMessageSet && field.type && (field.type !== "message" || field.isDelimited || field.isRepeated)) {
    reporter.error(field, "invalid-message-set", "an extension of a message set must be a singular message");
  }
  if (isLite(file) && !isLite(owner.file)) refuse("a file for the lite runtime may extend only messages of such files");
  const range = rangesOf(owner).find(field.number);
  if (range) checkAgainstDeclaration(field, range, reporter);
  else if (!owner.file.incomplete) {
    reporter.error(field, "extension-out-of-range", `"${owner.fullName}" has no extension range with ${field.number}`, {
      at: node?.number,
      related: { element: owner.extensionRange[0] ?? owner, message: "see its ranges" },
    });
  }
}

function checkAgainstDeclaration(field: FieldDescriptor, range: ExtensionRange, reporter: Reporter): void {
  // protoc does not hold anyone to the declarations in its own descriptor.proto.
  if (!range.options || range.file.name === "google/protobuf/descriptor.proto") return;
  const refuse = (message: string) =>
    reporter.error(field, "undeclared-extension", message, { related: { element: range, message: "in this range" } });
  const declarations = declarationsByNumber(range);
  const declaration = declarations.get(field.number);
  if (!declaration) {
    const isVerified = declarations.size > 0 || range.option("verification") === "DECLARATION";
    if (isVerified) refuse(`the number ${field.number} must first be declared in its extension range`);
    return;
  }
  const type = declaration.get("type") as string | undefined;
  const name = declaration.get("full_name");
  const repeated = declaration.get("repeated") === true;
  if (declaration.get("reserved")) refuse(`the extension number ${field.number} is reserved`);
  else if (name && name !== `.${field.fullName}`)
    refuse(`the extension ${field.number} is declared with the name "${name}"`);
  else if (repeated !== field.isRepeated) refuse(`this extension is declared as ${repeated ? "repeated" : "singular"}`);
  else if (
    type &&
    field.type &&
    (field.typeName ?? field.type) !== (isKeyword(type) ? type : type.replace(/^\.?/, "."))
  ) {
    refuse(`this extension is declared with the type "${type}"`);
  }
}

const isKeyword = (type: string): boolean => SCALAR_TYPES.has(type) || type === "enum";
const isFullName = (name: string): boolean => /^\.[\w.]*\w$/.test(name) && !name.includes("..");

/** Checks the `declaration` options of a message's extension ranges. */
export function checkDeclarations(message: MessageDescriptor, reporter: Reporter): void {
  if (message.extensionRange.length === 0) return;
  const names = new Set<string>();
  for (const range of message.extensionRange) {
    const numbers = new Set<number>();
    const nodes = new Map(range.options?.assignments.map(({ value, node }) => [value, node]));
    for (const declaration of declarationsOf(range)) {
      const refuse = (text: string) =>
        reporter.error(range, "invalid-declaration", text, { at: nodes.get(declaration) });
      const number = numberOf(declaration);
      const name = declaration.get("full_name") as string | undefined;
      const type = declaration.get("type") as string | undefined;
      if (range.option("verification") === "UNVERIFIED") refuse("a range with declarations cannot be UNVERIFIED");
      if (number < range.start || number >= range.end) refuse(`the number ${number} is outside this range`);
      if (numbers.has(number)) refuse(`the number ${number} is declared twice`);
      numbers.add(number);
      if (name === undefined || type === undefined) {
        if (name !== type || !declaration.get("reserved")) refuse('a declaration needs both "full_name" and "type"');
        continue;
      }
      if (names.has(name)) refuse(`the name "${name}" is declared twice`);
      names.add(name);
      for (const symbol of isKeyword(type) ? [name] : [name, type]) {
        if (!isFullName(symbol)) refuse(`"${symbol}" must be a full name with a leading dot`);
      }
    }
  }
}
