import { classes } from "./classes.js";
import { type Defaults, PROTOBUF_JS_DEFAULTS } from "./defaults.js";
import { Enum } from "./enum.js";
import { checkJSON, fail } from "./errors.js";
import { Field } from "./field.js";
import type { INamespace } from "./json.js";
import { type FetchCallback, fetch } from "./load/files.js";
import { type LoadCallback, loadInto, loadIntoSync } from "./load/loader.js";
import type { IParseOptions } from "./load/parse.js";
import { path } from "./load/path.js";
import { findType } from "./lookup.js";
import { isPackage, Namespace } from "./namespace.js";
import type { ReflectionObject } from "./object.js";
import "./service.js";
import { append, defineHidden, type Loose, type Options } from "./tables.js";
import { Type } from "./type.js";

/** The top of a schema: everything that has been loaded together. */
export class Root extends Namespace {
  /** @internal */
  static override className = "Root";

  /** The resolved names of the files loaded so far. */
  files: string[] = [];
  /** @internal Set it before any message is used. */
  $defaults: Defaults = PROTOBUF_JS_DEFAULTS;
  /** @internal Extensions that wait for their message, in the order that they came. */
  private $deferred = new Set<Field>();
  /** @internal Those that have waited, by the message's name as they wrote it. */
  private $waiting = new Map<string, Field[]>();
  /** @internal The short names of all messages added, which spares most searches for one that is not there yet. */
  private $typeNames = new Set<string>();
  /** @internal A search of a growing tree costs its whole size, so past this many they are left to `resolveAll`. */
  private $searchesLeft = 16;

  constructor(options?: Options) {
    super("", options);
    this._edition = "proto2";
  }

  /** Builds a tree from a JSON descriptor, or adds to `root`, and resolves it. */
  static override fromJSON(json: INamespace, root?: Root, depth?: number): Root;
  /** @deprecated Only here because a subclass must accept what `Namespace.fromJSON` does. */
  static override fromJSON(json: never, root: never): Root;
  static override fromJSON(json: INamespace, root?: Root, depth = 0): Root {
    root ||= new Root();
    checkJSON(json, "the root");
    if (json.options) root.setOptions(json.options);
    return root.addJSON(json.nested, depth).resolveAll() as Root;
  }

  /** Extensions whose message has not been added yet. */
  get deferred(): Field[] {
    return [...this.$deferred];
  }

  set deferred(fields: Field[]) {
    this.$deferred.clear();
    for (const field of fields) this.$extend(field);
  }

  /** Where `target` is when `origin` imports it; null skips it. Assign your own to search other folders. */
  resolvePath(origin: string, target: string): string | null {
    return path.resolve(origin, target);
  }

  /** How `load`, but not `loadSync`, gets a file's text. It may be assigned. */
  fetch(path: string, callback: FetchCallback): void {
    fetch(path, callback);
  }

  /** Loads .proto files or JSON descriptors, and what they import, and resolves them. */
  load(filename: string | string[], options: IParseOptions, callback: LoadCallback): void;
  load(filename: string | string[], callback: LoadCallback): void;
  load(filename: string | string[], options?: IParseOptions): Promise<Root>;
  load(filename: string | string[], options?: IParseOptions | LoadCallback, callback?: LoadCallback): unknown {
    if (typeof options === "function") return loadInto(this, filename, undefined, options);
    return loadInto(this, filename, options, callback);
  }

  /** As `load`. It needs a file system, `jsb.fileUtils` or the `readFile` hook. */
  loadSync(filename: string | string[], options?: IParseOptions): Root {
    return loadIntoSync(this, filename, options);
  }

  override resolveAll(): Namespace {
    // Names that only a search finds. All are looked up before any is added, so that they share one index.
    const found = this.deferred.map((field) => [field, findType(field.parent, field.extend as string)] as const);
    for (const [field, extended] of found) if (extended) this.$extend(field, extended);
    const unresolved = this.deferred.map((field) => `'extend ${field.extend}' in ${field.parent?.fullName}`);
    if (unresolved.length) fail("unresolved-extension", `unresolvable extensions: ${unresolved.join(", ")}`);
    return super.resolveAll();
  }

  /** @internal Called for whatever is added at any depth. */
  _handleAdd(object: ReflectionObject): void {
    if (object instanceof Field) {
      if (object.extend !== undefined && !object.extensionField) this.$extend(object);
    } else if (object instanceof Enum) {
      object.$changed();
      expose(object, object.values);
    } else if (object instanceof Namespace) {
      if (object instanceof Type) this.$typeAdded(object);
      if (object.nested) for (const member of object.nestedArray) this._handleAdd(member);
      expose(object, object);
    }
  }

  /** @internal Called for whatever is removed at any depth. */
  _handleRemove(object: ReflectionObject): void {
    if (object instanceof Field) {
      if (object.extend === undefined) return;
      object.extensionField?.parent?.remove(object.extensionField);
      object.extensionField = null;
      this.$deferred.delete(object);
    } else if (object instanceof Enum || object instanceof Namespace) {
      if (object instanceof Namespace) for (const member of object.nestedArray) this._handleRemove(member);
      object.$changed();
      const parent: Loose = object.parent;
      if (parent[object.name] === (object instanceof Enum ? object.values : object)) delete parent[object.name];
    }
  }

  /** @internal */
  private $typeAdded(type: Type): void {
    type.$changed();
    this.$typeNames.add(type.name);
    if (!this.$deferred.size) return;
    // `.p.T` may have been written as `.p.T`, `p.T` or `T`.
    for (let name = type.fullName; name; name = name.replace(/^[^.]*\.?/, "")) {
      const waiting = this.$waiting.get(name) ?? [];
      this.$waiting.delete(name);
      for (const field of waiting) if (this.$deferred.has(field)) this.$extend(field);
    }
  }

  /** @internal */
  private $findExtended({ parent, extend = "" }: Field): Type | null {
    if (!this.$typeNames.has(extend.slice(extend.lastIndexOf(".") + 1))) return null;
    return findType(parent, extend, false) ?? (this.$searchesLeft-- > 0 ? findType(parent, extend) : null);
  }

  /** @internal Adds an extension to its message, under its full name, or has it wait for the message. */
  private $extend(field: Field, extended = this.$findExtended(field)): void {
    if (!extended) {
      append(this.$waiting, field.extend as string, field);
      this.$deferred.add(field);
      return;
    }
    this.$deferred.delete(field);
    // A JSON descriptor from protobuf.js 6 already lists the field in the extended message.
    if (extended.get(field.fullName)) return;
    const member = new Field(field.fullName, field.id, field.type, field.rule, undefined, field.options);
    member.declaringField = field;
    extended.add(member);
    field.extensionField = member;
  }
}

/** Makes `root.pkg.Pet.Kind.CAT` work. */
function expose(object: ReflectionObject, value: unknown): void {
  const { name } = object;
  const parent: Loose = object.parent;
  if (name >= "A" && name < "[") parent[name] = value;
  else if (isPackage(object) && !(name in parent)) defineHidden(parent, name, value);
}

classes.Root = Root;
