import type { Constructor } from "../minimal/types.js";
import { EMPTY_LIST, EMPTY_MAP, isObject, isString } from "../plan/fields.js";
import { jsonNameOf, uncapitalised } from "../plan/names.js";
import type { ExtensionPlan } from "../plan/plan.js";
import { classes } from "./classes.js";
import { decoratedTypeName, type FieldDecorator, memberDecorator } from "./decorate.js";
import { typeDefaultOf } from "./defaults.js";
import type { Enum } from "./enum.js";
import { demand, fail } from "./errors.js";
import type { Features } from "./features.js";
import type { IExtensionField, IField, IToJSONOptions } from "./json.js";
import { findTypeOrEnum } from "./lookup.js";
import type { Message } from "./message.js";
import { ReflectionObject } from "./object.js";
import type { OneOf } from "./oneof.js";
import { extensionPlan } from "./plan.js";
import { compact, isEmpty, type Loose, type Options } from "./tables.js";
import type { Type } from "./type.js";
import { types } from "./types.js";

type FieldRule = "optional" | "required" | "repeated";

/** What fields and map fields have in common. At run time it is `Field` itself. */
export interface FieldBase extends Field {}

export class Field extends ReflectionObject {
  /** @internal */
  static override className = "Field";

  /** `"required"` or `"repeated"`; undefined for an optional field. */
  rule?: string;
  /** A scalar type, or the name of a message or enum as it was written. */
  type: string;
  id: number;
  /** For an extension, the name of the extended message. */
  extend?: string;
  repeated: boolean;
  map = false;
  message: Type | null = null;
  partOf: OneOf | null = null;
  /** The default of one value of the field's type. */
  typeDefault: Loose = null;
  /** What the field reads as when it is not set. */
  defaultValue: Loose = null;
  long: boolean;
  bytes: boolean;
  resolvedType: Type | Enum | null = null;
  /** For an extension, the field that stands for it in the extended message. */
  extensionField: Field | null = null;
  /** For a field that stands for an extension, its declaration. */
  declaringField: Field | null = null;
  /** The name in the .proto file. Always set once resolved. */
  protoName: string = undefined as Loose;
  /** The key in ProtoJSON. Always set once resolved. */
  jsonName: string = undefined as Loose;
  /** @internal The declared default, where `options.default` cannot hold it exactly. */
  $default: unknown;

  /** The options may stand in for `rule` or for `extend`. */
  constructor(
    name: string,
    id: number,
    type: string,
    rule?: string | Options,
    extend?: string | Options,
    options?: Options,
    comment?: string,
  ) {
    if (isObject(rule)) [options, comment, rule, extend] = [rule, extend as string, undefined, undefined];
    else if (isObject(extend)) [options, comment, extend] = [extend, options as Loose, undefined];
    super(name, options);
    demand(Number.isInteger(id) && id >= 0, "id must be a non-negative integer");
    demand(isString(type), "type must be a string");
    const label = rule === undefined ? "optional" : `${rule}`.toLowerCase();
    demand(label === "optional" || label === "repeated" || label === "required", "rule must be a string rule");
    demand(extend === undefined || isString(extend), "extend must be a string");
    this.comment = comment as string;
    this.rule = label === "optional" ? undefined : label;
    this.type = type;
    this.id = id;
    this.extend = extend || undefined;
    this.repeated = label === "repeated";
    this.long = type in types.long;
    this.bytes = type === "bytes";
  }

  static fromJSON(name: string, json: IField): Field {
    const { id, type, rule, extend, options, comment } = json as IExtensionField;
    return new Field(name, id, type, rule, extend, options, comment as string).$adopt(json);
  }

  /** Decorates a property as a field. Its type is a scalar's name, a decorated class or a TypeScript enum. */
  static d<T extends Message<T>>(fieldId: number, fieldType: Constructor<T> | string, rule?: FieldRule): FieldDecorator;
  static d<T>(fieldId: number, fieldType: string | object, rule?: FieldRule, defaultValue?: T): FieldDecorator;
  static d(fieldId: number, fieldType: string | object, rule?: FieldRule, defaultValue?: unknown): FieldDecorator {
    const type = decoratedTypeName(fieldType);
    return memberDecorator((name) => new Field(name, fieldId, type, rule, { default: defaultValue }));
  }

  get required(): boolean {
    return this.$feature("field_presence") === "LEGACY_REQUIRED";
  }

