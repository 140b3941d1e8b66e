import { TagwireError } from "../../errors.js";
import { setOwn } from "../../plan/fields.js";
import { own } from "../../reflect/tables.js";
import type { Builder } from "./builder.js";
import type { Options } from "./json.js";

/** Something that `build` returns. Its members depend on the schema. */
// biome-ignore lint/suspicious/noExplicitAny: programs written for version 5 reach into these freely
export type Built = any;

/** Defines a property that enumeration skips, such as `$options`. */
export function withHidden<Target extends object>(target: Target, key: string, value: unknown): Target {
  return Object.defineProperty(target, key, { value, configurable: true });
}

/** `Reflect.T`: any named part of a schema. */
export class Reflected {
  className = "T";

  constructor(
    readonly builder: Builder,
    readonly parent: Namespace | null,
    public name: string,
  ) {}

  /** The full name, with a leading dot. */
  fqn(): string {
    return this.parent ? `${this.parent.fqn()}.${this.name}` : this.name;
  }

  toString(includeClass = false): string {
    return includeClass ? `${this.className} ${this.fqn()}` : this.fqn();
  }
}

type Numbered = Reflected & { id?: number };

/** A package, and the base of everything that has children. */
export class Namespace extends Reflected {
  override className = "Namespace";
  readonly children: Reflected[] = [];
  private readonly byName = new Map<string, Reflected>();

  constructor(
    builder: Builder,
    parent: Namespace | null,
    name: string,
    public options: Options = {},
    readonly syntax = "proto2",
  ) {
    super(builder, parent, name);
  }

  getChildren<Child extends Reflected = Reflected>(type?: abstract new (...args: never[]) => Child): Child[] {
    return this.children.filter((child): child is Child => !type || child instanceof type);
  }

  /** By name, or a field or enum value by its number. */
  getChild(nameOrId: string | number): Built {
    if (typeof nameOrId !== "number") return this.byName.get(nameOrId) ?? null;
    return this.children.find((child: Numbered) => child.id === nameOrId) ?? null;
  }

  addChild(child: Reflected): void {
    if (this.byName.has(child.name)) {
      throw new TagwireError("duplicate-name", `Duplicate name in namespace ${this.toString(true)}: ${child.name}`);
    }
    this.children.push(child);
    this.byName.set(child.name, child);
  }

  /** @internal */
  removeChild(child: Reflected): void {
    this.children.splice(this.children.lastIndexOf(child), 1);
    this.byName.delete(child.name);
  }

  /** @internal */
  renameChild(child: Reflected, name: string): void {
    this.byName.delete(child.name);
    child.name = name;
    this.byName.set(name, child);
  }

  /** Finds a dotted name from here, then from each enclosing scope. A leading dot starts at the root. */
  resolve(path: string | readonly string[], excludeNonNamespace = false): Built {
    const names = typeof path === "string" ? path.split(".") : path;
    const absolute = names[0] === "";
    for (let scope: Namespace | null = absolute ? this.builder.ns : this; scope; scope = scope.parent) {
      let found: Reflected | null = scope;
      for (const name of names.slice(absolute ? 1 : 0))
        found = found instanceof Namespace ? found.getChild(name) : null;
      if (found && (!excludeNonNamespace || found instanceof Namespace)) return found;
    }
    return null;
  }

  /** One option, or null; without a name, all of them. */
  getOption(name?: string): Built {
    return name === undefined ? this.options : (own(this.options, name) ?? null);
  }

  buildOpt(): Options {
    return { ...this.options };
  }

  build(): Built {
    return this.buildInto({});
  }

  /** Gives `target` the nested packages and types, and `$options`. */
  protected buildInto<Target extends object>(target: Target): Target {
    for (const child of this.getChildren(Namespace)) {
      // Not by assignment, which a class refuses for `name` and `length`.
      const member = { value: child.build(), writable: true, enumerable: true, configurable: true };
      if (!Reflect.defineProperty(target, child.name, member)) {
        throw new TagwireError("invalid-name", `${child} cannot be a member of a class`);
      }
    }
    return withHidden(target, "$options", this.buildOpt());
  }
}

export class EnumValue extends Reflected {
  override className = "Enum.Value";

  constructor(
    parent: EnumType,
    name: string,
    readonly id: number,
  ) {
    super(parent.builder, parent, name);
  }
}

/** The class of built enums, which map names to numbers. */
export class BuiltEnum {}

export class EnumType extends Namespace {
  static readonly Value = EnumValue;
  override className = "Enum";
  /** What `build` made. */
  object: Record<string, number> | null = null;
  /** @internal Whether undeclared numbers are refused. */
  closed = true;

  private readonly byId = new Map<number, EnumValue>();

  /** The first name of `value` in a built enum, or null. */
  static getName(built: Record<string, number>, value: number): string | null {
    return Object.keys(built).find((name) => built[name] === value) ?? null;
  }

  override getChild(nameOrId: string | number): Built {
    return typeof nameOrId === "number" ? (this.byId.get(nameOrId) ?? null) : super.getChild(nameOrId);
  }

  override addChild(child: Reflected): void {
    super.addChild(child);
    if (child instanceof EnumValue && !this.byId.has(child.id)) this.byId.set(child.id, child);
  }

  override build(rebuild = false): Record<string, number> {
    if (this.object && !rebuild) return this.object;
    const built = this.buildInto(new BuiltEnum());
    for (const { name, id } of this.getChildren(EnumValue)) setOwn(built, name, id);
    return (this.object = built as Record<string, number>);
  }
}
