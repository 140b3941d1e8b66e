import { EDITIONS, editionOf } from "../../descriptor/editions.js";
import type { FieldDescriptor, MessageDescriptor } from "../../descriptor/model.js";
import { MAX_FIELD_NUMBER } from "../../plan/fields.js";
import { mapEntryName } from "../lower.js";
import { optionSpan, type Reporter } from "../reporter.js";

const KEPT_NUMBERS = { first: 19_000, last: 19_999 };

export function checkField(field: FieldDescriptor, reporter: Reporter): void {
  checkNumber(field, reporter);
  if (field.file.syntax === "proto3") checkProto3(field, reporter);
  if (field.options) checkStandardOptions(field, reporter);
  if (field.isMap) checkMap(field, field.messageType as MessageDescriptor, reporter);
  if (!field.node) checkShape(field, reporter);
}

function checkNumber(field: FieldDescriptor, reporter: Reporter): void {
  const { number } = field;
  const { first, last } = KEPT_NUMBERS;
  let reason: string | undefined;
  // An extension is bounded by its range instead, which in a message set may go higher.
  if (number <= 0 || (number > MAX_FIELD_NUMBER && !field.isExtension)) {
    reason = `field numbers run from 1 to ${MAX_FIELD_NUMBER}`;
  } else if (number >= first && number <= last) reason = `the numbers ${first} to ${last} belong to the implementation`;
  if (reason) reporter.error(field, "invalid-field-number", reason, { at: field.node?.number });
}

function checkProto3(field: FieldDescriptor, reporter: Reporter): void {
  const { node, enumType } = field;
  if (field.label === "required") {
    reporter.error(field, "not-in-proto3", "proto3 has no required fields", { at: node?.label });
  }
  if (field.type === "group") reporter.error(field, "not-in-proto3", "proto3 has no groups", { at: node?.type });
  if (enumType?.isClosed) {
    reporter.error(field, "closed-enum", `a proto3 field cannot use the closed enum "${enumType.fullName}"`, {
      at: node?.type,
      related: { element: enumType, message: "defined here" },
    });
  }
}

function checkStandardOptions(field: FieldDescriptor, reporter: Reporter): void {
  const { type } = field;
  if (!type) return;
  const refuse = (name: string, reason: string, hint?: string) =>
    reporter.error(field, "misplaced-option", `"${name}" ${reason}`, { at: optionSpan(field, name), hint });
  for (const name of ["lazy", "unverified_lazy"]) {
    if (field.option(name) && (type !== "message" || field.isDelimited)) refuse(name, "is only for message fields");
  }
  if (field.isExtension && field.option("unverified_lazy")) refuse("unverified_lazy", "is not for extensions");
  const packed = field.option("packed");
  if (packed !== undefined && field.file.syntax === "editions") {
    refuse("packed", "does not exist in editions", "use features.repeated_field_encoding");
  } else if (packed && !field.isPackable) refuse("packed", "is only for repeated numbers, bools and enums");
  const jstype = field.option("jstype");
  if (jstype && jstype !== "JS_NORMAL" && !type.endsWith("64")) refuse("jstype", "is only for 64-bit integers");
  if (field.option("ctype") !== undefined && editionOf(field.file) >= EDITIONS[2024]) {
    refuse("ctype", "was removed in edition 2024", "use features.(pb.cpp).string_type");
  }
}

function checkMap(field: FieldDescriptor, entry: MessageDescriptor, reporter: Reporter): void {
  if (!isEntryOf(field, entry)) {
    reporter.error(field, "invalid-map", `"${entry.name}" is the entry of a map, and no other field may use it`, {
      at: field.node?.type,
      hint: "declare a field of type map<key, value>",
    });
    return;
  }
  const [key, value] = entry.field;
  if (key.type && /^(?:float|double|bytes|message|group|enum)$/.test(key.type)) {
    reporter.error(key, "invalid-map-key", "a map's key must be an integer, a bool or a string", {
      at: key.node?.type,
    });
  }
  if (value.enumType?.value[0]?.number) {
    reporter.error(value, "invalid-map", "an enum in a map must have 0 as its first value", { at: value.node?.type });
  }
}

function isEntryOf(field: FieldDescriptor, entry: MessageDescriptor): boolean {
  const hasField = (name: string, index: number) => {
    const member = entry.field[index];
    return member.name === name && member.number === index + 1 && member.label === "optional";
  };
  const extras = [entry.extension, entry.extensionRange, entry.nestedType, entry.enumType];
  return (
    field.isRepeated &&
    entry.parent === field.owner &&
    entry.name === mapEntryName(field.name) &&
    extras.every((list) => list.length === 0) &&
    entry.field.length === 2 &&
    ["key", "value"].every(hasField)
  );
}

/** What the grammar guarantees for source. */
function checkShape(field: FieldDescriptor, reporter: Reporter): void {
  const { syntax } = field.file;
  const refuse = (reason: string) => reporter.error(field, "invalid-descriptor", reason);
  if (field.isExtension === (field.slot === 2)) refuse("an extension must have an extendee, and no other field may");
  if (field.oneofIndex !== undefined && !field.oneof) refuse("its oneof does not exist");
  if (field.oneof && field.label !== "optional") refuse("a field in a oneof must be optional");
  if (syntax === "editions" && field.label === "required") refuse("editions have no required label");
  if (syntax === "editions" && field.type === "group") refuse("editions have no groups");
  if (field.proto3Optional && (syntax !== "proto3" || !(field.isExtension || field.oneof?.isSynthetic))) {
    refuse("proto3_optional is only for a proto3 field that is alone in its oneof");
  }
}
