import { setOwn } from "../../plan/fields.js";
import { Enum } from "../../reflect/enum.js";
import { checkDepth, fail } from "../../reflect/errors.js";
import { Field } from "../../reflect/field.js";
import type { Reserved, Visibility } from "../../reflect/json.js";
import { MapField } from "../../reflect/map-field.js";
import { Method } from "../../reflect/method.js";
import type { ReflectionObject } from "../../reflect/object.js";
import { OneOf } from "../../reflect/oneof.js";
import { Root } from "../../reflect/root.js";
import { Service } from "../../reflect/service.js";
import { isEmpty, nonEmpty, type Options, own } from "../../reflect/tables.js";
import { Type } from "../../reflect/type.js";
import { types } from "../../reflect/types.js";
import { util } from "../../reflect/util.js";
import { sourceBytes } from "../../syntax/decode-source.js";
import { unescapeLiteral } from "../../syntax/literals.js";
import { settings } from "../../wire/settings.js";
import type {
  IDescriptorContext,
  IDescriptorProto,
  IDescriptorProtoReservedRange,
  IEnumDescriptorProto,
  IFieldDescriptorProto,
  IFileDescriptorProto,
  IFileDescriptorSet,
  IMethodDescriptorProto,
  IOneofDescriptorProto,
  IServiceDescriptorProto,
} from "./interfaces.js";
import { fromOptions } from "./options.js";
import { descriptorEnum, descriptorType, Label } from "./schema.js";

const GROUP = 10;

let unnamed = 0;

const nameOf = (descriptor: { name?: string }, kind: string): string => descriptor.name || kind + unnamed++;

const optionsOf = (descriptor: { options?: object }, type: string) =>
  fromOptions(descriptor.options, descriptorType(type));

function typeReference<Name extends string | undefined>(name: Name): Name {
  if (name && !util.patterns.typeRefRe.test(name)) fail("invalid-descriptor", `illegal type name: ${name}`);
  return name;
}

/** @param past 1 where the descriptor's ranges end after their last number. */
function ranges(list: IDescriptorProtoReservedRange[] | undefined, past: 0 | 1): number[][] {
  return (list ?? []).map(({ start = 0, end = 0 }) => [start, end - past]);
}

function restrict(target: Type | Enum, descriptor: IEnumDescriptorProto | IDescriptorProto, past: 0 | 1): void {
  target.reserved = nonEmpty([
    ...ranges(descriptor.reservedRange, past),
    ...(descriptor.reservedName ?? []),
  ]) as Reserved;
  target.visibility = ([undefined, "local", "export"] as (Visibility | undefined)[])[descriptor.visibility ?? 0];
}

/** Gives an object what a top-level definition takes from its file. */
export function inContext<Target extends ReflectionObject>(target: Target, context: IDescriptorContext): Target {
  const converted = fromOptions(context.features, descriptorType("FeatureSet"));
  // A caller may also spell them as options do.
  const features = converted && isEmpty(converted) ? context.features : converted;
  target._edition = context.edition ?? "proto2";
  if (features && !isEmpty(features)) target.setOption("features", { ...features, ...target.getOption("features") });
  return target;
}

function editionOf({ syntax, edition }: IFileDescriptorProto): string {
  if (syntax !== "editions") return syntax === "proto3" ? syntax : "proto2";
  const year = /^EDITION_(\d{4})$/.exec(descriptorEnum("Edition").valuesById[edition ?? 0]);
  return year?.[1] ?? fail("unknown-edition", `Unsupported edition ${edition}`);
}

export function rootFromDescriptor(set: IFileDescriptorSet, { keepCase }: IDescriptorContext): Root {
  const root = new Root();
  for (const file of set.file ?? []) {
    const scope = file.package ? root.define(file.package) : root;
    const context = { edition: editionOf(file), features: (file.options as Options)?.features, keepCase };
    if (file.name) root.files.push((scope.filename = file.name));
    const members = [
      ...(file.messageType ?? []).map((type) => typeFromDescriptor(type, context)),
      ...(file.enumType ?? []).map(enumFromDescriptor),
      ...(file.extension ?? []).map((field) => fieldFromDescriptor(field, context)),
      ...(file.service ?? []).map(serviceFromDescriptor),
    ];
    for (const member of members) scope.add(inContext(member, context));
    scope.setOptions(optionsOf(file, "FileOptions") ?? {});
  }
  return root.resolveAll() as Root;
}

