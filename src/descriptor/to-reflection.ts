import { TagwireError } from "../errors.js";
import { setOwn } from "../plan/fields.js";
import { camelCase, uncapitalised } from "../plan/names.js";
import { LONG_FORMS, type LongForm } from "../plan/plan.js";
import { Enum } from "../reflect/enum.js";
import { Field } from "../reflect/field.js";
import { MapField } from "../reflect/map-field.js";
import { Method } from "../reflect/method.js";
import { Namespace } from "../reflect/namespace.js";
import type { ReflectionObject } from "../reflect/object.js";
import { OneOf } from "../reflect/oneof.js";
import { Root } from "../reflect/root.js";
import { Service } from "../reflect/service.js";
import { Type } from "../reflect/type.js";
import { parseDefault } from "./default-values.js";
import { defaultsEditionOf } from "./editions.js";
import type {
  Descriptor,
  EnumDescriptor,
  FieldDescriptor,
  FieldType,
  FileDescriptor,
  Location,
  MessageDescriptor,
  OneofDescriptor,
  Scope,
  ServiceDescriptor,
} from "./model.js";
import { flatOptions, listedOptions, plainScalar } from "./plain-options.js";
import { rememberOptions } from "./read-option.js";

export interface ReflectionOptions {
  /** What 64-bit integers decode to, unless a field's `jstype` says otherwise. The default is `"bigint"`. */
  longs?: LongForm;
  /** Name properties as the schema does, rather than in camel case. */
  keepCase?: boolean;
  /** Fill in `comment`, from the comment before each declaration or else the one after it. */
  comments?: boolean;
}

/**
 * Builds a resolved tree, with protoc's rules for messages, from compiled files that come imports first. `inTurn`
 * gives the same files again, each with its source info while it is being built.
 */
export function toRoot(files: FileDescriptor[], options: ReflectionOptions, inTurn: Iterable<FileDescriptor>): Root {
  const longs = options.longs ?? "bigint";
  if (!LONG_FORMS.includes(longs)) {
    throw new TagwireError("invalid-argument", `longs must be one of the strings ${LONG_FORMS.join(", ")}`);
  }
  const root = new Root();
  root.$defaults = { strict: true, longs };
  const properties = new PropertyNames(options.keepCase === true);
  const methods = files.flatMap((file) => file.service).flatMap((service) => service.method);
  const methodTypes = new Set(methods.flatMap(({ input, output }) => [input, output]));
  for (const file of inTurn) new FileBuilder(file, properties, methodTypes, options.comments === true).addTo(root);
  return root.resolveAll() as Root;
}

/** Camel case, except where another member of the scope has that name. */
class PropertyNames {
  private readonly given = new Map<Scope, Set<string>>();

  constructor(private readonly keepCase: boolean) {}

  of(member: FieldDescriptor | OneofDescriptor): string {
    const { name, scope } = member;
    const group = member.kind === "field" && member.type === "group" ? member.messageType?.name : undefined;
    const wanted = group ? uncapitalised(group) : this.keepCase ? name : camelCase(name);
    if (wanted === name || scope.members.has(wanted)) return name;
    const given = this.given.get(scope) ?? new Set();
    if (given.has(wanted)) return name;
    this.given.set(scope, given.add(wanted));
    return wanted;
  }
}

class FileBuilder {
  private readonly locations = new Map<string, Location>();

  constructor(
    private readonly file: FileDescriptor,
    private readonly properties: PropertyNames,
    /** A map's entry is left out of the tree, unless it is among these. */
    private readonly methodTypes: Set<MessageDescriptor | undefined>,
    withComments: boolean,
  ) {
    for (const location of (withComments && file.sourceCodeInfo?.location) || []) {
      if (location.leadingComments || location.trailingComments) this.locations.set(location.path.join(), location);
    }
  }

  addTo(root: Root): void {
    const { file } = this;
    let scope: Namespace = root;
    for (const name of file.package ? file.package.split(".") : []) {
      if (!scope.get(name)) scope.add(new Namespace(name));
      scope = scope.get(name) as Namespace;
    }
    root.files.push(file.name);
    if (file.options?.value) rememberOptions(root, file.options.value, file.name);
    const { features, ...options } = file.options?.value ? flatOptions(file.options.value) : { features: undefined };
    if (Object.keys(options).length > 0) scope.options = { ...scope.options, ...options };
    for (const definition of [
      ...this.members(file, file.messageType),
      ...file.service.map((item) => this.service(item)),
    ]) {
      definition._edition = defaultsEditionOf(file);
      // A package is shared between files, so each definition carries its file's features.
      if (features)
        definition.options = { ...definition.options, features: { ...features, ...definition.options?.features } };
      scope.add(definition);
    }
  }

