import Long from "long";
import { settings } from "./settings.js";

/** Makes the `long` package the class of the `"long"` form, unless the user has chosen. Bundles without it stay small. */
export function useLong(): void {
  if (settings.Long === undefined) settings.Long = Long;
}
