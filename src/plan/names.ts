/** protobuf.js's property name for a field: `foo_bar` is `fooBar`, while `line_2` and `_a` stay. */
export function camelCase(name: string): string {
  if (name.indexOf("_", 1) < 0) return name;
  return name[0] + name.slice(1).replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** protoc's default JSON name: underscores go, and what follows one is capitalised. `line_2` is `line2`. */
export function jsonNameOf(name: string): string {
  return name.replace(/_+([a-z]?)/g, (_, letter: string) => letter.toUpperCase());
}
