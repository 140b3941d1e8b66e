import { type Code, docComment, propertyKey } from "../../../codec/code.js";
import { isLongType } from "../../../plan/fields.js";
import type { FieldPlan, OneofPlan } from "../../../plan/plan.js";
import type { ReflectionObject } from "../../../reflect/object.js";
import type { Type } from "../../../reflect/type.js";
import { pathOf } from "./names.js";
import type { Scope } from "./scope.js";

// The JSDoc of static code. `pbts` makes declarations from these tags alone.

type Lines = (string | false | null | undefined)[];

export function annotate(scope: Scope, ...lines: Lines): Code | undefined {
  return scope.flags.comments ? docComment(lines.filter(Boolean).join("\n")) : undefined;
}

/** A JSON descriptor may have anything in a comment's place. */
const textOf = (comment: unknown): string => (typeof comment === "string" ? comment : "");

/** A schema's comment, in which no line can pass for a tag. */
export const prose = (comment: unknown): string =>
  textOf(comment).replace(/^([^\S\n\r\u2028\u2029]*)@(?!deprecated\b)/gm, "$1\\@");

export const oneLine = (comment: unknown): string => textOf(comment).replace(/\s+/g, " ");

export const deprecation = (object: ReflectionObject): string | false =>
  object.getOption("deprecated") === true && "@deprecated";

/** A member's name, quoted if need be. */
export const key = (name: string): string => (name === "__proto__" ? name : propertyKey(name).text);

export const quote = (text: string): string => JSON.stringify(text);

/** A definition's name in a type. */
export function typeName(definition: ReflectionObject, { unit }: Scope): string {
  const owner = unit.ownerOf(definition);
  const name = pathOf(definition).join(".");
  return owner === unit ? name : `import(${quote(unit.specifierOf(owner))}).${name}`;
}

/** A built-in type's name, which a definition of the schema may hide. */
export function builtIn(name: "Error" | "Long" | "Promise" | "Uint8Array", scope: Scope): string {
  if (!scope.definedNames.has(name)) return name;
  return name === "Long" ? "$protobuf.Long" : `globalThis.${name}`;
}

/** What stands for a message: an instance, any object with its fields, or one whose oneofs narrow. */
export type Form = "" | ".$Properties" | ".$Shape";

export const formOf = (form: Form, { flags }: Scope): Form => (flags.forceMessage ? "" : form);

function valueType(field: FieldPlan, form: Form, scope: Scope): string {
  const { type } = field;
  const { forceLong, forceNumber } = scope.flags;
  if (field.message) return typeName(scope.definitionOf(field), scope) + formOf(form, scope);
  if (field.enum) return typeName(scope.definitionOf(field), scope);
  if (type === "bytes") return builtIn("Uint8Array", scope);
  if (!isLongType(type)) return type === "string" ? type : type === "bool" ? "boolean" : "number";
  return forceLong ? builtIn("Long", scope) : forceNumber ? "number" : `number|${builtIn("Long", scope)}`;
}

function fieldType(field: FieldPlan, form: Form, scope: Scope, isInput: boolean): string {
  let value = valueType(field, form, scope);
  if (field.enum && isInput && scope.flags.forceEnumString) value = `keyof typeof ${value}|${value}`;
  return field.shape === "list" ? `Array.<${value}>` : field.shape === "map" ? `Object.<string,${value}>` : value;
}

/** Whether `--null-semantics` counts the field as one with presence. As in protobufjs-cli, a message alone has none. */
const isNullable = (field: FieldPlan, type: Type): boolean =>
  field.presence !== "required" && type.fields[field.property].hasPresence;

/** Whether an unset field reads as null rather than as its default. */
export function readsAsNull(field: FieldPlan, type: Type, { flags }: Scope): boolean {
  if (field.shape !== "singular") return false;
  if (field.oneof || field.message) return true;
  return flags.nullSemantics ? isNullable(field, type) : !!flags.nullDefaults && field.presence !== "required";
}