  get optional(): boolean {
    return !this.required;
  }

  /** Whether a message in it is written as a group. */
  get delimited(): boolean {
    return this.resolvedType instanceof classes.Type && this.$feature("message_encoding") === "DELIMITED";
  }

  /** Whether it would be packed, were it a list of a packable type. */
  get packed(): boolean {
    return this.$feature("repeated_field_encoding") === "PACKED";
  }

  /** Whether a zero value is told apart from none. As in protobuf.js, a message type alone does not count. */
  get hasPresence(): boolean {
    if (this.repeated || this.map) return false;
    return !!(this.partOf || this.declaringField || this.extend) || this.$feature("field_presence") !== "IMPLICIT";
  }

  /** For tagwire's own formats; its shape is not public. Throws unless the field is an extension. */
  get $extension(): ExtensionPlan {
    return extensionPlan(this);
  }

  override toJSON(toJSONOptions?: IToJSONOptions): IField {
    const { name, protoName = name, jsonName = this.options?.json_name } = this;
    return compact({
      edition: this._editionToJSON(),
      keyType: (this as Loose).keyType,
      rule: this.rule,
      type: this.type,
      id: this.id,
      extend: this.extend,
      protoName: protoName === name ? undefined : protoName,
      jsonName: jsonName === jsonNameOf(protoName) ? undefined : jsonName,
      options: this.options,
      comment: this.$commentToJSON(toJSONOptions),
    });
  }

  override setOption(name: string, value: Loose, ifNotSet?: boolean): ReflectionObject {
    super.setOption(name, value, ifNotSet);
    if (name === "json_name") this.jsonName = this.getOption(name);
    return this;
  }

  /** Finds its type and works out its default. Throws if the type does not exist. */
  override resolve(): Field {
    if (this.resolved) return this;
    if (!(this.type in types.basic)) {
      const scope = (this.declaringField ?? this).parent;
      this.resolvedType =
        findTypeOrEnum(scope, this.type) ?? fail("not-found", `no such Type or Enum '${this.type}' in ${scope}`);
    }
    this.protoName ??= this.name;
    this.jsonName ??= this.getOption("json_name") ?? jsonNameOf(this.protoName);
    this.typeDefault = typeDefaultOf(this);
    this.defaultValue = this.map ? EMPTY_MAP : this.repeated ? EMPTY_LIST : this.typeDefault;
    if (this.options) {
      if (this.resolvedType instanceof classes.Type && "packed" in this.options) delete this.options.packed;
      if (isEmpty(this.options)) this.options = undefined;
    }
    return super.resolve() as Field;
  }

  /** @internal */
  override $adopt(json: IField): this {
    this.protoName = json.protoName as string;
    this.jsonName = json.jsonName ?? this.getOption("json_name");
    demand(isString(this.protoName ?? "") && isString(this.jsonName ?? ""), "names must be strings");
    return super.$adopt(json);
  }

  /** @internal */
  override get $featureParent(): ReflectionObject | null {
    return this.declaringField ?? (this.partOf?.parent ? this.partOf : this.parent);
  }

  /** @internal */
  override $impliedFeatures(edition = this.$edition): Features | undefined {
    if (edition !== "proto2" && edition !== "proto3") return undefined;
    const packed = this.getOption("packed");
    let features: Options | undefined;
    if (this.rule === "required") features = { field_presence: "LEGACY_REQUIRED" };
    if (declaresGroup(this)) features = { ...features, message_encoding: "DELIMITED" };
    if (packed === !!packed) features = { ...features, repeated_field_encoding: packed ? "PACKED" : "EXPANDED" };
    return features;
  }

  /** @internal */
  override $changed(): void {
    this.resolved = false;
    this.message?.$changed();
    this.extensionField?.$changed();
  }
}

/** A group is a field and a type side by side. Another field of that type is an ordinary message field. */
function declaresGroup(field: Field): boolean {
  const scope = field.parent;
  if (!scope?.nested || field.map || field.type in types.basic) return false;
  const group = scope.get(field.type.slice(field.type.lastIndexOf(".") + 1)) as Type | null;
  if (!group?.group || (field.resolvedType ?? group) !== group) return false;
  const { name } = group;
  const declaration = scope.get(uncapitalised(name)) ?? scope.get(name.toLowerCase());
  return declaration === field || !(declaration instanceof Field);
}
