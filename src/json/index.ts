export { ParseError } from "../format/errors.js";
export type { JsonObject, JsonValue } from "../format/plain-json.js";
export type { Registry } from "../format/registry.js";
export { fromJson, fromJsonString } from "./from-json.js";
export type { FromJsonOptions, ToJsonOptions, ToJsonStringOptions } from "./options.js";
export { toJson, toJsonString } from "./to-json.js";
