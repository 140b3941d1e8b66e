import { isString, setOwn } from "../plan/fields.js";
import type { EnumPlan } from "../plan/plan.js";
import { demand, fail } from "./errors.js";
import type { Features } from "./features.js";
import type { IEnum, IToJSONOptions, Reserved, Visibility } from "./json.js";
import { ReflectionObject } from "./object.js";
import { discardPlans, type PlanOwner } from "./plan-cache.js";
import { checkReserved, isReservedId, isReservedName, reservedFromJSON } from "./reserved.js";
import { compact, type Loose, nameTable, nonEmpty, type Options, own } from "./tables.js";

export class Enum extends ReflectionObject {
  /** @internal */
  static override className = "Enum";

  /** The first name of each number. */
  valuesById: { [k: number]: string } = Object.create(null);
  /** Numbers by name. It inherits from `valuesById`, so it also reads as a TypeScript enum does. */
  values: { [k: string]: number } = nameTable(this.valuesById);
  comments: { [k: string]: string | null };
  valuesOptions?: { [k: string]: Options };
  reserved: Reserved = undefined as Loose;
  visibility?: Visibility = undefined;
  /** @internal The default of its fields. Kept, because finding it takes linear time. */
  $firstValue: number | undefined;
  /** @internal */
  $cachedPlan: EnumPlan | undefined;
  /** @internal */
  $users: Set<PlanOwner> | undefined;

  constructor(
    name: string,
    values?: { [k: string]: number },
    options?: Options,
    comment?: string,
    comments?: { [k: string]: string | null },
    valuesOptions?: { [k: string]: Options },
  ) {
    super(name, options);
    demand(!values || typeof values === "object", "values must be an object");
    this.comment = comment as string;
    this.comments = comments || nameTable();
    this.valuesOptions = valuesOptions;
    // A TypeScript enum also maps its numbers to names.
    for (const [key, id] of Object.entries(values ?? {})) {
      if (typeof id !== "number") continue;
      this.values[key] = id;
      this.valuesById[id] ??= key;
    }
  }

  static fromJSON(name: string, json: IEnum): Enum {
    const result = new Enum(name, json.values, json.options, json.comment as string, json.comments, json.valuesOptions);
    result.reserved = reservedFromJSON(json);
    result.visibility = json.visibility;
    return result.$adopt(json);
  }

  /** The edition features of each value. */
  get _valuesFeatures(): { [k: string]: Options } | undefined {
    const features = (name: string): Features => ({ ...this._features, ...own(this.valuesOptions, name)?.features });
    return Object.fromEntries(Object.keys(this.values).map((name) => [name, features(name)]));
  }

  override toJSON(toJSONOptions?: IToJSONOptions): IEnum {
    return compact({
      edition: this._editionToJSON(),
      options: this.options,
      valuesOptions: this.valuesOptions,
      values: this.values,
      reserved: nonEmpty(this.reserved),
      visibility: this.visibility,
      comment: this.$commentToJSON(toJSONOptions),
      comments: toJSONOptions?.keepComments ? this.comments : undefined,
    });
  }

  /** Adds a value. Throws if its name or number is reserved or taken; `allow_alias` lets numbers repeat. */
  add(name: string, id: number, comment?: string, options?: Options): Enum {
    demand(isString(name), "name must be a string");
    demand(Number.isInteger(id), "id must be an integer");
    if (this.values[name] !== undefined) fail("duplicate-name", `duplicate name '${name}' in ${this}`);
    checkReserved(this, id, name);
    if (this.valuesById[id] === undefined) this.valuesById[id] = name;
    else if (!this.getOption("allow_alias")) fail("duplicate-number", `duplicate id ${id} in ${this}`);
    this.values[name] = id;
    if (options) setOwn((this.valuesOptions ??= {}), name, options);
    setOwn(this.comments, name, comment || null);
    this.$changed();
    return this;
  }

  remove(name: string): Enum {
    demand(isString(name), "name must be a string");
    const id = own(this.values, name) ?? fail("not-found", `name '${name}' does not exist in ${this}`);
    delete this.values[name];
    delete this.comments[name];
    delete this.valuesOptions?.[name];
    const alias = Object.keys(this.values).find((other) => this.values[other] === id);
    if (alias) this.valuesById[id] = alias;
    else delete this.valuesById[id];
    this.$changed();
    return this;
  }

  isReservedId(id: number): boolean {
    return isReservedId(this.reserved, id);
  }

  isReservedName(name: string): boolean {
    return isReservedName(this.reserved, name);
  }

  /** @internal */
  override $changed(): void {
    this.$firstValue = undefined;
    discardPlans(this);
  }
}
