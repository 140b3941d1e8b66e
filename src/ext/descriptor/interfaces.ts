import type { Loose } from "../../reflect/tables.js";

// The parts of descriptor.proto's messages that correspond to reflection objects. Enums are numbers.

export type IEdition = number;
export type IFileOptionsOptimizeMode = number;
export type IFieldDescriptorProtoLabel = number;
export type IFieldDescriptorProtoType = number;
export type IFieldOptionsJSType = number;

/** What a descriptor would otherwise learn from its file. */
export interface IDescriptorContext {
  /** `"proto2"` by default. */
  edition?: string;
  features?: IFeatureSet;
  /** Keeps the names of fields as they are, instead of using their JSON names. */
  keepCase?: boolean;
}

export interface IFileDescriptorSet {
  file: IFileDescriptorProto[];
}

export interface IFileDescriptorProto {
  name?: string;
  package?: string;
  dependency?: Loose;
  publicDependency?: Loose;
  weakDependency?: Loose;
  messageType?: IDescriptorProto[];
  enumType?: IEnumDescriptorProto[];
  service?: IServiceDescriptorProto[];
  extension?: IFieldDescriptorProto[];
  options?: IFileOptions;
  sourceCodeInfo?: Loose;
  syntax?: string;
  edition?: IEdition;
}

export interface IDescriptorProto {
  name?: string;
  field?: IFieldDescriptorProto[];
  extension?: IFieldDescriptorProto[];
  nestedType?: IDescriptorProto[];
  enumType?: IEnumDescriptorProto[];
  extensionRange?: IDescriptorProtoExtensionRange[];
  oneofDecl?: IOneofDescriptorProto[];
  options?: IMessageOptions;
  reservedRange?: IDescriptorProtoReservedRange[];
  reservedName?: string[];
  visibility?: number;
}

export interface IDescriptorProtoReservedRange {
  start?: number;
  end?: number;
}

export type IDescriptorProtoExtensionRange = IDescriptorProtoReservedRange;

export interface IFieldDescriptorProto {
  name?: string;
  number?: number;
  label?: IFieldDescriptorProtoLabel;
  type?: IFieldDescriptorProtoType;
  typeName?: string;
  extendee?: string;
  defaultValue?: string;
  oneofIndex?: number;
  jsonName?: string;
  options?: IFieldOptions;
  proto3Optional?: boolean;
}

export interface IOneofDescriptorProto {
  name?: string;
  options?: IOneofOptions;
}

export interface IEnumDescriptorProto {
  name?: string;
  value?: IEnumValueDescriptorProto[];
  options?: IEnumOptions;
  reservedRange?: IDescriptorProtoReservedRange[];
  reservedName?: string[];
  visibility?: number;
}

export interface IEnumValueDescriptorProto {
  name?: string;
  number?: number;
  options?: IEnumValueOptions;
}

export interface IServiceDescriptorProto {
  name?: string;
  method?: IMethodDescriptorProto[];
  options?: IServiceOptions;
}

export interface IMethodDescriptorProto {
  name?: string;
  inputType?: string;
  outputType?: string;
  options?: IMethodOptions;
  clientStreaming?: boolean;
  serverStreaming?: boolean;
}

export interface IFileOptions {
  javaPackage?: string;
  javaOuterClassname?: string;
  goPackage?: string;
  objcClassPrefix?: string;
  csharpNamespace?: string;
  optimizeFor?: IFileOptionsOptimizeMode;
  javaMultipleFiles?: boolean;
  javaGenerateEqualsAndHash?: boolean;
  javaStringCheckUtf8?: boolean;
  ccGenericServices?: boolean;
  javaGenericServices?: boolean;
  pyGenericServices?: boolean;
  ccEnableArenas?: boolean;
  deprecated?: boolean;
}

export interface IMessageOptions {
  mapEntry?: boolean;
}

export interface IFieldOptions {
  packed?: boolean;
  jstype?: IFieldOptionsJSType;
}

export interface IOneofOptions {
  features?: IFeatureSet;
  uninterpretedOption?: Loose[];
}

export interface IEnumOptions {
  allowAlias?: boolean;
  deprecated?: boolean;
}

export interface IEnumValueOptions {
  deprecated?: boolean;
  debugRedact?: boolean;
  features?: IFeatureSet;
  featureSupport?: Loose;
  uninterpretedOption?: Loose[];
}

export interface IServiceOptions {
  deprecated?: boolean;
}

export interface IMethodOptions {
  deprecated?: boolean;
}

export interface IFeatureSet {
  fieldPresence?: number;
  enumType?: number;
  repeatedFieldEncoding?: number;
  utf8Validation?: number;
  messageEncoding?: number;
  jsonFormat?: number;
  enforceNamingStyle?: number;
  defaultSymbolVisibility?: number;
  enforceProtoLimits?: number;
}
