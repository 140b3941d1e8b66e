import { oneofGetter, oneofSetter } from "../codec/message-class.js";
import { isString } from "../plan/fields.js";
import { classes } from "./classes.js";
import { memberDecorator, type OneOfDecorator } from "./decorate.js";
import { demand, fail } from "./errors.js";
import { Field } from "./field.js";
import type { IOneOf, IToJSONOptions } from "./json.js";
import { ReflectionObject } from "./object.js";
import { compact, type Options } from "./tables.js";

export class OneOf extends ReflectionObject {
  /** @internal */
  static override className = "OneOf";

  /** The names of its fields. */
  oneof: string[];
  readonly fieldsArray: Field[] = [];
  /** @internal The name in the schema, where the oneof was compiled from one. */
  declare $protoName?: string;

  constructor(name: string, fieldNames?: string[] | Options, options?: Options, comment?: string) {
    const named = Array.isArray(fieldNames);
    super(name, named ? options : (fieldNames ?? options));
    this.oneof = named ? fieldNames : [];
    this.comment = comment as string;
  }

  static fromJSON(name: string, json: IOneOf): OneOf {
    demand(!Array.isArray(json.oneof) || json.oneof.every(isString), "oneof must list names");
    return new OneOf(name, json.oneof, json.options, json.comment as string);
  }

  /** Decorates the property that names which of these fields is set. */
  static d<_T extends string>(...fieldNames: string[]): OneOfDecorator {
    return (prototype, name) => {
      memberDecorator(() => new OneOf(name, fieldNames))(prototype, name);
      const accessors = { get: oneofGetter(fieldNames), set: oneofSetter(fieldNames) };
      Object.defineProperty(prototype, name, { ...accessors, configurable: true });
    };
  }

  /** Whether it only stands for a proto3 `optional` field. */
  get isProto3Optional(): boolean {
    return this.fieldsArray.length === 1 && this.fieldsArray[0].getOption("proto3_optional") === true;
  }

  override toJSON(toJSONOptions?: IToJSONOptions): IOneOf {
    return compact({ options: this.options, oneof: this.oneof, comment: this.$commentToJSON(toJSONOptions) });
  }

  /** Adds a field, to the oneof's message too. */
  add(field: Field): OneOf {
    demand(field instanceof Field, "field must be a Field");
    if (field.parent && field.parent !== this.parent) field.parent.remove(field);
    this.oneof.push(field.name);
    this.fieldsArray.push(field);
    field.partOf = this;
    if (!field.parent) this.parent?.add(field);
    this.$changed();
    return this;
  }

  /** Takes a field out of the oneof. It stays in the message. */
  remove(field: Field): OneOf {
    demand(field instanceof Field, "field must be a Field");
    const index = this.fieldsArray.indexOf(field);
    if (index < 0) fail("not-a-member", `${field} is not a member of ${this}`);
    this.fieldsArray.splice(index, 1);
    this.oneof = this.oneof.filter((name) => name !== field.name);
    field.partOf = null;
    this.$changed();
    return this;
  }

  override onAdd(parent: ReflectionObject): void {
    super.onAdd(parent);
    for (const name of this.oneof) {
      const field = this.parent?.get(name);
      if (!(field instanceof Field) || field.partOf) continue;
      field.partOf = this;
      this.fieldsArray.push(field);
    }
    for (const field of this.fieldsArray) if (!field.parent) this.parent?.add(field);
  }

  override onRemove(parent: ReflectionObject): void {
    for (const field of this.fieldsArray) field.parent?.remove(field);
    super.onRemove(parent);
  }

  /** @internal */
  override $changed(): void {
    if (this.parent instanceof classes.Type) this.parent.$changed();
  }
}
