import type { ScalarType } from "../plan/plan.js";
import type { Features } from "../reflect/features.js";
import type { ReflectionObject } from "../reflect/object.js";
import type * as ast from "../syntax/ast.js";
import type { Options } from "./option-values.js";

// descriptor.proto's messages, under its own property names. Each class lists what is stored first and then, after a
// blank line, what the compiler works out. Links stay undefined where a schema has errors.

export type FieldType = ScalarType | "group" | "message" | "enum";
export type Label = "optional" | "required" | "repeated";
export type Visibility = "unset" | "local" | "export";

/** What holds names. An enum does not: its values are its siblings. */
export type Scope = Package | MessageDescriptor | ServiceDescriptor;

export type Definition =
  | MessageDescriptor
  | FieldDescriptor
  | OneofDescriptor
  | EnumDescriptor
  | EnumValueDescriptor
  | ServiceDescriptor
  | MethodDescriptor;

/** Anything that can have options. */
export type Descriptor = FileDescriptor | ExtensionRange | Definition;

/** `map_entry = true`, encoded. */
export const MAP_ENTRY_OPTION = [0x38, 1];

const qualify = (scope: Scope | undefined, name: string): string =>
  scope?.fullName ? `${scope.fullName}.${name}` : name;

/** One level of a package name, shared by all files. The outermost has no name. */
export class Package {
  readonly kind = "package";
  readonly members = new Map<string, Package | Definition>();
  readonly fullName: string;

  constructor(
    readonly name = "",
    readonly scope?: Package,
    /** The first file to use it. */
    readonly file?: FileDescriptor,
  ) {
    this.fullName = qualify(scope, name);
  }
}

/** Stands in until an element is declared, so that its shape never changes. */
const UNSET = undefined as never;

abstract class Element<Node> {
  name = "";
  options: Options | undefined = undefined;
  /** Fields of a descriptor set that we do not know, such as buf's, each with its tag. */
  unknown: Uint8Array[] | undefined = undefined;

  /** Where it was written, unless it came from a descriptor set. */
  node: Node | undefined = undefined;
  file: FileDescriptor = UNSET;
  parent: Descriptor | undefined = undefined;
  /** Where its name is declared, and where the search for a name in it starts. */
  scope: Scope = UNSET;
  /** The number of the parent's field that lists it, and its index there. */
  slot = 0;
  index = 0;
  features: Features = UNSET;
  /** What `toRoot` made of it. Files, ranges, enum values and map entries have none. */
  reflection: ReflectionObject | undefined = undefined;

  private knownFullName: string | undefined = undefined;

  /** Without a leading dot. */
  get fullName(): string {
    return (this.knownFullName ??= qualify(this.scope, this.name));
  }

  /** What names it in source info. */
  get path(): number[] {
    return this.parent ? this.parent.path.concat(this.slot, this.index) : [];
  }

  /** A standard option's value, such as that of `packed`. An enum value is given by name. */
  option(name: string): unknown {
    return this.options?.value?.get(name);
  }
}

export class FileDescriptor extends Element<ast.SchemaFile> {
  readonly kind = "file";
  package: string | undefined = undefined;
  dependency: string[] = [];
  publicDependency: number[] = [];
  weakDependency: number[] = [];
  optionDependency: string[] = [];
  messageType: MessageDescriptor[] = [];
  enumType: EnumDescriptor[] = [];
  service: ServiceDescriptor[] = [];
  extension: FieldDescriptor[] = [];
  sourceCodeInfo: SourceCodeInfo | undefined = undefined;
  syntax: string | undefined = undefined;
  edition: number | undefined = undefined;

  /** The path that it was read from, unless it is built in or from a descriptor set. */
  diskPath: string | undefined = undefined;
  /** Whether it was asked for, rather than only imported. */
  requested = false;
  /** The files of `dependency` and then those of `optionDependency`. */
  imports: (FileDescriptor | undefined)[] = [];
  importNodes: ast.ImportStatement[] = [];
  /** Whether an error has cost it, or a file that it imports, some declarations. */
  incomplete = false;
  /** The file itself and everything in it, parents first. */
  elements: Descriptor[] = [];
}

export class SourceCodeInfo {
  location: Location[] = [];
}

export class Location {
  leadingComments: string | undefined = undefined;
  trailingComments: string | undefined = undefined;
  leadingDetachedComments: string[] | undefined = undefined;

  constructor(
    public path: number[] = [],
    public span: number[] = [],
  ) {}
}

/** A map's entry has the node of its field. */
export class MessageDescriptor extends Element<ast.MessageDeclaration | ast.GroupDeclaration | ast.FieldDeclaration> {
  readonly kind = "message";
  field: FieldDescriptor[] = [];
  extension: FieldDescriptor[] = [];
  nestedType: MessageDescriptor[] = [];
  enumType: EnumDescriptor[] = [];
  extensionRange: ExtensionRange[] = [];
  oneofDecl: OneofDescriptor[] = [];
  reservedRange: ReservedRange[] = [];
  reservedName: string[] = [];
  visibility: Visibility | undefined = undefined;

  readonly members = new Map<string, Definition>();
  /** Its fields and the extensions of it. */
  readonly byNumber = new Map<number, FieldDescriptor>();

  get isMapEntry(): boolean {
    // The option is an unknown field where the schema brings a descriptor.proto that is older than maps.
    const unknown = this.options?.value?.unknown;
    return (
      this.option("map_entry") === true ||
      !!unknown?.some((record) => MAP_ENTRY_OPTION.every((byte, at) => record[at] === byte))
    );
  }

  get isMessageSet(): boolean {
    return this.option("message_set_wire_format") === true;
  }

