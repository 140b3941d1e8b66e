import type { Definition, Descriptor, FileDescriptor, Package, Scope } from "../descriptor/model.js";
import { withoutLeadingDot } from "../plan/names.js";
import type { Span } from "../syntax/ast.js";
import { SCALAR_TYPES } from "./language.js";
import type { Reporter } from "./reporter.js";
import { didYouMean } from "./suggest.js";

export type Named = Package | Definition;

/** What a name is wanted for. The search for a `"type"` passes over things that are not types. */
export type Purpose = "type" | "message" | "option";

const TYPE_HINTS = new Map([
  ...["int", "integer", "short"].map((name) => [name, "int32"] as const),
  ...["byte", "binary", "blob"].map((name) => [name, "bytes"] as const),
  ["long", "int64"],
  ["uint", "uint32"],
  ["boolean", "bool"],
  ["str", "string"],
  ["number", "double"],
]);

const WELL_KNOWN_FILES = new Map([
  ...["Any", "Duration", "Empty", "Struct", "Timestamp"].map((name) => [name, name.toLowerCase()] as const),
  ["FieldMask", "field_mask"],
  ["Value", "struct"],
  ["ListValue", "struct"],
  ["NullValue", "struct"],
]);

const isType = (named: Named): boolean => named.kind === "message" || named.kind === "enum";

/** Follows names down from a scope, whatever file they are in. */
export function follow(scope: Named | undefined, names: readonly string[], from = 0): Named | undefined {
  let found = scope;
  for (let index = from; found && index < names.length; index++) {
    found = "members" in found ? found.members.get(names[index]) : undefined;
  }
  return found;
}

/** Finds what names mean in one file, by protoc's scope rules. */
export class Resolver {
  /** The files in which a name was found. */
  readonly used = new Set<FileDescriptor>();
  private readonly imported = new Set<FileDescriptor | Scope>();
  private readonly importedForOptions = new Set<FileDescriptor | Scope>();
  private readonly parts = new Map<string, string[]>();
  /** Of the last search: a match in a file that is not imported, and a scope that hid the outer ones. */
  private unimported: Named | undefined;
  private hiding: Named | undefined;

  constructor(
    readonly file: FileDescriptor,
    readonly root: Package,
    private readonly reporter: Reporter,
  ) {
    const count = file.dependency.length;
    addWithPublicImports(this.imported, file.imports.slice(0, count));
    addWithPublicImports(this.importedForOptions, file.imports.slice(count));
    addFile(this.imported, file);
  }

  /** The first part of `name` is looked for from `start` outwards, and the rest only inside what that finds. */
  find(name: string, start: Scope, purpose: Purpose): Named | undefined {
    this.unimported = this.hiding = undefined;
    let names = this.parts.get(name);
    if (!names) this.parts.set(name, (names = name.split(".")));
    if (names[0] === "") return this.ifVisible(follow(this.root, names, 1));
    for (let scope: Scope = start; scope.scope; scope = scope.scope) {
      const first = this.ifVisible(scope.members.get(names[0]));
      if (!first) continue;
      if (names.length === 1) {
        if (purpose !== "type" || isType(first)) return first;
      } else if ("members" in first || first.kind === "enum") {
        this.hiding = first;
        return this.ifVisible(follow(first, names, 1));
      }
    }
    return this.ifVisible(follow(this.root, names));
  }

  /** As `find`, from an element's own scope, and reports a name that is not there. */
  resolve(name: string, element: Descriptor, purpose: Purpose, at?: Span, start = element.scope): Named | undefined {
    const found = this.find(name, start, purpose);
    // The declaration may be among those that an error has cost.
    if (found || this.file.incomplete) return found;
    const { unimported, hiding } = this;
    const hint = () => this.hintFor(name, start, purpose, unimported, hiding);
    const [code, noun] = purpose === "option" ? ["unknown-option", "extension"] : ["unknown-type", "type"];
    return this.reporter.error(element, code, `unknown ${noun} "${name}"`, { at, hint });
  }

  private ifVisible(named: Named | undefined): Named | undefined {
    if (!named) return undefined;
    const key = named.kind === "package" ? named : named.file;
    const isForOptions = this.importedForOptions.has(key);
    const isImported = this.imported.has(key);
    if (named.kind !== "package" && (isImported || isForOptions)) this.used.add(named.file);
    // An option import shows only its extensions, and the packages on the way to them.
    if (isImported || (isForOptions && (named.kind === "field" || named.kind === "package"))) return named;
    if (named.kind !== "package") this.unimported = named;
    return undefined;
  }

  private hintFor(name: string, start: Scope, purpose: Purpose, unimported?: Named, hiding?: Named) {
    const home = unimported?.file;
    if (home && this.importedForOptions.has(home))
      return `"${home.name}" is imported only for options; import it plainly`;
    if (home) return `it is defined in "${home.name}"; add: import "${home.name}";`;
    const names = withoutLeadingDot(name).split(".");
    const last = names.pop() as string;
    if (hiding && follow(this.root, [...names, last])) {
      return `"${names[0]}" here means "${hiding.fullName}"; write ".${name}" to start from the outermost scope`;
    }
    const wanted = (named: Named) =>
      purpose === "option" ? named.kind === "field" && named.isExtension : isType(named);
    const nearby: string[] = purpose === "type" && names.length === 0 ? [...SCALAR_TYPES.keys()] : [];
    for (let scope: Scope | undefined = start; scope; scope = scope.scope) {
      const holder = follow(scope, names);
      if (!holder || !("members" in holder)) continue;
      for (const member of holder.members.values()) if (wanted(member)) nearby.push([...names, member.name].join("."));
    }
    const scalar = purpose === "type" && TYPE_HINTS.get(name.toLowerCase());
    if (scalar) return `did you mean "${scalar}"?`;
    return wellKnownHint(names, last, purpose) ?? didYouMean(name, nearby) ?? this.elsewhere(last, wanted);
  }

  /** A definition of the same name in another scope. */
  private elsewhere(name: string, wanted: (named: Named) => boolean): string | undefined {
    for (const holder of [...this.imported, ...this.importedForOptions]) {
      if (holder.kind !== "file") continue;
      const match = holder.elements.find((element) => element.name === name && wanted(element as Named));
      if (match) return `did you mean "${match.fullName}"?`;
    }
    return undefined;
  }
}

function wellKnownHint(qualifiers: string[], name: string, purpose: Purpose): string | undefined {
  const isQualified = qualifiers.join(".") === "google.protobuf";
  if (purpose === "option" || (!isQualified && qualifiers.length > 0)) return undefined;
  const kin = !isQualified
    ? undefined
    : name.endsWith("Options")
      ? "descriptor"
      : /^\w+Value$/.test(name) && "wrappers";
  const home = WELL_KNOWN_FILES.get(name) ?? kin;
  if (!home) return undefined;
  return `${isQualified ? "add" : `write "google.protobuf.${name}", with`}: import "google/protobuf/${home}.proto";`;
}

function addFile(visible: Set<FileDescriptor | Scope>, file: FileDescriptor): void {
  visible.add(file);
  for (let scope: Scope | undefined = file.scope; scope && !visible.has(scope); scope = scope.scope) visible.add(scope);
}

function addWithPublicImports(visible: Set<FileDescriptor | Scope>, pending: (FileDescriptor | undefined)[]): void {
  for (const file of pending) {
    if (!file || visible.has(file)) continue;
    addFile(visible, file);
    for (const index of file.publicDependency) pending.push(file.imports[index]);
  }
}
