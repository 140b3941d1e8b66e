/** Each entry of `$unknowns` is one whole field, with its tag. */
export interface WithUnknowns {
  $unknowns?: Uint8Array[];
}

export function addUnknown(message: object, field: Uint8Array): void {
  const unknowns = (message as WithUnknowns).$unknowns;
  if (unknowns) unknowns.push(field);
  else setUnknowns(message, [field]);
}

/** Not enumerable, as in protobuf.js, so that a message's keys are its fields. */
export function setUnknowns(message: object, fields: Uint8Array[] | undefined): void {
  Object.defineProperty(message, "$unknowns", { value: fields, writable: true, configurable: true });
}
