/** The read-only facts that a format needs about a message. Syntax and edition features are already settled. */

export type LongType = "int64" | "uint64" | "sint64" | "fixed64" | "sfixed64";
export type MapKeyType = "int32" | "uint32" | "sint32" | "fixed32" | "sfixed32" | LongType | "bool" | "string";
export type ScalarType = MapKeyType | "double" | "float" | "bytes";
export type ValueType = ScalarType | "enum" | "message";

/** What a 64-bit integer decodes to. */
export type LongForm = (typeof LONG_FORMS)[number];
export const LONG_FORMS = ["bigint", "long", "string", "number"] as const;

/** A message as formats see it: an instance or a plain object. */
export type Fields = Record<string, unknown>;

export interface MessageConstructor {
  new (init?: object): Fields;
  prototype: object;
}

export interface EnumValuePlan {
  readonly name: string;
  readonly number: number;
  /** The value's spelling in ProtoJSON, where the schema overrides it. */
  readonly jsonName?: string;
}

export interface EnumPlan {
  /** Without a leading dot. */
  readonly fullName: string;
  /** A closed enum treats an undeclared number as an unknown field. */
  readonly closed: boolean;
  /** In declaration order, aliases included. */
  readonly values: readonly EnumValuePlan[];
}

export interface OneofPlan {
  /** The prototype accessor that names the member that is set. */
  readonly property: string;
  /** Whether it exists only to hold a proto3 `optional` field. */
  readonly synthetic?: boolean;
  /** In declaration order. */
  readonly fields: readonly FieldPlan[];
}

export interface FieldPlan {
  readonly number: number;
  /** As in the .proto file; a group's is in lower case. For an extension, its full name without a leading dot. */
  readonly name: string;
  /** The key on a message. An extension's starts with a dot. */
  readonly property: string;
  /** The key in ProtoJSON. For an extension, its full name in square brackets. */
  readonly jsonName: string;
  readonly shape: "singular" | "list" | "map";
  /** The type of the value, of each list element, or of each map value. */
  readonly type: ValueType;
  /** Set for maps. */
  readonly keyType: MapKeyType | undefined;
  /** Set when `type` is `"message"`. */
  readonly message: MessagePlan | undefined;
  /** Set when `type` is `"enum"`. */
  readonly enum: EnumPlan | undefined;
  /** Lists and maps are implicit. Singular messages, oneof members and singular extensions never are. */
  readonly presence: "implicit" | "explicit" | "required";
  readonly oneof: OneofPlan | undefined;
  /** Whether a list is written packed. Both forms are always read. */
  readonly packed: boolean;
  /** Whether a message is written as a group. */
  readonly delimited: boolean;
  /** Whether invalid UTF-8 in a string value or map key is an error, rather than read as U+FFFD. */
  readonly validateUtf8: boolean;
  readonly extension: boolean;
  readonly longs: LongForm;
  /**
   * What an unset singular field reads as, from the prototype: the declared default or the zero value, in decoded
   * form; `null` for messages and proto3 `optional` fields. Unused for lists and maps.
   */
  readonly defaultValue: unknown;
}

/**
 * A plan never changes. When its schema does, the owner makes a new one, so formats cache what they derive from it in a
 * `WeakMap` (see `perPlan`). Members may be computed on first use: reaching a plan through a field costs nothing.
 */
export interface MessagePlan {
  /** Without a leading dot. */
  readonly fullName: string;
  /** In order of field number, with the extensions that the schema knows. Others stay among the unknown fields. */
  readonly fields: readonly FieldPlan[];
  /** The same fields in the order of their declaration, where the owner knows it. */
  readonly declaredFields?: readonly FieldPlan[];
  readonly oneofs: readonly OneofPlan[];
  /** The class of decoded messages. It may be a user's own, so make messages with `messageFactory`. */
  readonly ctor: MessageConstructor;
  /** `message_set_wire_format`: extensions are written as message set items. */
  readonly messageSet: boolean;
  /** Field names that the text format skips. */
  readonly reservedNames: readonly string[];
  /**
   * True to behave as protoc does: a value that does not fit its field is an error, unknown fields are kept, and 64-bit
   * map keys are decimal. False to behave as protobuf.js does: values are coerced, unknown fields are dropped, and
   * 64-bit map keys are 8-character hashes.
   */
  readonly strict: boolean;
  /** What a user has put in place of the type's own functions. They apply where the type is nested in another. */
  readonly overrides?: Overrides;
  /** Belongs to `codec/`, whose calls are too short to pay for a `WeakMap`. */
  codec?: object;
}

export interface Overrides {
  encode?(message: object): { finish(): Uint8Array };
  decode?(bytes: Uint8Array): Fields;
  verify?(message: object, depth: number): string | null;
  fromObject?(object: object, depth: number): Fields;
  toObject?(message: object, options: object | undefined, depth: number): Fields;
}

export interface ExtensionPlan {
  /** The full name of the extended message, without a leading dot. */
  readonly extendee: string;
  readonly field: FieldPlan;
}

/** Caches what `derive` computes for each plan. */
export function perPlan<Plan extends object, Derived>(derive: (plan: Plan) => Derived): (plan: Plan) => Derived {
  const cache = new WeakMap<Plan, Derived>();
  return (plan) => {
    let derived = cache.get(plan);
    if (derived === undefined) cache.set(plan, (derived = derive(plan)));
    return derived;
  };
}
