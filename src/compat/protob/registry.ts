import { TagwireError } from "../../errors.js";
import type { Loose } from "../../reflect/tables.js";
import { Catalog, type RegisteredType } from "./catalog.js";
import type { Enum } from "./enum.js";
import type { MessageClass } from "./message.js";
import type { ServiceClass } from "./service.js";

/** The types below a name. It is a view: what is registered later shows up in it. */
export class Scope {
  declare l: this["lookup"];
  declare s: this["scope"];
  private readonly registry: Registry;

  constructor(
    readonly name: string,
    registry?: Registry,
  ) {
    this.registry = registry ?? (this as unknown as Registry);
  }

  /** A message class, an `Enum`, a service class or undefined. `name` is relative to the scope. */
  lookup<Type extends RegisteredType | undefined = Loose>(name: string): Type {
    const { aliases, catalog } = this.registry;
    const fullName = this.prefix + name;
    return (catalog.types.get(fullName) ?? catalog.types.get(aliases.get(fullName) as string)) as Type;
  }

  has(name: string): boolean {
    return this.registry.catalog.types.has(this.prefix + name);
  }

  scope(name: string): Scope {
    return new Scope(this.prefix + name, this.registry);
  }

  /** Names relative to the scope, in the order of registration. */
  keys(): string[] {
    return this.fullKeys().map((name) => name.slice(this.prefix.length));
  }

  fullKeys(): string[] {
    return namesOf(this.types());
  }

  messages(): MessageClass[] {
    return this.types().filter((type): type is MessageClass => type.isMessage());
  }

  enums(): Enum[] {
    return this.types().filter((type): type is Enum => type.isEnum());
  }

  services(): ServiceClass[] {
    return this.types().filter((type): type is ServiceClass => type.isService());
  }

  messageNames(): string[] {
    return namesOf(this.messages());
  }

  enumNames(): string[] {
    return namesOf(this.enums());
  }

  serviceNames(): string[] {
    return namesOf(this.services());
  }

  private get prefix(): string {
    return this.name ? `${this.name}.` : "";
  }

  private types(): RegisteredType[] {
    return [...this.registry.catalog.types.values()].filter(({ fullName }) => fullName.startsWith(this.prefix));
  }
}

Scope.prototype.l = Scope.prototype.lookup;
Scope.prototype.s = Scope.prototype.scope;

const namesOf = (types: RegisteredType[]): string[] => types.map(({ fullName }) => fullName);

export class Registry extends Scope {
  /** @internal */
  readonly aliases = new Map<string, string>();
  private current: Catalog | undefined;

  constructor() {
    super("");
  }

  /** @internal */
  get catalog(): Catalog {
    return (this.current ??= new Catalog());
  }

  /**
   * Adds the files of a bundle, in any order. Types that are registered again keep their classes.
   * Throws the string `Dependency not found: <file>` for a missing import.
   */
  register(bundle: readonly object[]): void {
    if (!Array.isArray(bundle)) throw new TagwireError("invalid-bundle", "a bundle must be an array of files");
    this.catalog.register(bundle);
  }

  /** Makes `lookup(short)` find `fullName`. */
  alias(short: string, fullName: string): void {
    if (this.aliases.has(short)) throw new TagwireError("duplicate-name", `Alias already exists ${short}`);
    this.aliases.set(short, fullName);
  }

  /** Forgets all but the descriptor and plugin types. */
  reset(): void {
    this.current = undefined;
    this.aliases.clear();
  }
}
