import { messageFactory } from "../codec/binary.js";
import { checkDepth } from "../format/errors.js";
import { planOf } from "../format/plan-of.js";
import { unknownsOf } from "../format/unknown-fields.js";
import { checkedList, checkedMap, checkedMessage, isSet } from "../format/values.js";
import { hasField, hasOwn, setOwn } from "../plan/fields.js";
import type { FieldPlan, Fields, MessagePlan } from "../plan/plan.js";
import type { MessageType } from "../plan/types.js";
import { newBuffer } from "../wire/buffer-choice.js";
import { addUnknown } from "../wire/unknown.js";

/** A deep copy, with extensions and unknown fields. It shares nothing that can be changed with the original. */
export function clone<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  message: NoInfer<T | Init>,
): T {
  return copyMessage(planOf(type), message, 0) as T;
}

/**
 * Merges `source` into `target`, as decoding one after the other would: fields that are set replace, lists append, map
 * entries replace by key, and messages merge. Returns `target`, which shares nothing with `source`.
 */
export function merge<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  target: NoInfer<T>,
  source: NoInfer<T | Init>,
): T {
  // Copying first means that a source which is too deep, or is part of the target, leaves nothing half done.
  absorb(planOf(type), target as Fields, copyMessage(planOf(type), source, 0));
  return target;
}

function copyMessage(plan: MessagePlan, value: unknown, depth: number): Fields {
  checkDepth(depth);
  const source = checkedMessage(value);
  const copy = messageFactory(plan)();
  for (const field of plan.fields) {
    if (isSet(source, field)) setOwn(copy, field.property, copyField(field, source[field.property], depth));
  }
  for (const entry of unknownsOf(source)) addUnknown(copy, newBuffer(entry));
  return copy;
}

export function copyField(field: FieldPlan, content: unknown, depth: number): unknown {
  if (field.shape === "singular") return copyValue(field, content, depth);
  if (field.shape === "list") return Array.from(checkedList(content), (value) => copyValue(field, value, depth));
  const map = {};
  for (const [key, value] of Object.entries(checkedMap(content))) setOwn(map, key, copyValue(field, value, depth));
  return map;
}

function copyValue({ message, type }: FieldPlan, value: unknown, depth: number): unknown {
  if (message) return copyMessage(message, value, depth + 1);
  return type === "bytes" && typeof value === "object" ? newBuffer(value as Uint8Array) : value;
}

/** Moves the fields of `source` into `target`. */
function absorb(plan: MessagePlan, target: Fields, source: Fields): void {
  for (const field of plan.fields) {
    if (!hasField(source, field)) continue;
    const value = source[field.property];
    const present = hasOwn(target, field.property) ? target[field.property] : undefined;
    if (present == null) setField(target, field, value);
    else if (field.shape === "list") for (const element of value as unknown[]) (present as unknown[]).push(element);
    else if (field.shape === "map")
      for (const [key, entry] of Object.entries(value as Fields)) setOwn(present, key, entry);
    else if (field.message && isSet(target, field)) absorb(field.message, present as Fields, value as Fields);
    else setField(target, field, value);
  }
  for (const entry of unknownsOf(source)) addUnknown(target, entry);
}

/** Also clears the other members of its oneof. */
export function setField(message: Fields, field: FieldPlan, value: unknown): void {
  for (const { property } of field.oneof?.fields ?? []) delete message[property];
  setOwn(message, field.property, value);
}

export function clearField(message: Fields, { shape, property }: FieldPlan): void {
  if (shape === "singular") delete message[property];
  else setOwn(message, property, shape === "list" ? [] : {});
}
