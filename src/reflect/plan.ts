import { isPackable, isString } from "../plan/fields.js";
import { jsonNameOf, withoutLeadingDot } from "../plan/names.js";
import type {
  EnumPlan,
  ExtensionPlan,
  FieldPlan,
  MapKeyType,
  MessageConstructor,
  MessagePlan,
  OneofPlan,
  ValueType,
} from "../plan/plan.js";
import { longFormOf, PROTOBUF_JS_DEFAULTS } from "./defaults.js";
import { Enum } from "./enum.js";
import { fail } from "./errors.js";
import type { Field } from "./field.js";
import type { MapField } from "./map-field.js";
import { prepareClass } from "./message-class.js";
import type { ReflectionObject } from "./object.js";
import type { OneOf } from "./oneof.js";
import { own } from "./tables.js";
import type { Type } from "./type.js";

// The only place where the mutable tree is turned into what formats work from.

const nameOf = (object: ReflectionObject): string => withoutLeadingDot(object.fullName);

interface Members {
  fields: FieldPlan[];
  declaredFields: FieldPlan[];
  oneofs: OneofPlan[];
}

type OneofDraft = OneofPlan & { fields: FieldPlan[] };

/** Costs next to nothing until its fields are read, so types that are only referred to are never resolved. */
export class ReflectedPlan implements MessagePlan {
  readonly fullName: string;
  readonly messageSet: boolean;
  readonly reservedNames: readonly string[];
  readonly strict: boolean;
  private members: Members | undefined;
  private messageClass: MessageConstructor | undefined;

  constructor(
    private readonly type: Type,
    readonly overrides: MessagePlan["overrides"],
  ) {
    this.fullName = nameOf(type);
    this.messageSet = type.getOption("message_set_wire_format") === true;
    this.reservedNames = type.reserved?.filter(isString) ?? [];
    this.strict = (type.root.$defaults ?? PROTOBUF_JS_DEFAULTS).strict;
  }

  get fields(): readonly FieldPlan[] {
    return (this.members ?? this.plan()).fields;
  }

  get declaredFields(): readonly FieldPlan[] {
    return (this.members ?? this.plan()).declaredFields;
  }

  get oneofs(): readonly OneofPlan[] {
    return (this.members ?? this.plan()).oneofs;
  }

  get ctor(): MessageConstructor {
    return (this.messageClass ??= prepareClass(this.type, this));
  }

  private plan(): Members {
    this.members = planMembers(this.type);
    // A class that exists already needs the new defaults, even if no message is ever made through this plan.
    if (this.type._ctor) void this.ctor;
    return this.members;
  }
}

function planMembers(type: Type): Members {
  const oneofs = new Map<OneOf | null, OneofDraft>(
    type.oneofsArray.map((oneof) => [oneof, { property: oneof.name, synthetic: oneof.isProto3Optional, fields: [] }]),
  );
  const declaredFields = type.fieldsArray.map((field) => {
    const oneof = oneofs.get(field.partOf);
    const plan = planField(field, oneof);
    oneof?.fields.push(plan);
    if (field.resolvedType) (field.resolvedType.$users ??= new Set()).add(type);
    return plan;
  });
  const fields = [...declaredFields].sort((a, b) => a.number - b.number);
  return { fields, declaredFields, oneofs: [...oneofs.values()] };
}

function planField(field: Field, oneof: OneofPlan | undefined): FieldPlan {
  // Its type may have been changed, moved or replaced since it was last resolved.
  if (field.resolvedType instanceof Enum || field.resolvedType?.parent === null) field.resolved = false;
  const { resolvedType, declaringField, map, repeated } = field.resolve();
  const declaration = declaringField?.resolve() ?? field;
  const type = resolvedType ? (resolvedType instanceof Enum ? "enum" : "message") : (field.type as ValueType);
  // A message set writes the number as a value, and not in a tag.
  const isItem =
    type === "message" && !map && !repeated && field.message?.getOption("message_set_wire_format") === true;
  if (field.id >= 2 ** (isItem ? 31 : 29)) fail("invalid-number", `id ${field.id} of ${field} is too large`);
  const delimited = field.delimited && !map;
  const isGroup = delimited && (resolvedType as Type).group;
  const ownName = isGroup ? (resolvedType as Type).name.toLowerCase() : declaration.protoName;
  const name = declaringField ? nameOf(declaringField).slice(0, -declaringField.name.length) + ownName : ownName;
  const explicit = field.hasPresence || type === "message";
  const renamed = isGroup && field.jsonName === jsonNameOf(field.protoName);
  return {
    number: field.id,
    name,
    property: field.name,
    jsonName: declaringField ? `[${name}]` : renamed ? jsonNameOf(name) : field.jsonName,
    shape: map ? "map" : repeated ? "list" : "singular",
    type,
    keyType: (field as MapField).keyType as MapKeyType | undefined,
    message: type === "message" ? (resolvedType as Type).$plan : undefined,
    enum: resolvedType instanceof Enum ? enumPlan(resolvedType) : undefined,
    presence: map || repeated ? "implicit" : field.required ? "required" : explicit ? "explicit" : "implicit",
    oneof,
    packed: repeated && isPackable(type) && field.packed,
    delimited,
    validateUtf8: field.$feature("utf8_validation") === "VERIFY",
    extension: !!declaringField,
    longs: longFormOf(declaration),
    defaultValue: field.typeDefault,
  };
}

export function enumPlan(source: Enum): EnumPlan {
  return (source.$cachedPlan ??= {
    fullName: nameOf(source),
    closed: source.$feature("enum_type") === "CLOSED",
    values: Object.entries(source.values).map(([name, number]) => {
      const jsonName = own(source.valuesOptions, name)?.["(pb.enumvalue.json).string"];
      return { name, number, jsonName: isString(jsonName) ? jsonName : undefined };
    }),
  });
}

export function extensionPlan(field: Field): ExtensionPlan {
  const member = field.declaringField ? field : field.extensionField;
  if (!member?.message) fail("unresolved-extension", `${field} does not extend a known message`);
  const { fullName, fields } = member.message.$plan;
  return { extendee: fullName, field: fields.find(({ number }) => number === member.id) as FieldPlan };
}
