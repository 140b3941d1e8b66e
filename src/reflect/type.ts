import { fromBinary, toBinary } from "../codec/binary.js";
import { interpretConstructor } from "../codec/message-class.js";
import { encodeDelimitedTo } from "../codec/streaming.js";
import type { Constructor } from "../minimal/types.js";
import { isString, setOwn } from "../plan/fields.js";
import { withoutLeadingDot } from "../plan/names.js";
import type { MessagePlan } from "../plan/plan.js";
import type { BinaryInput } from "../plan/types.js";
import { Reader } from "../wire/reader.js";
import { settings } from "../wire/settings.js";
import { Writer } from "../wire/writer.js";
import { bindWrapper, CALL_NAMES, type CallName, type Calls, callsOf, overridesOf } from "./calls.js";
import { classes } from "./classes.js";
import { type Codegen, finished } from "./codegen.js";
import { decorateType, type TypeDecorator } from "./decorate.js";
import { checkDepth, checkJSON, fail } from "./errors.js";
import { Field } from "./field.js";
import type { IMapField, IToJSONOptions, IType, Reserved, Visibility } from "./json.js";
import { forgetLookups } from "./lookup.js";
import { MapField } from "./map-field.js";
import type { Message, ReflectedMessage } from "./message.js";
import { adoptClass } from "./message-class.js";
import { Namespace } from "./namespace.js";
import type { ReflectionObject } from "./object.js";
import { OneOf } from "./oneof.js";
import { ReflectedPlan } from "./plan.js";
import { discardPlans, type PlanOwner } from "./plan-cache.js";
import { checkReserved, extensionsFromJSON, isReservedId, isReservedName, reservedFromJSON } from "./reserved.js";
import { compact, defineHidden, type Loose, nameTable, nonEmpty, type Options, own, removeValue } from "./tables.js";

export interface Type extends Calls {}

