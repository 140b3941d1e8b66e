import { EDITIONS, type EditionName } from "../descriptor/editions.js";
import {
  EnumDescriptor,
  EnumValueDescriptor,
  ExtensionRange,
  FieldDescriptor,
  type FieldType,
  type FileDescriptor,
  type Label,
  MAP_ENTRY_OPTION,
  MessageDescriptor,
  MethodDescriptor,
  OneofDescriptor,
  ReservedRange,
  ServiceDescriptor,
  type Visibility,
} from "../descriptor/model.js";
import { Options } from "../descriptor/option-values.js";
import { MAX_FIELD_NUMBER } from "../plan/fields.js";
import { capitalised, jsonNameOf, withoutLeadingDot } from "../plan/names.js";
import type * as ast from "../syntax/ast.js";
import { literalText } from "../syntax/literals.js";
import { lowerDefault } from "./defaults.js";
import { MAX_INT32, SCALAR_TYPES, UNSTABLE_SCALAR_TYPES } from "./language.js";
import type { Reporter } from "./reporter.js";

type FieldNode = ast.FieldDeclaration | ast.GroupDeclaration;
type Container = FileDescriptor | MessageDescriptor;

/** Turns a syntax tree into descriptors whose names are not yet resolved and whose options are not yet interpreted. */
export function lowerFile(file: FileDescriptor, node: ast.SchemaFile, reporter: Reporter): void {
  new Lowering(file, reporter).lowerFile(node);
}

/** Whether an option's whole name is this plain word. */
export const isOptionNamed = ({ name }: ast.Option, word: string): boolean =>
  name.length === 1 && !name[0].isExtension && name[0].text === word;

function addOption(element: { options: Options | undefined }, option: ast.Option): void {
  (element.options ??= new Options()).written.push(option);
}

function named<Target extends { name: string; node: unknown }>(target: Target, node: { name: ast.Name }): Target {
  target.name = node.name.text;
  target.node = node;
  return target;
}

function setType(field: FieldDescriptor, name: string, file: FileDescriptor): void {
  const scalars = file.edition === EDITIONS.UNSTABLE ? UNSTABLE_SCALAR_TYPES : SCALAR_TYPES;
  field.type = scalars.get(name) ?? (name === "group" ? (name as FieldType) : undefined);
  if (!field.type) field.typeName = name;
}

class Lowering {
  constructor(
    private readonly file: FileDescriptor,
    private readonly reporter: Reporter,
  ) {}

  lowerFile({ body }: ast.SchemaFile): void {
    const { file } = this;
    for (const statement of body) {
      switch (statement.kind) {
        case "syntax":
          if (statement.value.text === "proto3") file.syntax = "proto3";
          break;
        case "edition":
          file.syntax = "editions";
          // The parser has reported an edition that does not exist.
          file.edition = Object.hasOwn(EDITIONS, statement.value.text)
            ? Math.max(EDITIONS[statement.value.text as EditionName], EDITIONS[2023])
            : EDITIONS[2023];
          break;
        case "package":
          file.package ??= withoutLeadingDot(statement.name.text);
          break;
        case "service":
          file.service.push(this.service(statement));
          break;
        case "import":
          break;
        default:
          this.member(file, statement);
      }
    }
    this.imports(body.filter((statement) => statement.kind === "import"));
  }

  private imports(statements: ast.ImportStatement[]): void {
    const { file } = this;
    const forOptions: ast.ImportStatement[] = [];
    for (const statement of statements) {
      const modifier = statement.modifier?.text;
      const name = literalText(statement.path.text);
      if (modifier === "option") {
        file.optionDependency.push(name);
        forOptions.push(statement);
        continue;
      }
      if (forOptions.length > 0) {
        this.reporter.error(file, "import-order", '"import option" must come after all other imports', {
          at: statement,
          related: { element: file, at: forOptions[0], message: "move this down" },
        });
      }
      if (modifier) file[modifier === "public" ? "publicDependency" : "weakDependency"].push(file.dependency.length);
      file.dependency.push(name);
      file.importNodes.push(statement);
    }
    file.importNodes = file.importNodes.concat(forOptions);
  }

