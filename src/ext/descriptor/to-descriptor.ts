import { isObject, isString } from "../../plan/fields.js";
import { jsonNameOf } from "../../plan/names.js";
import { Enum } from "../../reflect/enum.js";
import { fail } from "../../reflect/errors.js";
import { Field } from "../../reflect/field.js";
import type { Reserved, Visibility } from "../../reflect/json.js";
import { findTypeOrEnum } from "../../reflect/lookup.js";
import { MapField } from "../../reflect/map-field.js";
import type { ReflectedMessage } from "../../reflect/message.js";
import type { Method } from "../../reflect/method.js";
import { isPackage, type Namespace } from "../../reflect/namespace.js";
import type { ReflectionObject } from "../../reflect/object.js";
import type { OneOf } from "../../reflect/oneof.js";
import { Service } from "../../reflect/service.js";
import { type Options, own } from "../../reflect/tables.js";
import { Type } from "../../reflect/type.js";
import { util } from "../../reflect/util.js";
import { toOptions } from "./options.js";
import { descriptorEnum, descriptors, descriptorType, Label } from "./schema.js";

const make = (type: string, fields: Options): ReflectedMessage => descriptors.lookupType(type).create(fields);

const optionsOf = (object: { options?: Options }, type: string) => toOptions(object.options, descriptorType(type));

function nested<Member extends ReflectionObject>(scope: Namespace, kind: new (...args: never[]) => Member): Member[] {
  return scope.nestedArray.filter((member): member is Member => member instanceof kind);
}

/** @param past 1 where the descriptor's ranges end after their last number. */
function ranges(list: Reserved | undefined, type: string, past: 0 | 1): ReflectedMessage[] {
  return (list ?? []).flatMap((range) =>
    isString(range) ? [] : make(type, { start: range[0], end: range[1] + past }),
  );
}

function visibilityOf({ visibility }: { visibility?: Visibility }): number | undefined {
  const { values } = descriptorEnum("SymbolVisibility");
  return isString(visibility) ? values[`VISIBILITY_${visibility.toUpperCase()}`] : undefined;
}

function syntaxOf(edition: string | undefined): Options {
  if (edition === undefined || edition === "proto2" || edition === "proto3") return { syntax: edition };
  const number = /^\d+$/.test(edition) && descriptorEnum("Edition").values[`EDITION_${edition}`];
  return { syntax: "editions", edition: number || fail("unknown-edition", `Unsupported edition ${edition}`) };
}

/** One file for each package, inner packages first: the tree does not keep its files apart. */
function filesOf(scope: Namespace, edition: string | undefined): ReflectedMessage[] {
  const files = scope.nestedArray.filter(isPackage).flatMap((inner) => filesOf(inner, edition));
  const members = {
    messageType: nested(scope, Type).map((type) => typeToDescriptor(type, edition)),
    enumType: nested(scope, Enum).map(enumToDescriptor),
    service: nested(scope, Service).map(serviceToDescriptor),
    extension: nested(scope, Field).map((field) => fieldToDescriptor(field, edition)),
  };
  if (Object.values(members).every((list) => list.length === 0)) return files;
  const name = scope.fullName.slice(1);
  const file = make("FileDescriptorProto", {
    name: scope.filename || `${name.replaceAll(".", "_") || "root"}.proto`,
    package: name || undefined,
    ...members,
    options: optionsOf(scope, "FileOptions"),
    ...syntaxOf(edition),
  });
  return [...files, file];
}

export function rootToDescriptor(root: Namespace, edition?: string): ReflectedMessage {
  return make("FileDescriptorSet", { file: filesOf(root, edition) });
}

export function typeToDescriptor(type: Type, edition?: string): ReflectedMessage {
  const fields = type.fieldsArray.filter((field) => !field.declaringField);
  return make("DescriptorProto", {
    name: type.name,
    field: fields.map((field) => fieldToDescriptor(field, edition)),
    extension: nested(type, Field).map((field) => fieldToDescriptor(field, edition)),
    nestedType: [
      ...fields.filter((field) => field instanceof MapField).map(mapEntry),
      ...nested(type, Type).map((inner) => typeToDescriptor(inner, edition)),
    ],
    enumType: nested(type, Enum).map(enumToDescriptor),
    extensionRange: ranges(type.extensions, "DescriptorProto.ExtensionRange", 1),
    oneofDecl: type.oneofsArray.map(oneofToDescriptor),
    options: optionsOf(type, "MessageOptions"),
    reservedRange: ranges(type.reserved, "DescriptorProto.ReservedRange", 1),
    reservedName: type.reserved?.filter(isString),
    visibility: visibilityOf(type),
  });
}

const typeNumber = (name: string): number =>
  descriptorEnum("FieldDescriptorProto.Type").values[`TYPE_${name.toUpperCase()}`];

