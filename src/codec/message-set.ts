import type { FieldPlan, Fields, MessagePlan } from "../plan/plan.js";
import { halves } from "../wire/int64.js";
import type { Codec } from "./codec.js";
import { withinField } from "./fault.js";
import type { Output } from "./output.js";
import { readLength, readTag, readVarint } from "./read.js";
import { skipValue } from "./skip.js";
import { keepUnknown } from "./unknown.js";
import { writeVarint } from "./write.js";

// A message set writes each extension as `repeated group Item = 1 { uint32 type_id = 2; bytes message = 3; }`.

export const ITEM_TAG = 11;
const ITEM_END_TAG = 12;
const TYPE_ID_TAG = 16;
const MESSAGE_TAG = 26;

export function isItem(plan: MessagePlan, field: FieldPlan): boolean {
  return plan.messageSet && field.shape === "singular" && field.type === "message";
}

/** Reads the item whose tag spans `start..pos`, and returns where it ends. */
export function readItem(
  plan: MessagePlan,
  codecOf: (plan: MessagePlan) => Codec,
  bytes: Uint8Array,
  start: number,
  pos: number,
  end: number,
  depth: number,
  message: Fields,
): number {
  const stop = skipValue(bytes, start, pos, end, depth, ITEM_TAG);
  // The two parts come in either order, and the first of each counts.
  let typeId: number | undefined;
  let payload: [start: number, end: number] | undefined;
  for (let next = readTag(bytes, pos); halves.low !== ITEM_END_TAG; next = readTag(bytes, pos)) {
    const tag = halves.low;
    pos = skipValue(bytes, pos, next, stop, depth, tag);
    if (tag === MESSAGE_TAG) payload ??= [readLength(bytes, next), pos];
    else if (tag === TYPE_ID_TAG && readVarint(bytes, next)) typeId ??= halves.low;
  }
  const field = plan.fields.find((candidate) => candidate.number === typeId);
  if (!field?.message || !payload || !isItem(plan, field)) keepUnknown(message, bytes, start, stop);
  else {
    try {
      const previous = (message[field.property] ?? null) as Fields | null;
      message[field.property] = codecOf(field.message).decode(bytes, ...payload, depth - 1, previous, 0);
    } catch (error) {
      throw withinField(error, field.name);
    }
  }
  return stop;
}

export function writeItem(out: Output, pos: number, field: FieldPlan, write: (pos: number) => number): number {
  pos = write(writeVarint(out, pos, ITEM_END_TAG));
  for (const number of [MESSAGE_TAG, field.number, TYPE_ID_TAG, ITEM_TAG]) pos = writeVarint(out, pos, number);
  return pos;
}
