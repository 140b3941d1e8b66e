import { own } from "../../reflect/tables.js";
import type { EnumDeclaration } from "./bundle.js";
import type { Message } from "./message.js";
import type { Origin } from "./origin.js";
import { defineFacts, defineKind, type Kinded, type TypeFacts } from "./type-facts.js";

export interface EnumValue extends Kinded {
  /** Present only if the value declares options. */
  readonly options?: Message;
}

// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: `defineKind` adds the members
export class EnumValue {
  constructor(
    /** Undefined for a number that the enum does not declare. */
    readonly name: string | undefined,
    readonly number: number,
  ) {}
}
defineKind(EnumValue.prototype, "enum");

export interface Enum extends TypeFacts {}

// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: `defineFacts` adds the members
export class Enum {
  /** The values by name. */
  v: Record<string, EnumValue> = {};
  /** Of several names for a number, the first. */
  valuesByNumber: Record<number, EnumValue> = {};

  /** @internal Values that are declared again stay the same objects. */
  declare(declaration: EnumDeclaration, origin: Origin): void {
    defineFacts(this, declaration, origin, () => origin.describe("EnumDescriptorProto", declaration.json));
    const entries = declaration.values.map(({ json, name, number, hasOptions }) => {
      const earlier = own(this.v, name);
      const value = earlier?.number === number ? earlier : new EnumValue(name, number);
      const get = () => origin.describe("EnumValueDescriptorProto", json).getf("options");
      if (hasOptions) Object.defineProperty(value, "options", { get, enumerable: true, configurable: true });
      else Reflect.deleteProperty(value, "options");
      return [name, value] as const;
    });
    this.v = Object.fromEntries(entries);
    this.valuesByNumber = Object.fromEntries(entries.reverse().map(([, value]) => [value.number, value]));
  }

  /** Tries the name as it is, then in upper case. */
  byName(name: string): EnumValue | undefined {
    return own(this.v, name) ?? own(this.v, `${name}`.toUpperCase());
  }

  byValue(number: number | string): EnumValue | undefined {
    return own(this.valuesByNumber, number);
  }

  /** By name, number or value. */
  fetch(key: string | number | EnumValue): EnumValue | undefined {
    if (typeof key !== "object" || key === null) return this.byValue(key) ?? this.byName(key as string);
    return key.name === undefined ? this.byValue(key.number) : this.byName(key.name);
  }

  isValidName(name: string): boolean {
    return this.byName(name) !== undefined;
  }

  isValidValue(number: number | string): boolean {
    return this.byValue(number) !== undefined;
  }

  names(): string[] {
    return Object.keys(this.v);
  }

  values(): number[] {
    return this.enumValues().map(({ number }) => number);
  }

  enumValues(): EnumValue[] {
    return Object.values(this.v);
  }

  options(): Message | undefined {
    return this.descriptor.getf("options");
  }
}
