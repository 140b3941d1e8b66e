import { keysOf as checkedKeysOf } from "../codec/map-keys.js";
import type { Output } from "../codec/output.js";
import { asList as checkedAsList } from "../codec/write.js";

// biome-ignore lint/suspicious/noExplicitAny: printed code checks each value as it runs, which TypeScript cannot follow
export type Unchecked = any;

// Printed code indexes the results of these, which must pass under `noUncheckedIndexedAccess`.

export const asList: (out: Output, value: unknown) => Unchecked = checkedAsList;
export const keysOf: (out: Output, map: unknown) => Unchecked = checkedKeysOf;
