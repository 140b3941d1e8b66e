import type { Options } from "./tables.js";

// protobuf.js's JSON descriptor format.

export interface IToJSONOptions {
  keepComments?: boolean;
}

/** Ranges of numbers, both ends included, and names. */
export type Reserved = (number[] | string)[];

export type Visibility = "local" | "export";

export interface INamespace {
  options?: Options;
  nested?: { [k: string]: AnyNestedObject };
}

export interface IType extends INamespace {
  edition?: string;
  oneofs?: { [k: string]: IOneOf };
  fields: { [k: string]: IField };
  extensions?: number[][];
  reserved?: Reserved;
  group?: boolean;
  visibility?: Visibility;
  comment?: string | null;
}

export interface IField {
  edition?: string;
  rule?: string;
  type: string;
  id: number;
  /** The name in the .proto file, where it is not the field's key. */
  protoName?: string;
  /** The key in ProtoJSON, where it is not the default. */
  jsonName?: string;
  options?: Options;
  comment?: string | null;
}

export interface IExtensionField extends IField {
  extend: string;
}

export interface IMapField extends IField {
  keyType: string;
}

export interface IExtensionMapField extends IMapField {
  extend: string;
}

export interface IOneOf {
  oneof: string[];
  options?: Options;
  comment?: string | null;
}

export interface IEnum {
  edition?: string;
  values: { [k: string]: number };
  options?: Options;
  valuesOptions?: { [k: string]: Options };
  reserved?: Reserved;
  visibility?: Visibility;
  comment?: string | null;
  comments?: { [k: string]: string | null };
}

export interface IService extends INamespace {
  edition?: string;
  methods: { [k: string]: IMethod };
  comment?: string | null;
}

export interface IMethod {
  type?: string;
  requestType: string;
  responseType: string;
  requestStream?: boolean;
  responseStream?: boolean;
  options?: Options;
  comment?: string | null;
  parsedOptions?: Options[];
}

export type AnyExtensionField = IExtensionField | IExtensionMapField;
export type AnyNestedObject = IEnum | IType | IService | AnyExtensionField | INamespace | IOneOf;