  /** What files and messages can both hold. */
  private member(container: Container, statement: ast.Statement): void {
    if (statement.kind === "option") addOption(container, statement);
    else if (statement.kind === "enum") container.enumType.push(this.enum(statement));
    else if (statement.kind === "message") {
      const message = this.message(statement);
      message.visibility = statement.visibility?.text as Visibility | undefined;
      messagesOf(container).push(message);
    } else if (statement.kind === "extend") {
      for (const node of statement.body) {
        if (node.kind === "empty") continue;
        const field = this.field(container, node);
        field.extendee = statement.name.text;
        field.extendeeNode = statement.name;
        container.extension.push(field);
      }
    }
  }

  private message(node: ast.MessageDeclaration | ast.GroupDeclaration): MessageDescriptor {
    const message = named(new MessageDescriptor(), node);
    const ranges: ast.RangesStatement[] = [];
    for (const statement of node.body) {
      if (statement.kind === "field" || statement.kind === "group") message.field.push(this.field(message, statement));
      else if (statement.kind === "oneof") this.oneof(message, statement);
      else if (statement.kind === "extensions" || statement.kind === "reserved") ranges.push(statement);
      else this.member(message, statement);
    }
    if (ranges.length > 0) lowerMessageRanges(message, ranges);
    if (this.file.syntax === "proto3") addSyntheticOneofs(message);
    return message;
  }

  private oneof(message: MessageDescriptor, node: ast.OneofDeclaration): void {
    const oneof = named(new OneofDescriptor(), node);
    const index = message.oneofDecl.push(oneof) - 1;
    for (const statement of node.body) {
      if (statement.kind === "option") addOption(oneof, statement);
      else if (statement.kind !== "empty") {
        const field = this.field(message, statement);
        field.oneofIndex = index;
        // The parser has reported a label or a map here.
        field.label = "optional";
        field.proto3Optional = undefined;
        message.field.push(field);
      }
    }
  }

  private field(container: Container, node: FieldNode): FieldDescriptor {
    const field = named(new FieldDescriptor(), node);
    field.number = node.number.value;
    if (node.label) {
      field.label = node.label.text as Label;
      if (field.label === "optional" && this.file.syntax === "proto3") field.proto3Optional = true;
    }
    if (node.kind === "group") {
      field.name = field.name.toLowerCase();
      field.type = "group";
      field.typeName = node.name.text;
    } else if (!node.map) setType(field, node.type.text, this.file);
    if (node.options) this.fieldOptions(field, node.options.items);
    if (node.kind === "group") messagesOf(container).push(this.message(node));
    else if (node.map) messagesOf(container).push(mapEntry(field, node, node.map, this.file));
    return field;
  }

  /** `default` and `json_name` look like options, and are not. */
  private fieldOptions(field: FieldDescriptor, options: ast.Option[]): void {
    const { file, reporter } = this;
    for (const option of options) {
      const { value } = option;
      const isDefault = isOptionNamed(option, "default");
      if (!isDefault && !isOptionNamed(option, "json_name")) addOption(field, option);
      else if ((isDefault ? field.defaultValue : field.jsonName) !== undefined) {
        reporter.error(file, "duplicate-option", `"${option.name[0].text}" is already set`, { at: option });
      } else if (isDefault) field.defaultValue = lowerDefault(field.type, value, file, reporter);
      else if (value.kind === "string") field.jsonName = literalText(value.text);
      else reporter.error(file, "invalid-option-value", '"json_name" takes a string in quotes', { at: value });
    }
  }

  private enum(node: ast.EnumDeclaration): EnumDescriptor {
    const type = named(new EnumDescriptor(), node);
    type.visibility = node.visibility?.text as Visibility | undefined;
    for (const statement of node.body) {
      if (statement.kind === "option") addOption(type, statement);
      else if (statement.kind === "value") {
        const value = named(new EnumValueDescriptor(), statement);
        value.number = statement.number.value;
        if (statement.options) value.options = new Options(statement.options.items);
        type.value.push(value);
      } else if (statement.kind === "reserved") lowerReserved(type, statement, MAX_INT32, 0);
    }
    return type;
  }