export function typeFromDescriptor(descriptor: IDescriptorProto, context: IDescriptorContext, depth = 0): Type {
  checkDepth(depth, settings.nestingLimit);
  const type = new Type(nameOf(descriptor, "Type"), optionsOf(descriptor, "MessageOptions"));
  const { field: fields = [], extension = [], nestedType = [] } = descriptor;
  const entries = new Map(nestedType.filter((inner) => inner.options?.mapEntry).map((inner) => [inner.name, inner]));
  const groups = new Set([...fields, ...extension].filter((field) => field.type === GROUP).map(shortTypeName));
  const oneofs = (descriptor.oneofDecl ?? []).map(oneofFromDescriptor);
  for (const oneof of oneofs) type.add(oneof);
  for (const source of fields) {
    const entry = source.label === Label.repeated ? entries.get(shortTypeName(source)) : undefined;
    const field = fieldFromDescriptor(source, context, entry);
    type.add(field);
    if (!field.extend) oneofs[own(source as Options, "oneofIndex")]?.add(field);
  }
  for (const source of extension) type.add(fieldFromDescriptor(source, context));
  for (const source of nestedType) {
    if (entries.has(source.name)) continue;
    const inner = typeFromDescriptor(source, context, depth + 1);
    inner.group = groups.has(inner.name) || undefined;
    type.add(inner);
  }
  for (const source of descriptor.enumType ?? []) type.add(enumFromDescriptor(source));
  type.extensions = nonEmpty(ranges(descriptor.extensionRange, 1)) as number[][];
  restrict(type, descriptor, 1);
  return type;
}

const shortTypeName = (field: IFieldDescriptorProto) => field.typeName?.split(".").pop();

function fieldType({ type, typeName }: IFieldDescriptorProto): string {
  if (typeName) return typeReference(typeName);
  const scalar = descriptorEnum("FieldDescriptorProto.Type").valuesById[type ?? 0]?.slice(5).toLowerCase();
  return scalar in types.basic ? scalar : fail("invalid-descriptor", `illegal type: ${type}`);
}

function setDefault(field: Field, text: string): void {
  const { type } = field;
  let value: unknown = text;
  if (type === "bool") value = /^true$/i.test(text);
  else if (type in types.packed) {
    const number = Number(text.replace(/inf$/, "Infinity"));
    const valid =
      type === "float" || type === "double" ? /^nan$/i.test(text) || !Number.isNaN(number) : /^[-+]?\d+$/.test(text);
    if (!valid) fail("invalid-descriptor", `illegal default value for ${type}`);
    if (!field.long) value = number;
  } else if (field.bytes) field.$default = util.newBuffer([...sourceBytes(unescapeLiteral(text, () => ""))]);
  field.setOption("default", value);
}

/** @param entry The message that holds a map's key and value. */
export function fieldFromDescriptor(
  descriptor: IFieldDescriptorProto,
  { keepCase }: IDescriptorContext,
  entry?: IDescriptorProto,
): Field {
  const { number, label, jsonName, defaultValue } = descriptor;
  if (typeof number !== "number") fail("invalid-descriptor", "missing field id");
  const rule = Object.keys(Label).find((key) => Label[key as keyof typeof Label] === label);
  if (!rule) fail("invalid-descriptor", `illegal label: ${label}`);
  const protoName = descriptor.name || `field${number}`;
  const name = (!keepCase && jsonName) || protoName;
  const options = optionsOf(descriptor, "FieldOptions");
  const field = entry
    ? new MapField(name, number, ...mapTypes(entry), options)
    : new Field(name, number, fieldType(descriptor), rule, typeReference(descriptor.extendee), options);
  field.protoName = protoName;
  if (jsonName) field.jsonName = jsonName;
  if (descriptor.proto3Optional) field.setOption("proto3_optional", true);
  if (defaultValue) setDefault(field, defaultValue);
  return field;
}

function mapTypes(entry: IDescriptorProto): [key: string, value: string] {
  const [key, value] = [1, 2].map((number) => entry.field?.find((field) => field.number === number));
  if (!key || !value) fail("invalid-descriptor", `invalid map entry descriptor: ${entry.name}`);
  return [fieldType(key), fieldType(value)];
}

export function oneofFromDescriptor(descriptor: IOneofDescriptorProto): OneOf {
  return new OneOf(nameOf(descriptor, "oneof"), [], optionsOf(descriptor, "OneofOptions"));
}

export function enumFromDescriptor(descriptor: IEnumDescriptorProto): Enum {
  const values = {};
  let valuesOptions: Options | undefined;
  for (const value of descriptor.value ?? []) {
    const { number = 0 } = value;
    const name = value.name || `NAME${number}`;
    const options = optionsOf(value, "EnumValueOptions");
    setOwn(values, name, number);
    if (options) setOwn((valuesOptions ??= {}), name, options);
  }
  const result = new Enum(nameOf(descriptor, "Enum"), values, optionsOf(descriptor, "EnumOptions"));
  result.valuesOptions = valuesOptions;
  restrict(result, descriptor, 0);
  return result;
}

export function serviceFromDescriptor(descriptor: IServiceDescriptorProto): Service {
  const service = new Service(nameOf(descriptor, "Service"), optionsOf(descriptor, "ServiceOptions"));
  for (const method of descriptor.method ?? []) service.add(methodFromDescriptor(method));
  return service;
}

export function methodFromDescriptor(descriptor: IMethodDescriptorProto): Method {
  return new Method(
    nameOf(descriptor, "Method"),
    "rpc",
    typeReference(descriptor.inputType as string),
    typeReference(descriptor.outputType as string),
    descriptor.clientStreaming,
    descriptor.serverStreaming,
    optionsOf(descriptor, "MethodOptions"),
  );
}
