export { BinaryReader } from "./binary-reader.js";
export { BinaryWriter } from "./binary-writer.js";
export type { ByteSource } from "./bytes.js";
export { $extend, $extension, $message, $namespace, $publish } from "./define.js";
export { FieldMap as Map } from "./map.js";
export { Message } from "./message.js";
export { ExtensionFieldInfo } from "./schema.js";
export type { JavaScriptValue } from "./well-known.js";
