import type { MessagePlan } from "../plan/plan.js";
import { halves, joinBigInt } from "../wire/int64.js";
import { settings } from "../wire/settings.js";
import type { WithUnknowns } from "../wire/unknown.js";

/** A field read without a schema. */
export type RawField = { readonly number: number } & (
  | { readonly kind: "varint"; readonly value: bigint }
  | { readonly kind: "fixed" | "bytes"; readonly value: Uint8Array }
  | { readonly kind: "group"; readonly value: readonly RawField[] }
);

export function unknownsOf(message: object): readonly Uint8Array[] {
  return (message as WithUnknowns).$unknowns ?? [];
}

/** One entry of `$unknowns`. A message set's item is given as the extension field that it stands for. */
export function parseUnknown(plan: MessagePlan, entry: Uint8Array): RawField | undefined {
  const field = parseRawFields(entry, settings.recursionLimit)?.[0];
  if (!plan.messageSet || field?.kind !== "group" || field.number !== 1) return field;
  const typeId = field.value.find(({ number, kind }) => number === 2 && kind === "varint");
  const payload = field.value.find(({ number, kind }) => number === 3 && kind === "bytes");
  return typeId && payload ? { ...payload, number: Number(typeId.value) } : field;
}

/**
 * The fields in `bytes`, or `undefined` if they are not a message with groups at most `groupDepth` deep.
 * The text format tries this on every unknown string, so failing is cheap: nothing is thrown.
 */
export function parseRawFields(bytes: Uint8Array, groupDepth: number): RawField[] | undefined {
  let at = 0;

  function readVarint(): boolean {
    halves.low = halves.high = 0;
    for (let shift = 0; shift < 70 && at < bytes.length; shift += 7) {
      const bits = bytes[at] & 0x7f;
      if (shift < 32) halves.low |= bits << shift;
      if (shift > 25) halves.high |= shift < 32 ? bits >> (32 - shift) : bits << (shift - 32);
      if (bytes[at++] < 0x80) return true;
    }
    return false;
  }

  function readField(number: number, wireType: number, depth: number): RawField | undefined {
    if (wireType === 3) {
      const value = depth < groupDepth && readFields(number, depth + 1);
      return value ? { number, kind: "group", value } : undefined;
    }
    if (wireType === 1 || wireType === 5) return readBytes(number, "fixed", wireType === 1 ? 8 : 4);
    if (wireType > 2 || !readVarint()) return undefined;
    if (wireType === 2) return readBytes(number, "bytes", halves.low >>> 0);
    return { number, kind: "varint", value: joinBigInt(halves.low, halves.high, true) };
  }

  function readBytes(number: number, kind: "fixed" | "bytes", size: number): RawField | undefined {
    return size > bytes.length - at ? undefined : { number, kind, value: bytes.subarray(at, (at += size)) };
  }

  function readFields(group: number, depth: number): RawField[] | undefined {
    const fields: RawField[] = [];
    while (at < bytes.length) {
      if (!readVarint() || halves.low >>> 3 === 0) return undefined;
      const number = halves.low >>> 3;
      const wireType = halves.low & 7;
      if (wireType === 4) return number === group ? fields : undefined;
      const field = readField(number, wireType, depth);
      if (!field) return undefined;
      fields.push(field);
    }
    return group === 0 ? fields : undefined;
  }

  return readFields(0, 0);
}
