export type { JsonOptions } from "./as-json.js";
export type { DecodeOptions } from "./binary.js";
export { Compiler } from "./compiler.js";
export { Enum, EnumValue } from "./enum.js";
export { Message, type MessageClass, type ProtoField } from "./message.js";
export { Protob } from "./protob.js";
export type { Registry, Scope } from "./registry.js";
export { type Future, type ProtoMethod, Service, type ServiceClass } from "./service.js";

/** protob's hook for a framework of Square's. That framework is not supported, so this does nothing. */
export function stevenInit(_framework?: unknown): void {}
