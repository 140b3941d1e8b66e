import { EDITIONS, editionName } from "../../descriptor/editions.js";
import type { Descriptor, FileDescriptor } from "../../descriptor/model.js";
import type { Reporter } from "../reporter.js";

const MAX_NAME_LENGTH = 65_535;

const isName = (name: string): boolean => /^\w+$/.test(name);

/** protoc keeps a field's spellings in one block, and they share the limit. */
export function checkNameLength(element: Descriptor, reporter: Reporter): void {
  if (element.kind === "file") return;
  const scope = element.scope.fullName.length;
  const extra = element.kind === "field" ? (element.jsonName as string).length : 0;
  if (scope + element.name.length + extra < MAX_NAME_LENGTH) return;
  reporter.error(element, "name-too-long", `a full name must be shorter than ${MAX_NAME_LENGTH} characters`);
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
  if ([...file.publicDependency, ...file.weakDependency].some((index) => file.dependency[index] === undefined)) {
    reporter.error(file, "invalid-descriptor", "a public or weak import has no place in the list of imports");
  }
}
