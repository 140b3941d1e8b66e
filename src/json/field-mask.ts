import { Fault, quote } from "../format/errors.js";
import { jsonNameOf } from "../plan/names.js";

const snakeCase = (path: string): string => path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** Refuses a path that would not read back as itself, such as `foo_3` or `fooBar`. */
export function formatFieldMask(paths: readonly string[]): string {
  return paths
    .map((path) => {
      const json = jsonNameOf(path);
      if (/^[\w.]+$/.test(json) && snakeCase(json) === path) return json;
      throw new Fault("invalid-value", `field mask path ${quote(path)} has no JSON form that reads back the same`);
    })
    .join(",");
}

export function parseFieldMask(text: string): string[] {
  if (text === "") return [];
  return text.split(",").map((path) => {
    if (/^[A-Za-z\d.]+$/.test(path)) return snakeCase(path);
    throw new Fault("invalid-value", `invalid field mask path ${quote(path)}: expected names in camel case`);
  });
}
