import type { FileDescriptor, MessageDescriptor, OneofDescriptor, ServiceDescriptor } from "../../descriptor/model.js";
import { MAX_FIELD_NUMBER } from "../../plan/fields.js";
import { PROTOC_LIMITS } from "../../syntax/strict.js";
import { isOptionNamed } from "../lower.js";
import { optionSpan, type Reporter } from "../reporter.js";
import { isLite } from "./imports.js";
import { checkReservations } from "./ranges.js";

const MAX_FIELDS = 65_535;
const MAX_NESTING = PROTOC_LIMITS.declarations;

export function checkMessage(message: MessageDescriptor, reporter: Reporter): void {
  const { isMessageSet } = message;
  const isProto3 = message.file.syntax === "proto3";
  checkReservations(message, reporter);
  // The parser has this limit too, but does not count the entries of maps. A path has two numbers for each level.
  if (message.path.length === 2 * (MAX_NESTING + 1)) {
    reporter.error(message, "too-deep", `messages may nest at most ${MAX_NESTING} levels deep`);
  }
  if (message.field.length > MAX_FIELDS) {
    reporter.error(message, "too-many", `a message may have at most ${MAX_FIELDS} fields`);
  }
  for (const range of message.extensionRange) {
    if (isProto3) reporter.error(range, "not-in-proto3", "proto3 has no extension ranges");
    else if (range.end > MAX_FIELD_NUMBER + 1 && !isMessageSet) {
      reporter.error(range, "invalid-range", `field numbers end at ${MAX_FIELD_NUMBER}`);
    }
  }
  if (isMessageSet) {
    const at = optionSpan(message, "message_set_wire_format");
    if (isProto3) reporter.error(message, "not-in-proto3", "proto3 has no message sets", { at });
    for (const field of message.field)
      reporter.error(field, "invalid-message-set", "a message set has only extensions");
  }
  const explicit = message.options?.written.find((option) => isOptionNamed(option, "map_entry"));
  if (explicit) {
    const hint = "declare a field of type map<key, value>";
    reporter.error(message, "invalid-map", '"map_entry" may not be set by hand', { at: explicit, hint });
  }
}

export function checkOneof(oneof: OneofDescriptor, reporter: Reporter): void {
  if (oneof.file.incomplete) return;
  const { fields, index } = oneof;
  const previous = (oneof.parent as MessageDescriptor).oneofDecl[index - 1];
  if (fields.length === 0) reporter.error(oneof, "empty-oneof", "a oneof needs at least one field");
  else if (fields[fields.length - 1].index - fields[0].index >= fields.length) {
    reporter.error(oneof, "invalid-descriptor", "the fields of a oneof must follow one another");
  } else if (previous?.isSynthetic && !oneof.isSynthetic) {
    reporter.error(oneof, "invalid-descriptor", "the oneofs of optional fields must come after all others");
  }
}

export function checkGenericServices(file: FileDescriptor, reporter: Reporter): void {
  for (const name of ["cc_generic_services", "java_generic_services", "py_generic_services"]) {
    if (!file.option(name) || !file.requested) continue;
    reporter.warning(file, "deprecated-option", "generic services are deprecated", { at: optionSpan(file, name) });
  }
}

export function checkService(service: ServiceDescriptor, reporter: Reporter): void {
  const { file } = service;
  if (isLite(file) && (file.option("cc_generic_services") || file.option("java_generic_services"))) {
    reporter.error(service, "lite-service", "a file for the lite runtime cannot have generic services", {
      hint: "set cc_generic_services and java_generic_services to false",
    });
  }
}
