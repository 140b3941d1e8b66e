import { isString } from "../plan/fields.js";
import type { MapKeyType } from "../plan/plan.js";
import { decoratedTypeName, type FieldDecorator, memberDecorator } from "./decorate.js";
import { demand, fail } from "./errors.js";
import { Field } from "./field.js";
import type { IMapField, IToJSONOptions } from "./json.js";
import type { ReflectionObject } from "./object.js";
import type { Loose, Options } from "./tables.js";
import { types } from "./types.js";

export class MapField extends Field {
  /** @internal */
  static override className = "MapField";

  keyType: string;
  /** Always null: keys are scalars. */
  resolvedKeyType: ReflectionObject | null = null;

  declare toJSON: (toJSONOptions?: IToJSONOptions) => IMapField;

  constructor(name: string, id: number, keyType: string, type: string, options?: Options, comment?: string) {
    super(name, id, type, undefined, undefined, options, comment);
    demand(isString(keyType), "keyType must be a string");
    this.keyType = keyType;
    this.map = true;
  }

  static override fromJSON(name: string, json: IMapField): MapField {
    return new MapField(name, json.id, json.keyType, json.type, json.options, json.comment as string).$adopt(json);
  }

  /** Decorates a property as a map. Its value type is a scalar's name, a decorated class or a TypeScript enum. */
  static override d<_T>(fieldId: number, fieldKeyType: MapKeyType, fieldValueType: string | object): FieldDecorator;
  /** @deprecated Only here because a subclass must accept what `Field.d` does. */
  static override d(fieldId: number, ...rest: never[]): FieldDecorator;
  static override d(fieldId: number, fieldKeyType: Loose, fieldValueType: Loose): FieldDecorator {
    const type = decoratedTypeName(fieldValueType);
    return memberDecorator((name) => new MapField(name, fieldId, fieldKeyType, type));
  }

  override resolve(): Field {
    if (!(this.keyType in types.mapKey)) fail("invalid-key-type", `invalid key type: ${this.keyType}`);
    return super.resolve();
  }
}
