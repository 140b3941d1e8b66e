import { isPackable, MAX_FIELD_NUMBER } from "../../plan/fields.js";
import type { ValueType } from "../../plan/plan.js";
import { Enum } from "../../reflect/enum.js";
import { Field } from "../../reflect/field.js";
import type { Reserved } from "../../reflect/json.js";
import type { MapField } from "../../reflect/map-field.js";
import type { Method } from "../../reflect/method.js";
import { isPackage, type Namespace } from "../../reflect/namespace.js";
import type { ReflectionObject } from "../../reflect/object.js";
import type { Root } from "../../reflect/root.js";
import { Service } from "../../reflect/service.js";
import { own } from "../../reflect/tables.js";
import { Type } from "../../reflect/type.js";
import { defaultText, optionTexts, quote } from "./proto-options.js";

type Syntax = "proto2" | "proto3";

/** The `proto2` and `proto3` targets. One file has one package, so any other is written as a message. */
export function printProto(root: Root, syntax: Syntax): string {
  let scope: Namespace = root;
  while (scope.nestedArray.length === 1 && isPackage(scope.nestedArray[0])) scope = scope.nestedArray[0];
  const sections = [
    [`syntax = "${syntax}";`],
    scope === root ? [] : [`package ${scope.fullName.slice(1)};`],
    statements(scope),
    ...scope.nestedArray.map((member) => definition(member, syntax)),
  ];
  return `${sections.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`;
}

const block = (head: string, body: string[]): string[] =>
  body.length > 0 ? [`${head} {`, ...body.map((line) => `  ${line}`), "}"] : [`${head} {}`];

const statements = (object: ReflectionObject): string[] => optionTexts(object).map((option) => `option ${option};`);

const brackets = (options: string[]): string => (options.length > 0 ? ` [${options.join(", ")}]` : "");

function definition(object: ReflectionObject, syntax: Syntax): string[] {
  if (object instanceof Enum) return block(`enum ${object.name}`, enumBody(object));
  if (object instanceof Field) return block(`extend ${object.extend}`, field(object, syntax));
  if (object instanceof Service) {
    return block(`service ${object.name}`, [...statements(object), ...object.methodsArray.flatMap(method)]);
  }
  if (object instanceof Type) return object.group ? [] : block(`message ${object.name}`, messageBody(object, syntax));
  return block(`message ${object.name}`, nested(object as Namespace, syntax));
}

const nested = (scope: Namespace, syntax: Syntax): string[] =>
  scope.nestedArray.flatMap((member) => definition(member, syntax));

function enumBody(source: Enum): string[] {
  const values = Object.entries(source.values).map(([name, number]) => {
    const options = optionTexts(source, own(source.valuesOptions, name) ?? {});
    return `${name} = ${number}${brackets(options)};`;
  });
  return [...statements(source), ...values, ...reserved(source.reserved, 2 ** 31 - 1)];
}

function messageBody(type: Type, syntax: Syntax): string[] {
  const members = type.fieldsArray.flatMap((member) => {
    const oneof = member.partOf;
    if (member.declaringField) return [];
    if (!oneof || oneof.isProto3Optional) return field(member, syntax);
    if (member !== oneof.fieldsArray[0]) return [];
    return block(`oneof ${oneof.name}`, [
      ...statements(oneof),
      ...oneof.fieldsArray.flatMap((one) => field(one, syntax)),
    ]);
  });
  const extensions = type.extensions?.length ? [`extensions ${ranges(type.extensions, MAX_FIELD_NUMBER)};`] : [];
  return [
    ...statements(type),
    ...members,
    ...nested(type, syntax),
    ...extensions,
    ...reserved(type.reserved, MAX_FIELD_NUMBER),
  ];
}

function field(source: Field, syntax: Syntax): string[] {
  const { resolvedType, id } = source.resolve();
  const options = optionTexts(source);
  const valueType = resolvedType instanceof Type ? "message" : resolvedType ? "enum" : (source.type as ValueType);
  // The two syntaxes pack differently by default, and the bytes must stay the same.
  const packsByDefault = syntax === "proto3";
  if (source.repeated && isPackable(valueType) && source.packed !== packsByDefault)
    options.unshift(`packed = ${source.packed}`);
  if (syntax === "proto2" && source.getOption("default") !== undefined)
    options.unshift(`default = ${defaultText(source)}`);
  if (resolvedType instanceof Type && resolvedType.group && source.delimited) {
    const head = `${label(source, syntax)}group ${resolvedType.name} = ${id}${brackets(options)}`;
    return block(head, messageBody(resolvedType, syntax));
  }
  const type = source.map ? `map<${(source as MapField).keyType}, ${source.type}>` : source.type;
  return [`${label(source, syntax)}${type} ${source.protoName} = ${id}${brackets(options)};`];
}

function label(source: Field, syntax: Syntax): string {
  if (source.map || (source.partOf && !source.partOf.isProto3Optional)) return "";
  if (source.repeated) return "repeated ";
  if (syntax === "proto2") return source.required ? "required " : "optional ";
  return source.hasPresence && !source.extend ? "optional " : "";
}

function method(source: Method): string[] {
  const side = (type: string, stream?: boolean) => `(${stream ? "stream " : ""}${type})`;
  const head = `rpc ${source.name}${side(source.requestType, source.requestStream)} returns ${side(source.responseType, source.responseStream)}`;
  const options = statements(source);
  return options.length > 0 ? block(head, options) : [`${head};`];
}

const ranges = (list: number[][], max: number): string =>
  list.map(([first, last]) => (first === last ? first : `${first} to ${last === max ? "max" : last}`)).join(", ");

function reserved(list: Reserved | undefined, max: number): string[] {
  const numbers = ranges(list?.filter((item) => typeof item !== "string") ?? [], max);
  const names = list?.flatMap((item) => (typeof item === "string" ? quote(item) : [])).join(", ");
  return [numbers, names].flatMap((text) => (text ? `reserved ${text};` : []));
}