/** The type of an instance's field. */
export function memberType(field: FieldPlan, type: Type, scope: Scope): string {
  if (scope.flags.nullSemantics) return fieldType(field, "", scope, false) + (isNullable(field, type) ? "|null" : "");
  const mayBeNull = readsAsNull(field, type, scope) && field.presence !== "required";
  return fieldType(field, ".$Properties", scope, false) + (mayBeNull ? "|null|undefined" : "");
}

/** The type of a plain object's field. */
function propertyType(field: FieldPlan, type: Type, form: Form, scope: Scope): string {
  const mayBeNull = scope.flags.nullSemantics ? isNullable(field, type) : field.presence !== "required";
  return fieldType(field, form, scope, true) + (mayBeNull ? "|null" : "");
}

export const oneofType = ({ fields }: OneofPlan): string => fields.map(({ property }) => quote(property)).join("|");

export const realOneofs = (type: Type): OneofPlan[] =>
  type.$plan.oneofs.filter(({ synthetic, fields }) => !synthetic && fields.length > 0);

export const unknownsProperty = (scope: Scope): string =>
  `@property {Array.<${builtIn("Uint8Array", scope)}>} [$unknowns] Unknown fields, if decoding kept them`;

/** `Pet.$Properties`, `IPet` and `Pet.$Shape`. */
export function objectTypes(type: Type, fields: readonly FieldPlan[], scope: Scope): (Code | undefined)[] {
  const path = pathOf(type);
  const name = path.join(".");
  const properties = fields.map((field) => {
    const label = field.presence === "required" ? key(field.property) : `[${key(field.property)}]`;
    const comment = oneLine(type.fields[field.property].comment);
    return `@property {${propertyType(field, type, ".$Properties", scope)}} ${label} ${comment}`;
  });
  const interfaceName = [...path.slice(0, -1), `I${type.name}`].join(".");
  return [
    annotate(
      scope,
      `The fields of ${type.name}, as a plain object.`,
      `@typedef {Object} ${name}.$Properties`,
      ...properties,
      ...realOneofs(type).map((oneof) => `@property {${oneofType(oneof)}} [${key(oneof.property)}]`),
      unknownsProperty(scope),
    ),
    type.parent?.get(`I${type.name}`)
      ? undefined
      : annotate(scope, `@interface ${interfaceName}`, `@augments ${name}.$Properties`),
    annotate(scope, "The same, with oneofs that narrow.", `@typedef {${shapeOf(type, fields, scope)}} ${name}.$Shape`),
  ];
}

/** TypeScript multiplies intersected unions out, and gives up at 100,000 members. It is slow long before. */
const MOST_COMBINATIONS = 1000;

function shapeOf(type: Type, fields: readonly FieldPlan[], scope: Scope): string {
  const oneofs = realOneofs(type);
  const combinations = oneofs.reduce((count, oneof) => count * (oneof.fields.length + 1), 1);
  if (combinations > MOST_COMBINATIONS || (oneofs.length === 0 && !fields.some(({ message }) => message))) {
    return `${pathOf(type).join(".")}.$Properties`;
  }
  const members = fields.map((field) => {
    const mark = field.presence === "required" ? "" : "?";
    return `  ${key(field.property)}${mark}: ${propertyType(field, type, ".$Shape", scope)};`;
  });
  const unions = oneofs.map((oneof) => {
    const choices = [undefined, ...oneof.fields].map((chosen) => {
      const parts = oneof.fields.map((field) =>
        field === chosen
          ? `${key(field.property)}: ${fieldType(field, ".$Shape", scope, true)}`
          : `${key(field.property)}?: null`,
      );
      return `{ ${key(oneof.property)}?: ${chosen ? quote(chosen.property) : "undefined"}; ${parts.join("; ")} }`;
    });
    return ` & (\n  ${choices.join("|\n  ")}\n)`;
  });
  return ["{", ...members, `  $unknowns?: Array.<${builtIn("Uint8Array", scope)}>;`, `}${unions.join("")}`].join("\n");
}
