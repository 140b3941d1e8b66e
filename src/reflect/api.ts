// What the light and the full build have in common.
export * from "../minimal/api.js";
export type { Extension, MessageType } from "../plan/types.js";
export type { Codegen } from "./codegen.js";
export type { FieldDecorator, OneOfDecorator, TypeDecorator } from "./decorate.js";
export { Enum } from "./enum.js";
export { Field, type FieldBase } from "./field.js";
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
export { MapField } from "./map-field.js";
export { Message, type ReflectedMessage } from "./message.js";
export { Method } from "./method.js";
export { Namespace, type NamespaceBase } from "./namespace.js";
export { ReflectionObject } from "./object.js";
export { OneOf } from "./oneof.js";
export { Root } from "./root.js";
export { Service } from "./service.js";
export { Type } from "./type.js";
export { types } from "./types.js";
export { util } from "./util.js";
export {
  type IWrapper,
  type WrapperFromObjectConverter,
  type WrapperToObjectConverter,
  wrappers,
} from "./wrappers.js";
