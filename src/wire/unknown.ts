/** Holds unknown fields, a byte a character, in place of `$unknowns`. Only strict types use it. */
export const UNKNOWN_TEXT: unique symbol = /* @__PURE__ */ Symbol.for("tagwire.unknown");

/** Each entry of `$unknowns` is one whole field, with its tag. */
export interface WithUnknowns {
  $unknowns?: Uint8Array[];
  [UNKNOWN_TEXT]?: string;
}

export function addUnknown(message: object, field: Uint8Array): void {
  const unknowns = (message as WithUnknowns).$unknowns;
  if (unknowns) unknowns.push(field);
  else setUnknowns(message, [field]);
}

/** Not enumerable, as in protobuf.js, so that a message's keys are its fields. */
export function setUnknowns(message: object, fields: Uint8Array[] | undefined): void {
  delete (message as WithUnknowns)[UNKNOWN_TEXT];
  Object.defineProperty(message, "$unknowns", { value: fields, writable: true, configurable: true });
}
