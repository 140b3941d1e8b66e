import { wireTypeOf } from "../../plan/fields.js";
import type { ValueType } from "../../plan/plan.js";

export type TypeName = ValueType | "group";

/** In the order of `FieldDescriptorProto.Type`, which starts at 1. */
// biome-ignore format: a table
export const TYPE_NAMES: readonly TypeName[] = [
  "double", "float", "int64", "uint64", "int32", "fixed64", "fixed32", "bool", "string",
  "group", "message", "bytes", "uint32", "enum", "sfixed32", "sfixed64", "sint32", "sint64",
];

export const typeConstant = (name: TypeName): string => `TYPE_${name.toUpperCase()}`;

/** By names such as `TYPE_INT32`. */
export const TYPES: Record<string, { name: string; wireType: number }> = {};
for (const name of TYPE_NAMES) if (name !== "group") TYPES[typeConstant(name)] = { name, wireType: wireTypeOf(name) };

/**
 * protob's own descriptor.proto is an old one, and had only these fields. The others take no default and are left out
 * of `asJSON` while empty, so that descriptors and bundles keep the shape that programs know.
 */
export const ORIGINAL_FIELDS: Record<string, readonly number[]> = {
  FileDescriptorProto: [1, 2, 3, 4, 5, 6, 7, 8, 9],
  DescriptorProto: [1, 2, 3, 4, 5, 6, 7],
  EnumDescriptorProto: [1, 2, 3],
  MethodDescriptorProto: [1, 2, 3, 4],
  FileOptions: [1, 8, 9, 10, 16, 17, 18, 20, 999],
  MessageOptions: [1, 2, 999],
  FieldOptions: [1, 2, 3, 999],
  EnumOptions: [999],
  EnumValueOptions: [999],
  ServiceOptions: [999],
  MethodOptions: [999],
  "SourceCodeInfo.Location": [1, 2],
};

/** Where that descriptor.proto had a `doc` string. Most of these numbers mean something else now. */
export const ORIGINAL_DOC_KEYS: Record<string, string> = {
  DescriptorProto: "8",
  FieldDescriptorProto: "9",
  EnumDescriptorProto: "4",
  EnumValueDescriptorProto: "4",
  ServiceDescriptorProto: "4",
  MethodDescriptorProto: "5",
};

/** Where `doc` is kept instead. */
export const DOC_NUMBER = 10_000;

/** The key of a descriptor type in the two tables above. */
export const descriptorName = (fullName: string): string => /^google\.protobuf\.(.*)/.exec(fullName)?.[1] ?? "";
