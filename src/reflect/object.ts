import { hasOwn, isObject, isString } from "../plan/fields.js";
import { classes } from "./classes.js";
import { demand, fail } from "./errors.js";
import { editionDefaults, type Features } from "./features.js";
import type { IToJSONOptions } from "./json.js";
import type { Namespace } from "./namespace.js";
import { setProperty } from "./options.js";
import type { Root } from "./root.js";
import { type Loose, type Options, own } from "./tables.js";

/** The base of everything in a schema. */
export abstract class ReflectionObject {
  /** @internal */
  static className = "ReflectionObject";

  /** By name, with the members of aggregate options flattened to dotted names. */
  options?: Options;
  /** Each option as it was written, in order. */
  parsedOptions?: Options[] = null as Loose;
  name: string;
  /** @internal The syntax or edition. Only top-level definitions have one; the rest inherit it. */
  _edition: string | null = null;
  /** @internal The edition taken on when added at the top level without one. */
  _defaultEdition = "proto2";
  parent: Namespace | null = null;
  resolved = false;
  comment: string | null = null;
  /** The file that defines it. */
  filename: string | null = null;

  constructor(name: string, options?: Options) {
    demand(isString(name), "name must be a string");
    demand(!options || isObject(options), "options must be an object");
    this.options = options;
    this.name = name;
  }

  /** The top of the tree. For an object outside any `Root`, that is its outermost ancestor. */
  get root(): Root {
    let top: ReflectionObject = this;
    while (top.parent) top = top.parent;
    return top as Root;
  }

  /** With a leading dot when inside a `Root`. */
  get fullName(): string {
    let name = this.name;
    for (let scope = this.parent; scope; scope = scope.parent) name = `${scope.name}.${name}`;
    return name;
  }

  /** @internal Worked out on each read, so it is never stale. The result may be shared: do not change it. */
  get _features(): Features {
    const inherited = this._edition ? editionDefaults(this._edition) : (this.$featureParent?._features ?? {});
    const declared = this.options && own(this.options, "features");
    const implied = this.$impliedFeatures();
    return declared || implied ? { ...inherited, ...declared, ...implied } : inherited;
  }

  /** @internal One member of `_features`, without the cost of the rest. */
  $feature(name: string): unknown {
    const stated = this.$impliedFeatures()?.[name] ?? own(own(this.options, "features"), name);
    return stated ?? (this._edition ? editionDefaults(this._edition)[name] : this.$featureParent?.$feature(name));
  }

  /** @internal */
  get $featureParent(): ReflectionObject | null {
    return this.parent;
  }

  /** @internal The edition in force here. */
  get $edition(): string | undefined {
    return this._edition ?? this.$featureParent?.$edition;
  }

  /** @internal The features that proto2 and proto3 spell in other ways. */
  $impliedFeatures(_edition?: string): Features | undefined {
    return undefined;
  }

  /** @internal Discards the codecs that were built from this object and, if `inherited`, from those inside it. */
  $changed(_inherited?: boolean): void {}

  /** @internal Takes what every top-level definition's JSON descriptor may hold. */
  $adopt(json: { edition?: string; comment?: string | null }): this {
    demand(!isObject(json.edition), "edition must be a string");
    if (json.edition) this._edition = json.edition;
    if (json.comment) this.comment = json.comment;
    this._defaultEdition = "proto3";
    return this;
  }

  /** @internal */
  $commentToJSON(options: IToJSONOptions | undefined): string | null | undefined {
    return options?.keepComments ? this.comment : undefined;
  }

  /** The JSON descriptor. */
  toJSON(): Options {
    throw new Error();
  }

  /** Called once it has been added to `parent`. */
  onAdd(parent: ReflectionObject): void {
    if (this.parent && this.parent !== parent) this.parent.remove(this);
    this.parent = parent as Namespace;
    this.resolved = false;
    const root = parent.root;
    if (root instanceof classes.Root) root._handleAdd(this);
  }

  /** Called once it has been removed from `parent`. */
  onRemove(parent: ReflectionObject): void {
    const root = parent.root;
    if (root instanceof classes.Root) root._handleRemove(this);
    this.parent = null;
    this.resolved = false;
  }

  /** Finds the types that it refers to. */
  resolve(): ReflectionObject {
    this.resolved ||= this.root instanceof classes.Root;
    return this;
  }

  /** Checks the edition. Features themselves are worked out when they are read. */
  _resolveFeaturesRecursive(edition: string): ReflectionObject {
    this._resolveFeatures(this._edition ?? edition);
    return this;
  }

  /** Checks the edition. Features themselves are worked out when they are read. */
  _resolveFeatures(edition: string): void {
    editionDefaults(edition || this.$edition || fail("unknown-edition", `Unknown edition for ${this.fullName}`));
  }

  /** The features that proto2 and proto3 spell in other ways, such as `required` and `[packed = true]`. */
  _inferLegacyProtoFeatures(edition: string | undefined): object {
    return (edition && this.$impliedFeatures(edition)) || {};
  }

  getOption(name: string): Loose {
    return own(this.options, name);
  }

  /** Sets an option; with `ifNotSet`, only if it has no value yet. */
  setOption(name: string, value: Loose, ifNotSet?: boolean): ReflectionObject {
    if (name === "__proto__") return this;
    const options = (this.options ??= {});
    if (name.startsWith("features.")) setProperty(options, name, value, ifNotSet);
    else if (own(options, name) === value && value !== undefined) return this;
    else if (ifNotSet && own(options, name) !== undefined) return this;
    else options[name] = value;
    this.resolved = false;
    this.$changed(name.startsWith("features"));
    return this;
  }

  /** Appends to `parsedOptions`; with `propName`, sets that member of the option instead. */
  setParsedOption(name: string, value: Loose, propName?: string): ReflectionObject {
    if (name === "__proto__") return this;
    const earlier = propName && this.parsedOptions?.find((option) => hasOwn(option, name));
    if (earlier) setProperty(earlier[name], propName, value);
    else {
      const option = { [name]: propName ? setProperty({}, propName, value) : value };
      // Most lists stay at one option, and `push` would reserve 17 slots.
      if (this.parsedOptions) this.parsedOptions.push(option);
      else this.parsedOptions = [option];
    }
    return this;
  }

  setOptions(options: Options, ifNotSet?: boolean): ReflectionObject {
    for (const name of Object.keys(options ?? {})) this.setOption(name, options[name], ifNotSet);
    return this;
  }

  /** The class name and the full name, such as `Type .pkg.Pet`. */
  toString(): string {
    return `${(this.constructor as typeof ReflectionObject).className} ${this.fullName}`.trimEnd();
  }

  /** The edition for the JSON descriptor, in which proto3 goes without saying. */
  _editionToJSON(): string | undefined {
    return this._edition && this._edition !== "proto3" ? this._edition : undefined;
  }
}