/** A message type. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the accessors for `Calls` are defined below the class
export class Type extends Namespace {
  /** @internal */
  static override className = "Type";

  /** By name. An extension is listed under its full name. */
  fields: { [k: string]: Field } = nameTable();
  /** Undefined until one is added. */
  oneofs: { [k: string]: OneOf } = undefined as Loose;
  /** Ranges of numbers, both ends included. */
  extensions: number[][] = undefined as Loose;
  reserved: Reserved = undefined as Loose;
  /** Whether it was declared as a proto2 group. */
  group?: boolean = undefined;
  visibility?: Visibility = undefined;
  /** @internal */
  _fieldsById: { [k: number]: Field } | null = null;
  /** @internal */
  _fieldsArray: Field[] | null = null;
  /** @internal */
  _oneofsArray: OneOf[] | null = null;
  /** @internal */
  _ctor: Loose = null;
  /** @internal Undefined while `_ctor` is not a generated class; otherwise whether the fields have changed since. */
  $staleClass: boolean | undefined = undefined;
  /** @internal */
  $cachedPlan: MessagePlan | undefined = undefined;
  /** @internal */
  $users: Set<PlanOwner> | undefined = undefined;
  /** @internal What `encode` and its like read as, once one has been read. */
  $calls: Calls | undefined = undefined;
  /** @internal Which of them the user has assigned. */
  $replaced: Set<CallName> | undefined = undefined;
  /** @internal */
  $wrapped: Partial<Calls> | undefined = undefined;

  /** Anything but letters, digits and underscores is dropped from the name. */
  constructor(name: string, options?: Options) {
    super(isString(name) ? name.replace(/\W/g, "") : name, options);
  }

  static override fromJSON(name: string, json: IType, depth = 0): Type {
    checkDepth(depth, settings.nestingLimit);
    const type = new Type(name, json.options);
    type.extensions = extensionsFromJSON(json);
    type.reserved = reservedFromJSON(json);
    type.group = json.group || undefined;
    type.visibility = json.visibility;
    for (const key of Object.keys(checkJSON(json.fields, `${name}.fields`))) {
      const field = checkJSON(json.fields[key], key) as IMapField;
      type.add(fieldFromJSON(name, key, field));
    }
    for (const [key, oneof] of Object.entries(json.oneofs ?? {})) type.add(OneOf.fromJSON(key, checkJSON(oneof, key)));
    type.addJSON(json.nested, depth);
    return type.$adopt(json);
  }

  /** A generator that finishes to a new function that initialises messages as the type's own class does. */
  static generateConstructor(mtype: Type): Codegen {
    return finished(interpretConstructor(mtype.$plan));
  }

  /** Decorates a class as a message type, named as the class is unless `typeName` is given. */
  static d<T extends Message<T>>(typeName?: string): TypeDecorator<T> {
    return (target) => void decorateType(target, typeName);
  }

  get fieldsById(): { [k: number]: Field } {
    if (this._fieldsById) return this._fieldsById;
    const byId = {};
    for (const field of Object.values(this.fields)) {
      this.$checkId(byId, field);
      setOwn(byId, `${field.id}`, field);
    }
    return (this._fieldsById = byId);
  }

  get fieldsArray(): Field[] {
    return (this._fieldsArray ??= Object.values(this.fields));
  }

  get oneofsArray(): OneOf[] {
    return (this._oneofsArray ??= this.oneofs ? Object.values(this.oneofs) : []);
  }

  /** The class of its messages. One that is assigned is made to extend `Message`, if it does not already. */
  get ctor(): Constructor<object> {
    return this.$plan.ctor as Constructor<object>;
  }

  set ctor(ctor: Constructor<object>) {
    adoptClass(this, ctor);
    this.$staleClass = undefined;
    this.$changed();
    if (this.fieldsArray.length) void this.ctor;
  }

  /** For tagwire's own formats; its shape is not public. */
  get $plan(): MessagePlan {
    return this.$cachedPlan ?? this.$makePlan();
  }

  override toJSON(toJSONOptions?: IToJSONOptions): IType {
    const { options, nested } = super.toJSON(toJSONOptions);
    const declared = this.fieldsArray.filter((field) => !field.declaringField);
    return compact({
      edition: this._editionToJSON(),
      options: options || undefined,
      oneofs: Namespace.arrayToJSON(this.oneofsArray, toJSONOptions),
      fields: Namespace.arrayToJSON(declared, toJSONOptions) ?? {},
      extensions: nonEmpty(this.extensions),
      reserved: nonEmpty(this.reserved),
      group: this.group || undefined,
      visibility: this.visibility,
      nested,
      comment: this.$commentToJSON(toJSONOptions),
    });
  }

  override resolveAll(): Namespace {
    super.resolveAll();
    for (const oneof of this.oneofsArray) oneof.resolve();
    for (const field of this.fieldsArray) field.resolve();
    if (this._ctor) void this.ctor;
    return this;
  }

  override get(name: string): ReflectionObject | null {
    return own(this.fields, name) ?? own(this.oneofs, name) ?? super.get(name);
  }

  /** Adds a field, a oneof or a nested definition. Throws if its name or number is taken or reserved. */
  override add(object: ReflectionObject): Type {
    const { name } = object;
    if (this.get(name)) fail("duplicate-name", `duplicate name '${name}' in ${this}`);
    const isField = object instanceof Field && object.extend === undefined;
    if (!isField && !(object instanceof OneOf)) return super.add(object) as Type;
    // Messages keep `$type` and `$unknowns` beside their fields.
    if (name[0] === "$") fail("reserved", `name '${name}' is reserved in ${this}`);
    if (isField) {
      this.$checkId(this.fieldsById, object);
      if (this.reserved) checkReserved(this, object.id, name);
      object.parent?.remove(object);
      setOwn(this.fields, name, object);
      this.fieldsById[object.id] = object;
      object.message = this;
    } else setOwn((this.oneofs ??= nameTable()), name, object);
    object.onAdd(this);
    this.$membersChanged();
    return this;
  }

  override remove(object: ReflectionObject): Type {
    const isField = object instanceof Field && object.extend === undefined;
    if (!isField && !(object instanceof OneOf)) return super.remove(object) as Type;
    if (!removeValue(isField ? this.fields : this.oneofs, object, object.name)) {
      fail("not-a-member", `${object} is not a member of ${this}`);
    }
    if (isField) delete this._fieldsById?.[object.id];
    delete this._ctor?.prototype[object.name];
    object.onRemove(this);
    this.$membersChanged();
    return this;
  }

  isReservedId(id: number): boolean {
    return isReservedId(this.reserved, id);
  }

  isReservedName(name: string): boolean {
    return isReservedName(this.reserved, name);
  }

  /** A new message with these fields, which are not converted or verified. */
  create(properties?: Options): ReflectedMessage {
    return new this.$plan.ctor(properties) as ReflectedMessage;
  }

  /**
   * Resolves the fields and has the codecs built anew. Call it after assigning to a field's properties or to
   * `wrappers`; the methods of the tree do not need it.
   */
  setup(): Type {
    for (const field of this.fieldsArray) field.resolved = false;
    this._fieldsById = null;
    this.$membersChanged();
    void this.ctor;
    return this;
  }

  /** Like `encode`, with the length in front. */
  encodeDelimited(message: Message | Options, writer?: Writer): Writer {
    if (this.$replaced) return (writer || Writer.create()).bytes(this.encode(message).finish());
    return encodeDelimitedTo(this.$plan, message, writer);
  }

  /** Like `decode`, for a message with its length in front. */
  decodeDelimited(input: Reader | BinaryInput): ReflectedMessage {
    const reader = input instanceof Reader ? input : Reader.create(input);
    return this.decode(reader, reader.size());
  }

  toBinary(message: Message | Options): Uint8Array {
    return toBinary(this.$plan, message);
  }

  fromBinary(bytes: BinaryInput): ReflectedMessage {
    return fromBinary(this.$plan, bytes) as ReflectedMessage;
  }

  /** The URL that names this type in a `google.protobuf.Any`. */
  getTypeUrl(prefix = "type.googleapis.com"): string {
    return `${prefix}/${withoutLeadingDot(this.fullName)}`;
  }

  /** @internal */
  override $changed(inherited?: boolean): void {
    discardPlans(this);
    if (inherited) for (const member of this.nestedArray) member.$changed(true);
  }

  /** @internal */
  private $checkId(byId: { [k: number]: Field }, { id }: Field): void {
    if (own(byId, id)) fail("duplicate-number", `duplicate id ${id} in ${this}`);
  }

  /** @internal */
  private $membersChanged(): void {
    this._fieldsArray = this._oneofsArray = null;
    forgetLookups();
    if (this.$staleClass === false) this.$staleClass = true;
    discardPlans(this);
  }

  /** @internal */
  private $makePlan(): MessagePlan {
    this.$wrapped = bindWrapper(this);
    return (this.$cachedPlan = new ReflectedPlan(this, overridesOf(this)));
  }
}

