import { joinHashKey } from "../wire/map-keys.js";
import { inherited } from "./coerce.js";
import * as helpers from "./helpers.js";
import { hashKey, looseBoolKey } from "./map-keys.js";
import { keepUnknown } from "./unknown.js";

/**
 * The helpers by name, with those that only protobuf.js's defaults need. A bundle that holds an engine holds them all;
 * generated code imports only what it calls.
 */
export const helperTable = { ...helpers, hashKey, inherited, joinHashKey, keepUnknown, looseBoolKey };
