import type { Descriptor, FieldDescriptor, MessageDescriptor, OneofDescriptor } from "../../descriptor/model.js";
import { packageSpan } from "../declare.js";
import { NOUNS } from "../language.js";
import type { Reporter } from "../reporter.js";

// The rules of `features.enforce_naming_style` and `features.enforce_proto_limits`.

const STRAY_UNDERSCORE = /_(?![a-z])/i;
const TITLE = { name: "TitleCase", pattern: /^[A-Z][A-Za-z\d]*$/ };
const LOWER = { name: "lower_snake_case", pattern: /^[a-z][a-z\d_]*$/ };
const UPPER = { name: "UPPER_SNAKE_CASE", pattern: /^[A-Z][A-Z\d_]*$/ };
const PACKAGE = { name: LOWER.name, pattern: /^[a-z][a-z\d_.]*$/ };
const STYLES = {
  file: PACKAGE,
  message: TITLE,
  enum: TITLE,
  service: TITLE,
  method: TITLE,
  field: LOWER,
  oneof: LOWER,
  value: UPPER,
};

const optOut = (style: string): string => `to keep the name, set features.enforce_naming_style = ${style}`;

export function checkStyle(element: Descriptor, reporter: Reporter): void {
  const enforced = element.features.enforce_naming_style;
  if (element.kind === "range" || (enforced !== "STYLE2024" && enforced !== "STYLE2026")) return;
  const isFile = element.kind === "file";
  const name = isFile ? element.package : element.name;
  const style = STYLES[element.kind];
  if (!name) return;
  if (!style.pattern.test(name) || STRAY_UNDERSCORE.test(name)) {
    const rule = style.pattern.test(name) ? "have a letter after each underscore" : `be in ${style.name}`;
    reporter.error(element, "naming-style", `the name of ${NOUNS[isFile ? "package" : element.kind]} must ${rule}`, {
      at: isFile ? packageSpan(element) : undefined,
      hint: optOut("STYLE_LEGACY"),
    });
  } else if (enforced === "STYLE2026" && (element.kind === "field" || element.kind === "oneof")) {
    checkAccessorClash(element, reporter);
  }
}

function checkAccessorClash(member: FieldDescriptor | OneofDescriptor, reporter: Reporter): void {
  const { name } = member;
  const message = member.kind === "field" ? member.owner : (member.parent as MessageDescriptor);
  const stems = [/^(?:has|get|set|clear)_(.*)/.exec(name)?.[1], /^(.*)_value$/.exec(name)?.[1]];
  const other = stems
    .map((stem) => message?.members.get(stem ?? ""))
    .find((found) => found?.kind === "oneof" || (found?.kind === "field" && !found.isExtension));
  if (!other && name !== "descriptor") return;
  reporter.error(member, "naming-style", `the name "${name}" can collide with others in generated code`, {
    related: other && { element: other, message: "its accessors are named after this" },
    hint: optOut("STYLE2024"),
  });
}

export function checkLimits(element: Descriptor, reporter: Reporter): void {
  if (element.features.enforce_proto_limits !== "PROTO_LIMITS2026") return;
  const limit = (members: unknown[], most: number, what: string) => {
    if (members.length <= most) return;
    reporter.error(element, "too-many", `"${element.name}" may have at most ${most} ${what}`, {
      hint: "to lift the limit, set features.enforce_proto_limits = LEGACY_NO_EXPLICIT_LIMITS",
    });
  };
  if (element.kind === "enum") limit(element.value, 1700, "values");
  else if (element.kind === "oneof") limit(element.fields, 1200, "fields");
  else if (element.kind === "message") {
    limit(element.field, 1500, "fields");
    limit(element.oneofDecl, 1000, "oneofs");
  }
}