// Accessors rather than methods, so that the codecs of containing types learn of an assignment. What they give is
// bound to the type, because programs pass these functions around, as protobuf.js allows.
for (const name of CALL_NAMES) {
  function unbound(this: Type, ...args: unknown[]) {
    return (callsOf(this) as Loose)[name](...args);
  }
  Object.defineProperty(Type.prototype, name, {
    get(this: Type) {
      return this.$calls ? this.$calls[name] : this.fields ? (this.$calls = callsOf(this))[name] : unbound;
    },
    set(this: Type, value: unknown) {
      // On a prototype, an assignment defines an ordinary method.
      if (!this.fields) return defineHidden(this, name, value);
      this.$calls = { ...(this.$calls ?? callsOf(this)), [name]: value };
      this.$replaced = new Set(this.$replaced).add(name);
      discardPlans(this);
    },
    configurable: true,
  });
}

function fieldFromJSON(typeName: string, name: string, json: IMapField): Field {
  try {
    return json.keyType === undefined ? Field.fromJSON(name, json) : MapField.fromJSON(name, json);
  } catch (error) {
    // The constructors' messages, which are protobuf.js's, do not say which field they mean.
    (error as Error).message += ` (${typeName}.${name})`;
    throw error;
  }
}

classes.Type = Type;
