/** A `StringValue`, `Int32Value` or the like that holds `value`; `undefined`, which leaves a field unset, for none. */
export function wrap<Value>(value: Value | null | undefined): { value: Value } | undefined {
  return value == null ? undefined : { value };
}

/** What a wrapper holds; `undefined` if its field is unset. */
export function unwrap<Value>(wrapper: { value: Value } | null | undefined): Value | undefined {
  return wrapper?.value;
}
