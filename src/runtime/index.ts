// What generated modules import. They are kept for years, so nothing here may be removed or change its meaning.

export * from "../codec/helpers.js";
export type { Extension, MessageType, MethodDescription, ServiceDescription } from "../plan/types.js";
export { closedEnum, openEnum } from "./enums.js";
export { extension } from "./extension.js";
export { interpreted } from "./interpreted.js";
export { type GeneratedType, message } from "./message.js";
export * from "./traits.js";
export type { Long, LongInit, OneOf, UnknownEnumValue } from "./types.js";
export { asList, keysOf } from "./unchecked.js";
