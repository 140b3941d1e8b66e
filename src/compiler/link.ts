import type { Descriptor, FieldDescriptor, MessageDescriptor, MethodDescriptor } from "../descriptor/model.js";
import { jsonNameOf } from "../plan/names.js";
import type { Span } from "../syntax/ast.js";
import { linkDefault } from "./defaults.js";
import { NOUNS } from "./language.js";
import type { Reporter } from "./reporter.js";
import type { Resolver } from "./resolver.js";

/** Resolves the names of types in a file, makes them absolute, and enters each field under its number. */
export function linkFile(resolver: Resolver, reporter: Reporter): void {
  const extensions: FieldDescriptor[] = [];
  for (const element of resolver.file.elements) {
    if (element.kind === "method") linkMethod(element, resolver, reporter);
    else if (element.kind === "field") {
      linkField(element, resolver, reporter);
      if (element.isExtension) extensions.push(element);
      else enterNumber(element, reporter);
    }
  }
  for (const extension of extensions) enterNumber(extension, reporter);
}

function linkField(field: FieldDescriptor, resolver: Resolver, reporter: Reporter): void {
  field.hasJsonName = field.jsonName !== undefined;
  field.jsonName ??= field.name.includes("_") ? jsonNameOf(field.name) : field.name;
  if (field.extendee !== undefined) {
    field.owner = resolveMessage(field.extendee, field, field.extendeeNode, resolver, reporter);
    if (field.owner) field.extendee = `.${field.owner.fullName}`;
  }
  if (field.typeName !== undefined) linkType(field, field.typeName, resolver, reporter);
  else if (!field.type || field.type === "message" || field.type === "group" || field.type === "enum") {
    reporter.error(field, "unknown-type", "the field's type has no name", { at: field.node?.type });
    field.type = undefined;
  }
  if (field.defaultValue !== undefined) linkDefault(field, field.defaultValue, reporter);
}

function linkType(field: FieldDescriptor, name: string, resolver: Resolver, reporter: Reporter): void {
  const at = field.node?.type;
  const found = resolver.resolve(name, field, "type", at);
  const declared = field.type;
  field.type = undefined;
  if (!found) return;
  if (found.kind !== "message" && found.kind !== "enum") {
    reporter.error(field, "not-a-type", `"${name}" is ${NOUNS[found.kind]}, not a type`, { at });
  } else if (declared && (declared === "group" ? "message" : declared) !== found.kind) {
    reporter.error(field, "not-a-type", `"${name}" is ${NOUNS[found.kind]}, but the field's type is ${declared}`, {
      at,
    });
  } else {
    field.type = declared ?? found.kind;
    field.typeName = `.${found.fullName}`;
    if (found.kind === "message") field.messageType = found;
    else field.enumType = found;
  }
}

function linkMethod(method: MethodDescriptor, resolver: Resolver, reporter: Reporter): void {
  method.input = resolveMessage(method.inputType, method, method.node?.request.type, resolver, reporter);
  method.output = resolveMessage(method.outputType, method, method.node?.response.type, resolver, reporter);
  if (method.input) method.inputType = `.${method.input.fullName}`;
  if (method.output) method.outputType = `.${method.output.fullName}`;
}

function resolveMessage(
  name: string,
  element: Descriptor,
  at: Span | undefined,
  resolver: Resolver,
  reporter: Reporter,
): MessageDescriptor | undefined {
  const found = resolver.resolve(name, element, "message", at);
  if (!found || found.kind === "message") return found;
  const hidden = resolver.find(name, element.scope, "type");
  return reporter.error(element, "expected-message-type", `"${name}" is ${NOUNS[found.kind]} here, not a message`, {
    at,
    hint: hidden?.kind === "message" ? `write ".${hidden.fullName}" for the message` : undefined,
  });
}

function enterNumber(field: FieldDescriptor, reporter: Reporter): void {
  const { owner, number } = field;
  if (!owner) return;
  const other = owner.byNumber.get(number);
  if (!other) {
    owner.byNumber.set(number, field);
    return;
  }
  field.sharesNumber = other.sharesNumber = true;
  const severity = other.file === field.file || !other.isExtension ? "error" : "warning";
  reporter.report(severity, field, "duplicate-number", `"${owner.fullName}" already has a field numbered ${number}`, {
    at: field.node?.number,
    related: { element: other, at: other.node?.number, message: `"${other.name}" has it` },
    hint: severity === "warning" ? `messages will have only "${other.name}"` : undefined,
  });
}
