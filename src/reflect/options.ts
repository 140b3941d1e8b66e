import { isUnsafeProperty } from "../minimal/objects.js";
import { isObject, setOwn } from "../plan/fields.js";
import { settings } from "../wire/settings.js";
import { checkDepth, demand } from "./errors.js";
import { type Loose, type Options, own } from "./tables.js";

/** Sets the member at a dotted path. A member that is set again becomes a list, unless `ifNotSet` keeps the first. */
export function setProperty(dst: Options, path: string, value: Loose, ifNotSet?: boolean): Options {
  demand(typeof dst === "object", "dst must be an object");
  demand(path, "path must be specified");
  const keys = path.split(".");
  checkDepth(keys.length, settings.recursionLimit);
  let holder = dst;
  for (const [index, key] of keys.entries()) {
    if (isUnsafeProperty(key) || !isObject(holder)) break;
    const previous = own(holder, key);
    if (index < keys.length - 1) holder = holder[key] = previous || {};
    else if (!previous) setOwn(holder, key, value);
    else if (!ifNotSet) holder[key] = ([] as unknown[]).concat(previous, value);
  }
  return dst;
}
