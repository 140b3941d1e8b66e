import { EDITIONS, editionName, editionOf } from "../../descriptor/editions.js";
import type { Descriptor, FileDescriptor } from "../../descriptor/model.js";
import type { Reporter } from "../reporter.js";

const MAX_NAME_LENGTH = 65_535;

const isName = (name: string): boolean => /^\w+$/.test(name);

/** protoc keeps a field's JSON name in one block with its full name, and they share the limit. */
export function checkNameLength(element: Descriptor, reporter: Reporter): void {
  if (element.kind === "file") return;
  const { name, scope } = element;
  const jsonName = element.kind === "field" && element.jsonName !== name ? (element.jsonName as string) : "";
  if ((scope.fullName ? scope.fullName.length + 1 : 0) + name.length + jsonName.length <= MAX_NAME_LENGTH) return;
  reporter.error(element, "name-too-long", `a full name may have at most ${MAX_NAME_LENGTH} characters`);
}

/** What the parser settles for source, and a descriptor set may have wrong. */
export function checkName(element: Descriptor, reporter: Reporter): void {
  if (element.kind === "file") checkHeader(element, reporter);
  else if (element.kind !== "range" && !isName(element.name)) {
    reporter.error(element, "invalid-name", `${JSON.stringify(element.name)} is not a valid name`);
  }
}

function checkHeader(file: FileDescriptor, reporter: Reporter): void {
  const { name, syntax, edition = 0 } = file;
  if (name === "" || name.includes("\0")) reporter.error(file, "invalid-name", "the file has no valid name");
  if (file.package && !file.package.split(".").every(isName)) {
    reporter.error(file, "invalid-name", `${JSON.stringify(file.package)} is not a valid package name`);
  }
  if (syntax === "editions") {
    if (edition < EDITIONS[2023] || !editionName(edition)) {
      reporter.error(file, "unknown-edition", `unknown edition, number ${edition}`);
    }
  } else if (syntax && syntax !== "proto2" && syntax !== "proto3") {
    reporter.error(file, "unknown-syntax", `unknown syntax ${JSON.stringify(syntax)}`);
  }
  if (file.optionDependency.length > 0 && editionOf(file) < EDITIONS[2024]) {
    reporter.error(file, "needs-newer-edition", "option imports need edition 2024 or later");
  }
  if ([...file.publicDependency, ...file.weakDependency].some((index) => file.dependency[index] === undefined)) {
    reporter.error(file, "invalid-descriptor", "a public or weak import has no place in the list of imports");
  }
}
