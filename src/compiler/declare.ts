import { defaultsEditionOf } from "../descriptor/editions.js";
import {
  type Definition,
  type Descriptor,
  type EnumDescriptor,
  type FileDescriptor,
  type MessageDescriptor,
  Package,
  type Scope,
} from "../descriptor/model.js";
import { editionDefaults } from "../reflect/features.js";
import type { Span } from "../syntax/ast.js";
import { NOUNS } from "./language.js";
import type { Reporter } from "./reporter.js";

const MAX_PACKAGE_LENGTH = 511;
const MAX_PACKAGE_PARTS = 101;

/** Gives every element of a file its place in the tree, and enters its name in its scope. */
export function declareFile(file: FileDescriptor, root: Package, reporter: Reporter): void {
  const declarer = new Declarer(file, reporter);
  file.features = editionDefaults(defaultsEditionOf(file));
  file.scope = declarer.declarePackage(root);
  file.elements = [file];
  declarer.declareAll(file.messageType, file, 4, file.scope);
  declarer.declareAll(file.enumType, file, 5, file.scope);
  declarer.declareAll(file.service, file, 6, file.scope);
  declarer.declareAll(file.extension, file, 7, file.scope);
}

export function packageSpan(file: FileDescriptor): Span | undefined {
  return file.node?.body.find((statement) => statement.kind === "package")?.name;
}

class Declarer {
  constructor(
    private readonly file: FileDescriptor,
    private readonly reporter: Reporter,
  ) {}

  declarePackage(root: Package): Package {
    const { file, reporter } = this;
    if (!file.package) return root;
    const at = packageSpan(file);
    const names = file.package.split(".");
    if (file.package.length > MAX_PACKAGE_LENGTH || names.length > MAX_PACKAGE_PARTS) {
      const message = `a package name may have at most ${MAX_PACKAGE_LENGTH} characters and ${MAX_PACKAGE_PARTS} parts`;
      reporter.error(file, "name-too-long", message, { at });
      return new Package("", root, file);
    }
    let scope = root;
    for (const name of names) {
      const existing = scope.members.get(name);
      const next = existing?.kind === "package" ? existing : new Package(name, scope, file);
      if (!existing) scope.members.set(name, next);
      else if (existing.kind !== "package") {
        const related = { element: existing, message: "defined here" };
        reporter.error(file, "duplicate-name", `"${next.fullName}" is already ${NOUNS[existing.kind]}`, {
          at,
          related,
        });
      }
      scope = next;
    }
    return scope;
  }

  declareAll(elements: Exclude<Descriptor, FileDescriptor>[], parent: Descriptor, slot: number, scope: Scope): void {
    const { file } = this;
    for (let index = 0; index < elements.length; index++) {
      const element = elements[index];
      element.file = file;
      element.parent = parent;
      element.scope = scope;
      element.slot = slot;
      element.index = index;
      element.features = file.features;
      file.elements.push(element);
      if (element.kind === "range") continue;
      const existing = scope.members.get(element.name);
      if (existing) this.reportClash(element, existing);
      else scope.members.set(element.name, element);
      if (element.kind === "message") this.declareMessage(element);
      else if (element.kind === "enum") this.declareEnum(element);
      else if (element.kind === "service") this.declareAll(element.method, element, 2, element);
    }
  }

  private declareMessage(message: MessageDescriptor): void {
    this.declareAll(message.oneofDecl, message, 8, message);
    this.declareAll(message.field, message, 2, message);
    this.declareAll(message.enumType, message, 4, message);
    this.declareAll(message.extensionRange, message, 5, message.scope);
    this.declareAll(message.extension, message, 6, message);
    this.declareAll(message.nestedType, message, 3, message);
    for (const field of message.field) {
      field.owner = message;
      if (field.oneofIndex === undefined) continue;
      field.oneof = message.oneofDecl[field.oneofIndex];
      field.oneof?.fields.push(field);
    }
  }

  private declareEnum(type: EnumDescriptor): void {
    this.declareAll(type.value, type, 2, type.scope);
    for (const value of type.value) if (!type.byNumber.has(value.number)) type.byNumber.set(value.number, value);
  }

  private reportClash(element: Definition, existing: Definition | Package): void {
    if (existing.kind === "package") {
      const user = existing.file as FileDescriptor;
      const related = { element: user, at: packageSpan(user), message: "declared here" };
      this.reporter.error(element, "duplicate-name", `"${element.fullName}" is already a package`, { related });
      return;
    }
    const isEarlier = element.file === existing.file && (element.node?.start ?? 0) < (existing.node?.start ?? 0);
    const [first, second] = isEarlier ? [element, existing] : [existing, element];
    this.reporter.error(second, "duplicate-name", `"${element.fullName}" is already defined`, {
      related: { element: first, message: "first defined here" },
      hint: clashHint(first, second) ?? clashHint(second, first),
    });
  }
}

function clashHint(one: Definition, other: Definition): string | undefined {
  if (one.kind === "value" && one.parent !== other.parent) {
    return "enum values are declared beside their enum, not inside it; give them the enum's name as a prefix";
  }
  if (one.kind === "message" && one.node?.kind === "field") {
    return `the map "${one.node.name.text}" declares a message named "${one.name}" for its entries`;
  }
  if (one.kind === "oneof" && one.node?.kind === "field") {
    return `the optional field "${one.node.name.text}" declares a oneof named "${one.name}"`;
  }
  return undefined;
}
