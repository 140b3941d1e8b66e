export type { JsonObject, JsonValue } from "../format/plain-json.js";
export { anyIs, anyPack, anyUnpack } from "./any.js";
export { equals } from "./equals.js";
export { clearExtension, getExtension, hasExtension, setExtension } from "./extensions.js";
export { applyFieldMask } from "./field-mask.js";
export { clone, merge } from "./merge.js";
export { structFromJson, structToJson, valueFromJson, valueToJson } from "./struct.js";
export { durationFromMillis, durationToMillis, timestampFromDate, timestampToDate } from "./time.js";
export { unwrap, wrap } from "./wrappers.js";
