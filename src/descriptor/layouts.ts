import {
  EnumDescriptor,
  EnumValueDescriptor,
  ExtensionRange,
  FieldDescriptor,
  FileDescriptor,
  Location,
  MessageDescriptor,
  MethodDescriptor,
  OneofDescriptor,
  ReservedRange,
  ServiceDescriptor,
  SourceCodeInfo,
} from "./model.js";

// How descriptor.proto's messages lie on the wire.

/** A list of names is an enum, each name at the index of its number. */
export type ColumnType = "string" | "int32" | "bool" | "packed" | "options" | (string | undefined)[] | Layout;

export interface Column {
  number: number;
  property: string;
  type: ColumnType;
  repeated: boolean;
}

export class Layout {
  /** In order of number. */
  readonly columns: Column[] = [];
  readonly byNumber: (Column | undefined)[] = [];

  constructor(readonly create: () => object) {}

  one(number: number, property: string, type: ColumnType, repeated = false): this {
    this.columns.push((this.byNumber[number] = { number, property, type, repeated }));
    return this;
  }

  many(number: number, property: string, type: ColumnType): this {
    return this.one(number, property, type, true);
  }
}

const LABELS = [undefined, "optional", "required", "repeated"];
const VISIBILITIES = ["unset", "local", "export"];
const TYPES = [
  undefined,
  ..."double float int64 uint64 int32 fixed64 fixed32 bool string group message".split(" "),
  ..."bytes uint32 enum sfixed32 sfixed64 sint32 sint64".split(" "),
];

const named = (create: () => object): Layout => new Layout(create).one(1, "name", "string");
const range = (create: () => object): Layout => new Layout(create).one(1, "start", "int32").one(2, "end", "int32");

const reservedRange = range(() => new ReservedRange());

const field = named(() => new FieldDescriptor())
  .one(2, "extendee", "string")
  .one(3, "number", "int32")
  .one(4, "label", LABELS)
  .one(5, "type", TYPES)
  .one(6, "typeName", "string")
  .one(7, "defaultValue", "string")
  .one(8, "options", "options")
  .one(9, "oneofIndex", "int32")
  .one(10, "jsonName", "string")
  .one(17, "proto3Optional", "bool");

const enumValue = named(() => new EnumValueDescriptor())
  .one(2, "number", "int32")
  .one(3, "options", "options");

const enumType = named(() => new EnumDescriptor())
  .many(2, "value", enumValue)
  .one(3, "options", "options")
  .many(4, "reservedRange", reservedRange)
  .many(5, "reservedName", "string")
  .one(6, "visibility", VISIBILITIES);

const extensionRange = range(() => new ExtensionRange()).one(3, "options", "options");
const oneof = named(() => new OneofDescriptor()).one(2, "options", "options");

const message = named(() => new MessageDescriptor());
message
  .many(2, "field", field)
  .many(3, "nestedType", message)
  .many(4, "enumType", enumType)
  .many(5, "extensionRange", extensionRange)
  .many(6, "extension", field)
  .one(7, "options", "options")
  .many(8, "oneofDecl", oneof)
  .many(9, "reservedRange", reservedRange)
  .many(10, "reservedName", "string")
  .one(11, "visibility", VISIBILITIES);

const method = named(() => new MethodDescriptor())
  .one(2, "inputType", "string")
  .one(3, "outputType", "string")
  .one(4, "options", "options")
  .one(5, "clientStreaming", "bool")
  .one(6, "serverStreaming", "bool");

const service = named(() => new ServiceDescriptor())
  .many(2, "method", method)
  .one(3, "options", "options");

const location = new Layout(() => new Location())
  .many(1, "path", "packed")
  .many(2, "span", "packed")
  .one(3, "leadingComments", "string")
  .one(4, "trailingComments", "string")
  .many(6, "leadingDetachedComments", "string");

export const SOURCE_INFO_LAYOUT = new Layout(() => new SourceCodeInfo()).many(1, "location", location);

export const FILE_LAYOUT = named(() => new FileDescriptor())
  .one(2, "package", "string")
  .many(3, "dependency", "string")
  .many(4, "messageType", message)
  .many(5, "enumType", enumType)
  .many(6, "service", service)
  .many(7, "extension", field)
  .one(8, "options", "options")
  .one(9, "sourceCodeInfo", SOURCE_INFO_LAYOUT)
  .many(10, "publicDependency", "int32")
  .many(11, "weakDependency", "int32")
  .one(12, "syntax", "string")
  .one(14, "edition", "int32")
  .many(15, "optionDependency", "string");

export function isVarintType(type: ColumnType): boolean {
  return type === "int32" || type === "bool" || type === "packed" || Array.isArray(type);
}