  /** A field of its own: not an extension. */
  fieldNamed(name: string): FieldDescriptor | undefined {
    const member = this.members.get(name);
    return member?.kind === "field" && !member.isExtension ? member : undefined;
  }
}

/** `end` is exclusive in a message and inclusive in an enum. */
export class ReservedRange {
  start = 0;
  end = 0;

  node: ast.Range | undefined = undefined;
}

export class ExtensionRange extends Element<ast.Range> {
  readonly kind = "range";
  start = 0;
  /** Exclusive. */
  end = 0;
}

export class FieldDescriptor extends Element<ast.FieldDeclaration | ast.GroupDeclaration> {
  readonly kind = "field";
  number = 0;
  label: Label = "optional";
  type: FieldType | undefined = undefined;
  typeName: string | undefined = undefined;
  extendee: string | undefined = undefined;
  defaultValue: string | undefined = undefined;
  oneofIndex: number | undefined = undefined;
  jsonName: string | undefined = undefined;
  proto3Optional: boolean | undefined = undefined;

  /** Whether `jsonName` was given, rather than filled in. */
  hasJsonName = false;
  /** Whether an extension in another file has the same number. */
  sharesNumber = false;
  extendeeNode: ast.Name | undefined = undefined;
  /** The message that it is a field of, or that it extends. */
  owner: MessageDescriptor | undefined = undefined;
  oneof: OneofDescriptor | undefined = undefined;
  messageType: MessageDescriptor | undefined = undefined;
  enumType: EnumDescriptor | undefined = undefined;

  get isExtension(): boolean {
    return this.extendee !== undefined;
  }

  get isRepeated(): boolean {
    return this.label === "repeated";
  }

  get isRequired(): boolean {
    return this.label === "required" || (!this.isRepeated && this.features.field_presence === "LEGACY_REQUIRED");
  }

  get isMap(): boolean {
    return this.type === "message" && this.messageType?.isMapEntry === true;
  }

  get hasPresence(): boolean {
    if (this.isRepeated) return false;
    return !!(this.messageType || this.oneof) || this.isExtension || this.features.field_presence !== "IMPLICIT";
  }

  get isPackable(): boolean {
    const { type } = this;
    return this.isRepeated && type !== "string" && type !== "bytes" && type !== "message" && type !== "group";
  }

  get isPacked(): boolean {
    return this.isPackable && (this.option("packed") ?? this.features.repeated_field_encoding === "PACKED") === true;
  }

  /** Whether it is written as a group. */
  get isDelimited(): boolean {
    if (this.type !== "message") return this.type === "group";
    return this.features.message_encoding === "DELIMITED" && !this.isMap && !this.owner?.isMapEntry;
  }

  /** Whether it looks as a proto2 group does, so that the text format names it by its type. */
  get isGroupLike(): boolean {
    const type = this.messageType;
    return this.isDelimited && type?.name.toLowerCase() === this.name && type.parent === this.parent;
  }
}

export class OneofDescriptor extends Element<ast.OneofDeclaration | ast.FieldDeclaration | ast.GroupDeclaration> {
  readonly kind = "oneof";

  readonly fields: FieldDescriptor[] = [];

  /** Whether it only stands for a proto3 `optional` field. */
  get isSynthetic(): boolean {
    return this.fields.length === 1 && this.fields[0].proto3Optional === true;
  }
}

export class EnumDescriptor extends Element<ast.EnumDeclaration> {
  readonly kind = "enum";
  value: EnumValueDescriptor[] = [];
  reservedRange: ReservedRange[] = [];
  reservedName: string[] = [];
  visibility: Visibility | undefined = undefined;

  /** The first value of each number. */
  readonly byNumber = new Map<number, EnumValueDescriptor>();

  get isClosed(): boolean {
    return this.features.enum_type === "CLOSED";
  }

  valueNamed(name: string): EnumValueDescriptor | undefined {
    const sibling = this.scope.members.get(name);
    return sibling?.kind === "value" && sibling.parent === this ? sibling : undefined;
  }
}

export class EnumValueDescriptor extends Element<ast.EnumValueDeclaration> {
  readonly kind = "value";
  number = 0;
}

export class ServiceDescriptor extends Element<ast.ServiceDeclaration> {
  readonly kind = "service";
  method: MethodDescriptor[] = [];

  readonly members = new Map<string, Definition>();
}

export class MethodDescriptor extends Element<ast.MethodDeclaration> {
  readonly kind = "method";
  inputType = "";
  outputType = "";
  clientStreaming: boolean | undefined = undefined;
  serverStreaming: boolean | undefined = undefined;

  input: MessageDescriptor | undefined = undefined;
  output: MessageDescriptor | undefined = undefined;
}

/** For each kind of descriptor: its options message, the number of its `options` field, and its name as a target. */
export const OPTION_KINDS: Record<Descriptor["kind"], { message: string; slot: number; target: string }> = {
  file: { message: "FileOptions", slot: 8, target: "TARGET_TYPE_FILE" },
  message: { message: "MessageOptions", slot: 7, target: "TARGET_TYPE_MESSAGE" },
  range: { message: "ExtensionRangeOptions", slot: 3, target: "TARGET_TYPE_EXTENSION_RANGE" },
  field: { message: "FieldOptions", slot: 8, target: "TARGET_TYPE_FIELD" },
  oneof: { message: "OneofOptions", slot: 2, target: "TARGET_TYPE_ONEOF" },
  enum: { message: "EnumOptions", slot: 3, target: "TARGET_TYPE_ENUM" },
  value: { message: "EnumValueOptions", slot: 3, target: "TARGET_TYPE_ENUM_ENTRY" },
  service: { message: "ServiceOptions", slot: 3, target: "TARGET_TYPE_SERVICE" },
  method: { message: "MethodOptions", slot: 4, target: "TARGET_TYPE_METHOD" },
};
