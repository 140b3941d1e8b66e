/** protobuf.js's property name for a field: `foo_bar` is `fooBar`, while `line_2` and `_a` stay. */
export function camelCase(name: string): string {
  let result = "";
  let from = 0;
  for (let at = name.indexOf("_", 1); at >= 0; at = name.indexOf("_", at + 1)) {
    const next = name.charCodeAt(at + 1);
    if (!(next >= 0x61 && next <= 0x7a)) continue;
    result += name.slice(from, at) + String.fromCharCode(next - 0x20);
    from = at + 2;
  }
  return result + name.slice(from);
}

/** protoc's default JSON name: underscores go, and what follows one is capitalised. `line_2` is `line2`. */
export function jsonNameOf(name: string): string {
  const camel = camelCase(name);
  return camel.includes("_") ? camel.replace(/_+([a-z]?)/g, (_, letter: string) => letter.toUpperCase()) : camel;
}

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
export const uncapitalised = (word: string): string => word.charAt(0).toLowerCase() + word.slice(1);

export const withoutLeadingDot = (name: string): string => name.replace(/^\./, "");
