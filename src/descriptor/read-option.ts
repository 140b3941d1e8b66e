import { TagwireError } from "../errors.js";
import { hasOwn } from "../plan/fields.js";
import type { ReflectionObject } from "../reflect/object.js";
import type { Type } from "../reflect/type.js";
import { messageBytes } from "./option-binary.js";
import type { OptionMessage } from "./option-values.js";

interface Encoded {
  typeName: string;
  bytes: Uint8Array;
}

/** By object and then by member: an enum's value, a root's file, or "" for the object itself. */
const remembered = new WeakMap<ReflectionObject, Map<string, Encoded>>();

/** Keeps custom options as bytes, so that the tree does not hold on to the compiler's descriptors. */
export function rememberOptions(object: ReflectionObject, options: OptionMessage, member = ""): void {
  if (![...options.fields.keys()].some((field) => field.isExtension)) return;
  const members = remembered.get(object) ?? new Map<string, Encoded>();
  remembered.set(object, members.set(member, { typeName: options.type.fullName, bytes: messageBytes(options) }));
}

/**
 * A custom option of a compiled definition, decoded as a field of its type would be; undefined if it is not set. `name`
 * is the extension's full name. For an enum value pass the enum and `member`, and for a file the root and its name.
 */
export function readOption(object: ReflectionObject, name: string, member = ""): unknown {
  const encoded = remembered.get(object)?.get(member);
  if (!encoded) return undefined;
  const type: Type = object.root.lookupType(`.${encoded.typeName}`);
  const fullName = name.replace(/^\(?\.?|\)$/g, "");
  const field = type.$plan.fields.find((candidate) => candidate.extension && candidate.name === fullName);
  if (!field) throw new TagwireError("unknown-option", `"${fullName}" is not an extension of ${encoded.typeName}`);
  const options = type.fromBinary(encoded.bytes);
  const value = hasOwn(options, field.property) ? options[field.property] : undefined;
  return Array.isArray(value) && value.length === 0 ? undefined : value;
}