/** The type of a field's values, or of a map's. */
function valueType(field: Field): Options {
  const { resolvedType } = field;
  if (!resolvedType) return { type: typeNumber(field.type) };
  const kind = resolvedType instanceof Enum ? "enum" : field.delimited && !field.map ? "group" : "message";
  return { type: typeNumber(kind), typeName: relativeName(field.parent as Namespace, resolvedType) };
}

/** The name of `target` without the scopes that it shares with `scope`, as far as it stays unambiguous. */
function relativeName(scope: Namespace, target: Type | Enum): string {
  const from = scope.fullName.split(".");
  const to = target.fullName.split(".");
  // protobuf.js keeps a scope whose name is also that of something inside the target.
  const shadowed = (name: string) => target instanceof Type && (target.lookup(name, true) ?? target) !== target;
  let shared = 0;
  while (shared < to.length - 1 && from[shared] === to[shared] && !shadowed(to[shared])) shared++;
  const name = to.slice(shared).join(".");
  return findTypeOrEnum(scope, name) === target ? name : target.fullName;
}

function mapEntryName(field: Field): string {
  let name = util.ucFirst(field.name);
  // `map<string, Label> label` would otherwise hide the type of its own values.
  while (field.parent?.get(name) || name === field.type.split(".")[0]) name += "Entry";
  return name;
}

function mapEntry(field: MapField): ReflectedMessage {
  return make("DescriptorProto", {
    name: mapEntryName(field),
    field: [
      make("FieldDescriptorProto", { name: "key", number: 1, label: Label.optional, type: typeNumber(field.keyType) }),
      make("FieldDescriptorProto", { name: "value", number: 2, label: Label.optional, ...valueType(field) }),
    ],
    options: make("MessageOptions", { mapEntry: true }),
  });
}

function fieldOptions(field: Field, edition = "proto2"): Options | undefined {
  const options = optionsOf(field, "FieldOptions");
  const differs = edition === "proto3" ? !field.packed : edition === "proto2" && field.packed;
  return differs ? Object.assign(options ?? make("FieldOptions", {}), { packed: field.packed }) : options;
}

function defaultText(field: Field): string | undefined {
  const declared = (field.long ? field.$default : undefined) ?? field.getOption("default");
  // Resolving has made sense of an object, or has found no use for it.
  const isUsed = !field.repeated && !field.map;
  return (!isObject(declared) ? declared : isUsed ? field.typeDefault : undefined)?.toString();
}

export function fieldToDescriptor(field: Field, edition?: string): ReflectedMessage {
  const { protoName, jsonName, partOf, parent } = field.resolve();
  const required = field.required && edition === "proto2";
  return make("FieldDescriptorProto", {
    name: protoName,
    number: field.id,
    label: field.map || field.repeated ? Label.repeated : required ? Label.required : Label.optional,
    ...(field.map ? { type: typeNumber("message"), typeName: mapEntryName(field) } : valueType(field)),
    extendee: field.extensionField?.parent?.fullName ?? field.extend,
    defaultValue: defaultText(field),
    oneofIndex: partOf && parent instanceof Type && !field.extend ? parent.oneofsArray.indexOf(partOf) : undefined,
    jsonName: jsonName === protoName && jsonName === jsonNameOf(protoName) ? undefined : jsonName,
    options: fieldOptions(field, edition),
    proto3Optional: field.getOption("proto3_optional") || undefined,
  });
}

export function oneofToDescriptor(oneof: OneOf): ReflectedMessage {
  return make("OneofDescriptorProto", { name: oneof.name, options: optionsOf(oneof, "OneofOptions") });
}

export function enumToDescriptor(source: Enum): ReflectedMessage {
  return make("EnumDescriptorProto", {
    name: source.name,
    value: Object.entries(source.values).map(([name, number]) => {
      const options = optionsOf({ options: own(source.valuesOptions, name) }, "EnumValueOptions");
      return make("EnumValueDescriptorProto", { name, number, options });
    }),
    options: optionsOf(source, "EnumOptions"),
    reservedRange: ranges(source.reserved, "EnumDescriptorProto.EnumReservedRange", 0),
    reservedName: source.reserved?.filter(isString),
    visibility: visibilityOf(source),
  });
}

export function serviceToDescriptor(service: Service): ReflectedMessage {
  return make("ServiceDescriptorProto", {
    name: service.name,
    method: service.methodsArray.map(methodToDescriptor),
    options: optionsOf(service, "ServiceOptions"),
  });
}

export function methodToDescriptor(method: Method): ReflectedMessage {
  return make("MethodDescriptorProto", {
    name: method.name,
    inputType: method.resolvedRequestType?.fullName ?? method.requestType,
    outputType: method.resolvedResponseType?.fullName ?? method.responseType,
    options: optionsOf(method, "MethodOptions"),
    clientStreaming: method.requestStream,
    serverStreaming: method.responseStream,
  });
}
