// A type that does not know an extension keeps it among `$unknowns`. To read or write one there, the codec is given a
// "holder": a stand-in for the extended type that has this extension as its only field.

import { interpretConstructor } from "../codec/message-class.js";
import { hasField } from "../plan/fields.js";
import { type FieldPlan, type Fields, type MessagePlan, perPlan } from "../plan/plan.js";
import { addUnknown, setUnknowns } from "../wire/unknown.js";
import { decodeEmbedded, encodeEmbedded } from "./embedded.js";
import type { Resolver } from "./registry.js";
import { parseUnknown, unknownsOf } from "./unknown-fields.js";

function holderPlan({ fullName, messageSet }: MessagePlan, fields: FieldPlan[]): MessagePlan {
  const plan = {
    fullName,
    fields,
    declaredFields: fields,
    oneofs: [],
    messageSet,
    reservedNames: [],
    strict: true,
  } as unknown as MessagePlan;
  return Object.assign(plan, { ctor: interpretConstructor(plan) });
}

const holderOf = /* @__PURE__ */ perPlan((plan: MessagePlan) =>
  perPlan((field: FieldPlan) => holderPlan(plan, [field])),
);
const emptyHolderOf = /* @__PURE__ */ perPlan((plan: MessagePlan) => holderPlan(plan, []));

function decodeHolder(plan: MessagePlan, field: FieldPlan, entries: readonly Uint8Array[]): Fields {
  const bytes = new Uint8Array(entries.reduce((size, entry) => size + entry.length, 0));
  let at = 0;
  for (const entry of entries) {
    bytes.set(entry, at);
    at += entry.length;
  }
  return decodeEmbedded(holderOf(plan)(field), bytes);
}

/** A message whose only field is the extension, decoded from the unknown fields of `message`. */
export function loadExtension(plan: MessagePlan, message: object, field: FieldPlan): Fields {
  const entries = unknownsOf(message).filter((entry) => parseUnknown(plan, entry)?.number === field.number);
  return decodeHolder(plan, field, entries);
}

/** The entries of `$unknowns` that stand for `value`. */
export function encodeExtension(plan: MessagePlan, field: FieldPlan, value: unknown): readonly Uint8Array[] {
  return splitUnknown(plan, encodeEmbedded(holderOf(plan)(field), { [field.property]: value }));
}

/** Cuts bytes into entries of `$unknowns`. Throws unless they are whole fields. */
export function splitUnknown(plan: MessagePlan, bytes: Uint8Array): readonly Uint8Array[] {
  return unknownsOf(decodeEmbedded(emptyHolderOf(plan), bytes));
}

export function appendExtension(plan: MessagePlan, message: object, field: FieldPlan, value: unknown): void {
  for (const entry of encodeExtension(plan, field, value)) addUnknown(message, entry);
}

/** Puts `entries` in the place of all unknown fields with this number. */
export function replaceUnknown(
  plan: MessagePlan,
  message: object,
  number: number,
  entries: readonly Uint8Array[],
): void {
  const others = unknownsOf(message).filter((entry) => parseUnknown(plan, entry)?.number !== number);
  setUnknowns(message, [...others, ...entries]);
}

export interface SortedUnknowns {
  /** In order of field number. */
  readonly extensions: readonly (readonly [field: FieldPlan, value: unknown])[];
  /** What is still unknown. */
  readonly rest: readonly Uint8Array[];
}

/** Decodes those unknown fields of a message that are extensions in the registry. */
export function sortUnknowns(plan: MessagePlan, message: object, resolver: Resolver): SortedUnknowns {
  const unknowns = unknownsOf(message);
  const candidates = unknowns.length > 0 ? resolver.extensions(plan) : [];
  if (candidates.length === 0) return { extensions: [], rest: unknowns };
  const found = new Map<FieldPlan, Uint8Array[]>();
  const rest: Uint8Array[] = [];
  for (const entry of unknowns) {
    const number = parseUnknown(plan, entry)?.number;
    const field = candidates.find((candidate) => candidate.number === number);
    if (field && !found.has(field)) found.set(field, []);
    ((field && found.get(field)) ?? rest).push(entry);
  }
  const extensions: [FieldPlan, unknown][] = [];
  for (const [field, entries] of found) {
    const holder = decodeHolder(plan, field, entries);
    if (hasField(holder, field)) extensions.push([field, holder[field.property]]);
    for (const entry of unknownsOf(holder)) rest.push(entry);
  }
  return { extensions: extensions.sort(([a], [b]) => a.number - b.number), rest };
}
