import { EDITIONS, editionOf } from "../../descriptor/editions.js";
import type { EnumDescriptor, EnumValueDescriptor } from "../../descriptor/model.js";
import { optionSpan, type Reporter } from "../reporter.js";
import { checkReservations } from "./ranges.js";

export function checkEnum(type: EnumDescriptor, reporter: Reporter): void {
  const [first] = type.value;
  checkReservations(type, reporter);
  if (type.file.incomplete) return;
  if (!first) reporter.error(type, "empty-enum", "an enum needs at least one value");
  else if (first.number !== 0 && !type.isClosed) {
    reporter.error(first, "first-value-not-zero", "the first value of an open enum must be 0", {
      at: first.node?.number,
      hint: `start with a value such as ${type.name.replace(/([a-z\d])([A-Z])/g, "$1_$2").toUpperCase()}_UNSPECIFIED = 0;`,
    });
  }
  checkAliases(type, reporter);
  checkShortNames(type, reporter);
}

function checkAliases(type: EnumDescriptor, reporter: Reporter): void {
  const allowed = type.option("allow_alias");
  const hasAliases = type.byNumber.size < type.value.length;
  // protoc's parser makes this check, so descriptor sets are spared.
  const at = optionSpan(type, "allow_alias");
  if (at && allowed !== undefined && !(allowed && hasAliases)) {
    const reason = allowed ? "no two values share a number" : "false is the default";
    reporter.error(type, "needless-option", `remove "allow_alias": ${reason}`, { at });
  }
  if (allowed || !hasAliases) return;
  for (const value of type.value) {
    const original = type.byNumber.get(value.number) as EnumValueDescriptor;
    if (original === value) continue;
    reporter.error(value, "duplicate-number", `"${type.fullName}" already has a value numbered ${value.number}`, {
      at: value.node?.number,
      related: { element: original, at: original.node?.number, message: `"${original.name}" has it` },
      hint: "if it is meant as an alias, add: option allow_alias = true;",
    });
  }
}

/** Some generators drop the enum's name from its values and write the rest in Pascal case, so those must differ. */
function checkShortNames(type: EnumDescriptor, reporter: Reporter): void {
  const prefix = type.name.replaceAll("_", "").toLowerCase();
  const seen = new Map<string, EnumValueDescriptor>();
  for (const value of type.value) {
    const short = withoutPrefix(value.name.toLowerCase(), prefix);
    // Pascal case keeps only those underscores that turn a letter into a capital.
    const key = /^_|_(?![a-z])/.test(short) ? short.replace(/^_+|_(?![a-z])/g, "") : short;
    const other = seen.get(key);
    if (!other) seen.set(key, value);
    else if (other.name !== value.name && other.number !== value.number) {
      const isTolerated =
        type.option("deprecated_legacy_json_field_conflicts") && editionOf(type.file) === EDITIONS.proto2;
      const message = `"${value.name}" and "${other.name}" differ only in case or by the enum's name as a prefix`;
      const related = { element: other, message: "the other value" };
      reporter.report(isTolerated ? "warning" : "error", value, "enum-name-clash", message, { related });
    }
  }
}

/** `prefix` has no underscores, and any in `name` are passed over. */
function withoutPrefix(name: string, prefix: string): string {
  let at = 0;
  for (let matched = 0; matched < prefix.length; at++) {
    if (name[at] !== "_" && name[at] !== prefix[matched++]) return name;
  }
  while (name[at] === "_") at++;
  return name.slice(at) || name;
}