  private members(container: FileDescriptor | MessageDescriptor, messages: MessageDescriptor[]): ReflectionObject[] {
    return [
      ...messages
        .filter((message) => !message.isMapEntry || this.methodTypes.has(message))
        .map((message) => this.message(message)),
      ...container.enumType.map((type) => this.enum(type)),
      // A message has one field for each number, so of two files that use the same one the first wins.
      ...container.extension
        .filter((extension) => extension.owner?.byNumber.get(extension.number) === extension)
        .map((extension) => this.field(extension)),
    ];
  }

  private commentOf(element: Descriptor): string | null {
    const location = this.locations.size > 0 ? this.locations.get(element.path.join()) : undefined;
    const text = location?.leadingComments ?? location?.trailingComments ?? "";
    return (
      text
        // What is left of `///` on each line, or of `/**` on the first.
        .replace(text[0] === "/" ? /^\/+/gm : /^\*+/, "")
        .replace(/^ |\r/gm, "")
        .trim() || null
    );
  }

  private describe<Reflected extends ReflectionObject>(object: Reflected, element: Descriptor): Reflected {
    const options = element.options?.value;
    if (options && options.fields.size > 0) {
      object.options = flatOptions(options);
      object.parsedOptions = listedOptions(options);
    }
    object.filename = this.file.name;
    object.comment = this.commentOf(element);
    element.reflection = object;
    if (options) rememberOptions(object, options);
    return object;
  }

  private message(message: MessageDescriptor): Type {
    const type = this.describe(new Type(message.name), message);
    for (const field of message.field) type.add(this.field(field));
    for (const oneof of message.oneofDecl) {
      const names = oneof.fields.map((field) => (field.reflection as Field).name);
      const reflected = this.describe(new OneOf(this.properties.of(oneof), names), oneof);
      reflected.$protoName = oneof.name;
      type.add(reflected);
    }
    for (const member of this.members(message, message.nestedType)) type.add(member);
    const ranges = message.extensionRange.map(({ start, end }) => [start, end - 1]);
    if (ranges.length > 0) type.extensions = ranges;
    addReservedAndVisibility(type, message);
    const declaration = message.scope.members.get(message.name.toLowerCase());
    if (declaration?.kind === "field" && declaration.type === "group" && declaration.messageType === message) {
      type.group = true;
    }
    return type;
  }

  private field(source: FieldDescriptor): Field {
    const name = this.properties.of(source);
    const [key, value] = source.isMap ? (source.messageType as MessageDescriptor).field : [];
    const field = key
      ? new MapField(name, source.number, typeOf(key), typeOf(value))
      : new Field(name, source.number, typeOf(source), source.label, source.extendee);
    this.describe(field, source);
    field.protoName = source.name;
    field.jsonName = source.jsonName as string;
    if (source.proto3Optional) (field.options ??= {}).proto3_optional = true;
    if (source.defaultValue !== undefined) {
      const declared = parseDefault(source.defaultValue, source.type as FieldType) ?? "";
      field.$default = declared;
      (field.options ??= {}).default = plainScalar(declared);
    }
    return field;
  }

  private enum(source: EnumDescriptor): Enum {
    const type = this.describe(new Enum(source.name), source);
    for (const value of source.value) {
      const { name, number } = value;
      const options = value.options?.value;
      type.values[name] = number;
      type.valuesById[number] ??= name;
      setOwn(type.comments, name, this.commentOf(value));
      if (!options) continue;
      setOwn((type.valuesOptions ??= {}), name, flatOptions(options));
      rememberOptions(type, options, name);
    }
    addReservedAndVisibility(type, source);
    return type;
  }

  private service(source: ServiceDescriptor): Service {
    const service = this.describe(new Service(source.name), source);
    for (const method of source.method) {
      const { name, inputType, outputType, clientStreaming, serverStreaming } = method;
      service.add(
        this.describe(new Method(name, "rpc", inputType, outputType, clientStreaming, serverStreaming), method),
      );
    }
    return service;
  }
}

const typeOf = (field: FieldDescriptor): string => field.typeName ?? (field.type as string);

function addReservedAndVisibility(target: Type | Enum, source: MessageDescriptor | EnumDescriptor): void {
  // Ends are inclusive in the tree, and exclusive in a message's descriptor.
  const excess = source.kind === "message" ? 1 : 0;
  const reserved = [...source.reservedRange.map(({ start, end }) => [start, end - excess]), ...source.reservedName];
  if (reserved.length > 0) target.reserved = reserved;
  if (source.visibility !== "unset") target.visibility = source.visibility;
}
