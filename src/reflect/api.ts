// What the light and the full build have in common. Classes are exported with `*`: through a named re-export,
// `declare module "protobufjs"` (as in @grpc/proto-loader) would augment a copy of the class.
export * from "../minimal/api.js";
export type { Extension, MessageType } from "../plan/types.js";
export type { Codegen } from "./codegen.js";
export type { FieldDecorator, OneOfDecorator, TypeDecorator } from "./decorate.js";
export * from "./enum.js";
export * from "./field.js";
export { converter, decoder, encoder, verifier } from "./generators.js";
export type {
  AnyExtensionField,
  AnyNestedObject,
  IEnum,
  IExtensionField,
  IExtensionMapField,
  IField,
  IMapField,
  IMethod,
  INamespace,
  IOneOf,
  IService,
  IToJSONOptions,
  IType,
} from "./json.js";
export type { FetchCallback, IFetchOptions } from "./load/files.js";
export { load, loadSync } from "./load/load.js";
export type { LoadCallback } from "./load/loader.js";
export type { IParseOptions } from "./load/parse.js";
export * from "./map-field.js";
export { Message, type ReflectedMessage } from "./message.js";
export * from "./method.js";
export { Namespace, type NamespaceBase } from "./namespace.js";
export * from "./object.js";
export * from "./oneof.js";
export * from "./root.js";
export * from "./service.js";
export * from "./type.js";
export { types } from "./types.js";
export { util } from "./util.js";
export {
  type IWrapper,
  type WrapperFromObjectConverter,
  type WrapperToObjectConverter,
  wrappers,
} from "./wrappers.js";
