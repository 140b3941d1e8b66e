import { isString, setOwn } from "../plan/fields.js";
import { settings } from "../wire/settings.js";
import { classes } from "./classes.js";
import { Enum } from "./enum.js";
import { checkDepth, checkJSON, demand, fail } from "./errors.js";
import { Field } from "./field.js";
import type { AnyNestedObject, INamespace, IToJSONOptions, Reserved } from "./json.js";
import { forgetLookups, lookup } from "./lookup.js";
import { ReflectionObject } from "./object.js";
import { OneOf } from "./oneof.js";
import { isReservedId, isReservedName } from "./reserved.js";
import type { Service } from "./service.js";
import { compact, type Loose, nameTable, type Options, own, removeValue } from "./tables.js";
import type { Type } from "./type.js";

function nestedFromJSON(name: string, json: Loose, depth: number): ReflectionObject {
  if (checkJSON(json, name).fields !== undefined) return classes.Type.fromJSON(name, json, depth);
  if (json.values !== undefined) return Enum.fromJSON(name, json);
  if (json.methods !== undefined) return classes.Service.fromJSON(name, json, depth);
  if (json.id !== undefined) return Field.fromJSON(name, json);
  return Namespace.fromJSON(name, json, depth);
}

export const isPackage = (object: ReflectionObject): object is Namespace =>
  object instanceof Namespace && !(object instanceof classes.Type || object instanceof classes.Service);

/** What packages, messages, services and the root have in common. At run time it is `Namespace` itself. */
export interface NamespaceBase extends Namespace {}

/** A package, and the base of everything else that holds definitions. */
export class Namespace extends ReflectionObject {
  /** @internal */
  static override className = "Namespace";

  nested?: { [k: string]: ReflectionObject } = undefined;
  /** @internal */
  _nestedArray: ReflectionObject[] | null = null;
  /** @internal The size of `nested`, which takes linear time to find out. */
  private $count = 0;

  static fromJSON(name: string, json: Options, depth = 0): Namespace {
    return new Namespace(name, json.options).addJSON(json.nested, depth);
  }

  /** JSON descriptors by name, or undefined for an empty list. */
  static arrayToJSON(array: ReflectionObject[], toJSONOptions?: IToJSONOptions): Options | undefined {
    if (!array?.length) return undefined;
    const json = {};
    for (const object of array) setOwn(json, object.name, (object as Namespace).toJSON(toJSONOptions));
    return json;
  }

  static isReservedId(reserved: Reserved | undefined, id: number): boolean {
    return isReservedId(reserved, id);
  }

  static isReservedName(reserved: Reserved | undefined, name: string): boolean {
    return isReservedName(reserved, name);
  }

  get nestedArray(): ReflectionObject[] {
    return (this._nestedArray ??= this.nested ? Object.values(this.nested) : []);
  }

  override toJSON(toJSONOptions?: IToJSONOptions): INamespace {
    return compact({ options: this.options, nested: Namespace.arrayToJSON(this.nestedArray, toJSONOptions) });
  }

  /** Adds definitions from their JSON descriptors. */
  addJSON(nestedJson: { [k: string]: AnyNestedObject } | undefined, depth = 0): Namespace {
    checkDepth(depth, settings.recursionLimit);
    if (!nestedJson) return this;
    for (const name of Object.keys(nestedJson)) this.add(nestedFromJSON(name, nestedJson[name], depth + 1));
    return this;
  }

  /** The member of this name, or null. */
  get(name: string): ReflectionObject | null {
    return own(this.nested, name) ?? null;
  }

  /** The values of the enum of this name. Throws if there is none. */
  getEnum(name: string): { [k: string]: number } {
    const found = own(this.nested, name);
    return found instanceof Enum ? found.values : fail("not-found", `no such enum: ${name}`);
  }

