import type { Descriptor, EnumDescriptor, MessageDescriptor } from "../../descriptor/model.js";
import { MAX_FIELD_NUMBER } from "../../plan/fields.js";
import type { Span } from "../../syntax/ast.js";
import type { Reporter } from "../reporter.js";

type TypeDescriptor = MessageDescriptor | EnumDescriptor;

export function checkVisibility(element: Descriptor, reporter: Reporter): void {
  if (element.kind === "field") {
    checkUse(element, element.messageType ?? element.enumType, element.node?.type, reporter);
    checkUse(element, element.owner, element.extendeeNode, reporter);
  } else if (element.kind === "method") {
    checkUse(element, element.input, element.node?.request.type, reporter);
    checkUse(element, element.output, element.node?.response.type, reporter);
  } else if (element.kind === "message" || element.kind === "enum") checkExport(element, reporter);
}

function isExported({ visibility, file, parent }: TypeDescriptor): boolean {
  if (visibility === "export" || visibility === "local") return visibility === "export";
  const rule = file.features.default_symbol_visibility;
  return rule === "EXPORT_ALL" || (rule === "EXPORT_TOP_LEVEL" && parent === file);
}

function checkUse(user: Descriptor, type: TypeDescriptor | undefined, at: Span | undefined, reporter: Reporter): void {
  if (!type || type.file === user.file || isExported(type)) return;
  // A descriptor set may have lost the file's default visibility.
  if (!type.file.node && type.visibility !== "local") return;
  reporter.error(user, "not-exported", `"${type.fullName}" is local to "${type.file.name}"`, {
    at,
    related: { element: type, message: "defined here" },
    hint: `declare it with "export ${type.kind}"`,
  });
}

function checkExport(type: TypeDescriptor, reporter: Reporter): void {
  const { parent, file } = type;
  if (type.visibility !== "export" || parent?.kind !== "message") return;
  if (file.features.default_symbol_visibility !== "STRICT" || (type.kind === "enum" && isNamespace(parent))) return;
  reporter.error(type, "nested-export", "under STRICT visibility, a nested type cannot be exported", {
    hint:
      type.kind === "enum" ? 'move it to the top level, or into a local message with "reserved 1 to max;"' : undefined,
  });
}

/** A local, top-level message that can never have a field serves only to name the enums in it. */
function isNamespace(message: MessageDescriptor): boolean {
  const [range, ...others] = message.reservedRange;
  const reservesAll = range?.start === 1 && range.end === MAX_FIELD_NUMBER + 1 && others.length === 0;
  return reservesAll && message.parent === message.file && !isExported(message);
}
