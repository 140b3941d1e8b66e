import { installMethods } from "./descriptor/methods.js";
import { descriptorEnum, descriptors, descriptorType } from "./descriptor/schema.js";

export type * from "./descriptor/interfaces.js";
// Named again so that the declarations of the added methods come with this module's.
export type {} from "./descriptor/methods.js";

installMethods();

export const FileDescriptorSet = descriptorType("FileDescriptorSet");
export const FileDescriptorProto = descriptorType("FileDescriptorProto");
export const DescriptorProto = descriptorType<"ExtensionRange" | "ReservedRange">("DescriptorProto");
export const ExtensionRangeOptions = descriptorType("ExtensionRangeOptions");
export const FieldDescriptorProto = descriptorType<never, "Label" | "Type">("FieldDescriptorProto");
export const OneofDescriptorProto = descriptorType("OneofDescriptorProto");
export const EnumDescriptorProto = descriptorType("EnumDescriptorProto");
export const EnumValueDescriptorProto = descriptorType("EnumValueDescriptorProto");
export const ServiceDescriptorProto = descriptorType("ServiceDescriptorProto");
export const MethodDescriptorProto = descriptorType("MethodDescriptorProto");
export const FileOptions = descriptorType<never, "OptimizeMode">("FileOptions");
export const MessageOptions = descriptorType("MessageOptions");
export const FieldOptions = descriptorType<never, "CType" | "JSType">("FieldOptions");
export const OneofOptions = descriptorType("OneofOptions");
export const EnumOptions = descriptorType("EnumOptions");
export const EnumValueOptions = descriptorType("EnumValueOptions");
export const ServiceOptions = descriptorType("ServiceOptions");
export const MethodOptions = descriptorType("MethodOptions");
export const UninterpretedOption = descriptorType<"NamePart">("UninterpretedOption");
export const FeatureSet = descriptorType<
  "VisibilityFeature",
  | "FieldPresence"
  | "EnumType"
  | "RepeatedFieldEncoding"
  | "Utf8Validation"
  | "MessageEncoding"
  | "JsonFormat"
  | "EnforceNamingStyle"
>("FeatureSet");
export const FeatureSetDefaults = descriptorType<"FeatureSetEditionDefault">("FeatureSetDefaults");
export const SourceCodeInfo = descriptorType<"Location">("SourceCodeInfo");
export const GeneratedCodeInfo = descriptorType<"Annotation">("GeneratedCodeInfo");
export const Edition = descriptorEnum("Edition").values;
export const SymbolVisibility = descriptorEnum("SymbolVisibility").values;

/** The package `google.protobuf`, which has each of the above as a property. */
export default descriptors as typeof descriptors & Omit<typeof import("./descriptor.js"), "default">;