  /** Adds a definition. Its name must be free, or a package's, whose contents it then takes over. */
  add(object: ReflectionObject): Namespace {
    demand(
      object instanceof Field
        ? object.extend !== undefined
        : object instanceof Namespace || object instanceof Enum || object instanceof OneOf,
      "object must be a valid nested object",
    );
    const previous = this.get(object.name);
    if (previous) {
      if (!isPackage(previous) || !(object instanceof Namespace)) {
        fail("duplicate-name", `duplicate name '${object.name}' in ${this}`);
      }
      for (const member of previous.nestedArray) object.add(member);
      this.remove(previous);
      object.setOptions(previous.options ?? {}, true);
    }
    setOwn((this.nested ??= nameTable()), object.name, object);
    this._nestedArray = null;
    forgetLookups();
    this.$count++;
    if (isPackage(this)) object._edition ??= object._defaultEdition;
    object.onAdd(this);
    return this;
  }

  remove(object: ReflectionObject): Namespace {
    demand(object instanceof ReflectionObject, "object must be a ReflectionObject");
    if (object.parent !== this) fail("not-a-member", `${object} is not a member of ${this}`);
    if (removeValue(this.nested, object, object.name) && --this.$count === 0) this.nested = undefined;
    this._nestedArray = null;
    forgetLookups();
    object.onRemove(this);
    return this;
  }

  /** The package at `path`, made if need be, with the definitions in `json` added. */
  define(path: string | string[], json?: Loose): Namespace {
    const names = isString(path) ? path.split(".") : path;
    demand(Array.isArray(names), "illegal path");
    if (names[0] === "") fail("invalid-path", "path must be relative");
    checkDepth(names.length, settings.recursionLimit);
    let scope: Namespace = this;
    for (const name of names) {
      const next = own(scope.nested, name) ?? new Namespace(name);
      if (!(next instanceof Namespace)) fail("invalid-path", "path conflicts with non-namespace objects");
      if (!next.parent) scope.add(next);
      scope = next;
    }
    return json ? scope.addJSON(json) : scope;
  }

  /** Resolves everything in it. Throws at the first name that means nothing. */
  resolveAll(): Namespace {
    this._resolveFeatures(this._edition as string);
    for (const object of this.nestedArray) {
      if (object instanceof Namespace) object.resolveAll();
      else object.resolve();
    }
    return this.resolve() as Namespace;
  }

  /**
   * Searches below this namespace, then from the root, then below each ancestor. Returns null if nothing is found.
   * @param filterTypes The class or classes to accept.
   * @param parentAlreadyChecked Leaves the ancestors out.
   */
  lookup(path: string | string[], filterTypes: Loose, parentAlreadyChecked?: boolean): ReflectionObject | null;
  lookup(path: string | string[], parentAlreadyChecked?: boolean): ReflectionObject | null;
  lookup(path: string | string[], filterTypes?: Loose, parentAlreadyChecked?: boolean): ReflectionObject | null {
    if (typeof filterTypes === "boolean") return this.lookup(path, undefined, filterTypes);
    if (path === ".") return this.root;
    const wanted = [filterTypes || ReflectionObject].flat();
    const names = !isString(path) ? path : path.length ? path.split(".") : [];
    return lookup(this, names, (found) => wanted.some((kind) => found instanceof kind), parentAlreadyChecked);
  }

  /** Like `lookup`, but throws unless it finds a message type. */
  lookupType(path: string | string[]): Type {
    return (this.lookup(path, classes.Type) ?? fail("not-found", `no such type: ${path}`)) as Type;
  }

  lookupEnum(path: string | string[]): Enum {
    return (this.lookup(path, Enum) ?? fail("not-found", `no such Enum '${path}' in ${this}`)) as Enum;
  }

  lookupTypeOrEnum(path: string | string[]): Type {
    const found = this.lookup(path, [classes.Type, Enum]);
    return (found ?? fail("not-found", `no such Type or Enum '${path}' in ${this}`)) as Type;
  }

  lookupService(path: string | string[]): Service {
    const found = this.lookup(path, classes.Service);
    return (found ?? fail("not-found", `no such Service '${path}' in ${this}`)) as Service;
  }
}
