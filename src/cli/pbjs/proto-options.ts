import { isObject } from "../../plan/fields.js";
import { Enum } from "../../reflect/enum.js";
import { Field } from "../../reflect/field.js";
import type { ReflectionObject } from "../../reflect/object.js";
import type { Options } from "../../reflect/tables.js";
import { Type } from "../../reflect/type.js";
import { escapeByte, escapeBytes } from "../../text/escape.js";

// The tree holds an enum value as it holds a string, so only an option's declaration tells how to write it.

const ENUM_OPTIONS = /^(?:optimize_for|ctype|jstype|idempotency_level|retention|targets)$/;
/** Written by the field itself, or without a meaning in proto2 and proto3. */
const LEFT_OUT = /^(?:default|packed|proto3_optional|features(?:\..*)?)$/;

export const quote = (text: string): string => `"${escapeBytes(text, /["\\]|(?=[^\x80-\x9f])\p{Cc}/gu)}"`;

function scalarText(value: unknown, isName: boolean): string {
  if (typeof value === "string") return isName && /^[-\w]+$/.test(value) ? value : quote(value);
  return Object.is(value, -0) ? "-0.0" : `${value}`.replace("Infinity", "inf").replace("NaN", "nan");
}

export function defaultText(field: Field): string {
  const { resolvedType, typeDefault } = field;
  if (resolvedType instanceof Enum) return resolvedType.valuesById[typeDefault];
  if (!field.bytes) return scalarText(typeDefault, false);
  const characters = Array.from(typeDefault as Uint8Array, (byte) =>
    byte < 0x80 ? quote(String.fromCharCode(byte)).slice(1, -1) : escapeByte(byte),
  );
  return `"${characters.join("")}"`;
}

/** Each option of `object` as `name = value`, or else each of `options`. */
export function optionTexts(object: ReflectionObject, options?: Options): string[] {
  // Only `parsedOptions` has every value of a repeated option, but most JSON descriptors lack it.
  const list = options ? [options] : (object.parsedOptions ?? [object.options ?? {}]);
  return list
    .flatMap((entry) => Object.entries(entry))
    .filter(([name]) => !LEFT_OUT.test(name))
    .flatMap(([name, value]) => {
      const [, extension, rest = ""] = /^\(([^)]*)\)\.?(.*)$/.exec(name) ?? [];
      const declared = extension
        ? (object.parent?.lookup(extension, [Field]) ?? object.root.lookup(extension, [Field]))
        : null;
      const field = rest
        .split(".")
        .filter(Boolean)
        .reduce(memberOf, (declared ?? undefined) as Field | undefined);
      return [value]
        .flat()
        .map((one) => `${name} = ${ENUM_OPTIONS.test(name) ? scalarText(one, true) : valueText(one, field)}`);
    });
}

function memberOf(field: Field | undefined, name: string): Field | undefined {
  const type = field?.resolve().resolvedType;
  return type instanceof Type ? type.fieldsArray.find((member) => member.resolve().protoName === name) : undefined;
}

function valueText(value: unknown, field: Field | undefined): string {
  if (Array.isArray(value)) return `[${value.map((item) => valueText(item, field)).join(", ")}]`;
  if (!isObject(value)) return scalarText(value, !!field && field.type !== "string" && !field.bytes);
  const members = Object.entries(value).map(([name, member]) => `${name}: ${valueText(member, memberOf(field, name))}`);
  return members.length > 0 ? `{ ${members.join(" ")} }` : "{}";
}
