import { EDITIONS } from "../../descriptor/editions.js";
import type { Descriptor, FieldDescriptor, FileDescriptor } from "../../descriptor/model.js";
import type { OptionMessage } from "../../descriptor/option-values.js";
import { defaultSpan } from "../defaults.js";
import { ownFeatures } from "../features.js";
import { optionSpan, type Reporter } from "../reporter.js";

/** protoc lets the unstable edition be imported, and compiles it only for its own test files. */
export function checkEdition(file: FileDescriptor, reporter: Reporter): void {
  if (file.edition !== EDITIONS.UNSTABLE || !file.requested || !file.node || file.name.startsWith("google/protobuf/"))
    return;
  reporter.error(file, "unknown-edition", "the latest edition is 2026", { at: file.node.body[0] });
}

export function checkFeatures(element: Descriptor, reporter: Reporter): void {
  const own = ownFeatures(element);
  if (element.file.syntax !== "editions") {
    if (!own) return;
    reporter.error(element, "needs-newer-edition", "features exist only in editions", {
      at: optionSpan(element, "features"),
    });
    return;
  }
  if (element.kind === "field") checkResolvedFeatures(element, reporter);
  if (element.kind === "file" && element.option("java_string_check_utf8")) {
    reporter.error(element, "misplaced-option", '"java_string_check_utf8" does not exist in editions', {
      at: optionSpan(element, "java_string_check_utf8"),
      hint: "use features.(pb.java).utf8_validation",
    });
  }
  if (!own) return;
  for (const { path, node } of element.options?.assignments ?? []) {
    const local = path.find((field) => field.isExtension && field.file === element.file);
    if (!local || node.name[0].isExtension || path[0].name !== "features") continue;
    reporter.error(
      element,
      "invalid-feature",
      `the feature "${local.name}" cannot be used in the file that defines it`,
      { at: node },
    );
  }
  for (const [{ name, isExtension, enumType }, [value]] of own.fields) {
    if (isExtension) continue;
    const isUnknown = enumType && (value === 0 || !enumType.byNumber.has(value as number));
    const reason = isUnknown ? "needs a known value" : whyMisplaced(element, name, own);
    const at = optionSpan(element, `features.${name}`);
    if (reason) reporter.error(element, "invalid-feature", `the feature "${name}" ${reason}`, { at });
  }
}

function checkResolvedFeatures(field: FieldDescriptor, reporter: Reporter): void {
  if (field.hasPresence || field.isRepeated || !field.type) return;
  const hint = "set features.field_presence = EXPLICIT";
  if (field.defaultValue !== undefined) {
    reporter.error(field, "invalid-default", "a field without presence cannot have a default", {
      at: defaultSpan(field),
      hint,
    });
  }
  if (field.enumType?.isClosed) {
    reporter.error(field, "closed-enum", "a field without presence cannot use a closed enum", {
      at: field.node?.type,
      hint,
    });
  }
}

function whyMisplaced(element: Descriptor, name: string, own: OptionMessage): string | undefined {
  const value = own.get(name);
  if (element.kind === "file") return value === "LEGACY_REQUIRED" ? "cannot make every field required" : undefined;
  // A map's features are copied to the fields of its entry, and are judged at the map.
  if (element.kind !== "field" || !element.type || element.owner?.isMapEntry) return undefined;
  switch (name) {
    case "field_presence":
      if (element.oneof) return "is not for fields in a oneof";
      if (element.isRepeated) return "is not for repeated fields";
      if (element.isExtension) return "is not for extensions";
      return element.messageType && value === "IMPLICIT" ? "cannot be IMPLICIT for a message field" : undefined;
    case "repeated_field_encoding":
      if (!element.isRepeated) return "is only for repeated fields";
      return value === "PACKED" && !element.isPackable ? "can be PACKED only for numbers, bools and enums" : undefined;
    case "utf8_validation": {
      const fields = element.isMap ? element.messageType?.field : [element];
      return fields?.some(({ type }) => type === "string") ? undefined : "is only for strings";
    }
    case "message_encoding":
      return element.messageType && !element.isMap ? undefined : "is only for message fields";
    default:
      return undefined;
  }
}