  private service(node: ast.ServiceDeclaration): ServiceDescriptor {
    const service = named(new ServiceDescriptor(), node);
    for (const statement of node.body) {
      if (statement.kind === "option") addOption(service, statement);
      if (statement.kind !== "rpc") continue;
      const method = named(new MethodDescriptor(), statement);
      method.inputType = statement.request.type.text;
      method.outputType = statement.response.type.text;
      if (statement.request.stream) method.clientStreaming = true;
      if (statement.response.stream) method.serverStreaming = true;
      // Braces give a method options, even if they are empty.
      if (statement.bodyStart >= 0)
        method.options = new Options(statement.body.filter((item) => item.kind === "option"));
      service.method.push(method);
    }
    return service;
  }
}

const messagesOf = (container: Container) => (container.kind === "file" ? container.messageType : container.nestedType);

export function mapEntryName(fieldName: string): string {
  return `${capitalised(jsonNameOf(fieldName))}Entry`;
}

function mapEntry(
  field: FieldDescriptor,
  node: ast.FieldDeclaration,
  types: Record<"key" | "value", ast.Name>,
  file: FileDescriptor,
) {
  const entry = new MessageDescriptor();
  entry.name = field.typeName = mapEntryName(field.name);
  entry.node = node;
  entry.options = new Options([], new Uint8Array(MAP_ENTRY_OPTION));
  field.label = "repeated";
  field.proto3Optional = undefined;
  const features = field.options?.written.filter(({ name }) => !name[0].isExtension && name[0].text === "features");
  for (const name of ["key", "value"] as const) {
    const member = new FieldDescriptor();
    member.name = name;
    member.number = entry.field.push(member);
    member.node = { ...node, type: types[name] };
    setType(member, types[name].text, file);
    if (features?.length) member.options = new Options(features);
  }
  return entry;
}

/** The last number of a range, plus `excess`. */
const rangeEnd = ({ from, to = from }: ast.Range, max: number, excess: number): number =>
  ((to.value === Infinity ? max : to.value) + excess) | 0;

function lowerReserved(
  type: MessageDescriptor | EnumDescriptor,
  node: ast.RangesStatement,
  max: number,
  excess: number,
) {
  for (const name of node.names) type.reservedName.push(literalText(name.text));
  for (const range of node.ranges) {
    const reserved = new ReservedRange();
    reserved.start = range.from.value;
    reserved.end = rangeEnd(range, max, excess);
    reserved.node = range;
    type.reservedRange.push(reserved);
  }
}

function lowerMessageRanges(message: MessageDescriptor, statements: ast.RangesStatement[]): void {
  const isMessageSet = message.options?.written.some(
    (option) => isOptionNamed(option, "message_set_wire_format") && (option.value as ast.Scalar).text === "true",
  );
  const max = isMessageSet ? MAX_INT32 - 1 : MAX_FIELD_NUMBER;
  for (const statement of statements) {
    if (statement.kind === "reserved") {
      lowerReserved(message, statement, max, 1);
      continue;
    }
    for (const node of statement.ranges) {
      const range = new ExtensionRange();
      range.start = node.from.value;
      range.end = rangeEnd(node, max, 1);
      range.node = node;
      if (statement.options) range.options = new Options(statement.options.items);
      message.extensionRange.push(range);
    }
  }
}

/** Each proto3 `optional` field is alone in a oneof, named `_field`, with an `X` in front for as long as that is taken. */
function addSyntheticOneofs(message: MessageDescriptor): void {
  let taken: Set<string> | undefined;
  for (const field of message.field) {
    if (!field.proto3Optional) continue;
    taken ??= new Set([...message.field, ...message.oneofDecl].map(({ name }) => name));
    const oneof = new OneofDescriptor();
    oneof.name = field.name[0] === "_" ? field.name : `_${field.name}`;
    while (taken.has(oneof.name)) oneof.name = `X${oneof.name}`;
    taken.add(oneof.name);
    oneof.node = field.node;
    field.oneofIndex = message.oneofDecl.push(oneof) - 1;
  }
}
