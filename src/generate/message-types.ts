import { type Code, docComment, identifier, join, js, propertyKey } from "../codec/code.js";
import type { FieldPlan } from "../plan/plan.js";
import { block } from "./block.js";
import { decodedType, inputType } from "./field-types.js";
import type { Module } from "./module.js";
import { claim, nestedTypeName } from "./names.js";
import type { MessageOutline } from "./outline.js";

type Oneof = MessageOutline["oneofs"][number];

/** TypeScript multiplies the cases of a message's oneofs out, and compares them pair by pair. */
const MAX_CASES = 100;

/** The oneofs that become unions: the first, and as many more as TypeScript can bear. */
function narrowingOneofs({ oneofs }: MessageOutline): Oneof[] {
  let cases = 1;
  return oneofs.filter(({ members }) => {
    const product = cases * (members.length + 1);
    if (cases > 1 && product > MAX_CASES) return false;
    cases = product;
    return true;
  });
}

function declareType(name: Code, members: (Code | undefined)[], unions: Code[], alternative?: Code): Code {
  if (unions.length === 0) return js`interface ${name} ${block(members)}`;
  return js`type ${name} = ${alternative && js`${alternative} | `}${join([block(members), ...unions], js` & `)};`;
}

const anyOf = (names: string[]): Code =>
  join(
    names.map((name) => js`${name}`),
    js` | `,
  );

/** The type of a decoded message. */
export function printDecodedType(name: Code, message: MessageOutline, module: Module): Code {
  const fields = message.fields.flatMap(({ plan, doc }) => [docComment(doc), decodedMember(plan, module)]);
  const selectors = message.oneofs.flatMap(({ property, members, doc }) => [
    docComment(doc),
    js`${propertyKey(property)}: ${anyOf(members)} | undefined;`,
  ]);
  const unions = narrowingOneofs(message).map(({ property, members }) => {
    const selector = propertyKey(property);
    // `{}` only takes null and undefined away. Repeating the type would square it, if it is a union such as an enum.
    const cases = members.map((member) => js`| { ${selector}: ${member}; ${propertyKey(member)}: {} }`);
    return js`(\n${cases}\n| { ${selector}: undefined }\n)`;
  });
  return declareType(name, [...fields, ...selectors], unions);
}

function decodedMember(field: FieldPlan, module: Module): Code {
  const key = propertyKey(field.property);
  const type = decodedType(field, module);
  if (field.presence === "explicit" && field.defaultValue === null) return js`${key}?: ${type} | null;`;
  return field.oneof ? js`${key}?: ${type};` : js`${key}: ${type};`;
}

/** The type of what `create` and `toBinary` accept. Every decoded message fits it. */
export function printInitType(name: Code, message: MessageOutline, module: Module): Code {
  const members = message.fields.flatMap(({ plan, doc }) => {
    // To TypeScript, an object that leaves `toString` out still has Object's.
    const inherited = plan.property in Object.prototype && plan.property[0] !== "_";
    const type = js`${inputType(plan, module)}${inherited ? js` | Object[${plan.property}]` : undefined}`;
    return [docComment(doc), js`${propertyKey(plan.property)}?: ${type} | null | undefined;`];
  });
  const unions = narrowingOneofs(message)
    .filter(({ members }) => members.length > 1 && !members.some((member) => member in Object.prototype))
    .map(({ property, members }) => js`${module.runtimeType("OneOf")}<${property}, ${anyOf(members)}>`);
  // A type without members would accept any object.
  const body = members.length > 0 ? members : [js`$empty?: never;`];
  // The decoded type fits anyway. Naming it spares TypeScript comparing each of its cases with each of these, at every depth.
  return declareType(name, body, unions, module.type(message.fullName));
}

export const hasNestedTypes = ({ nested }: MessageOutline): boolean => nested.some(({ kind }) => kind !== "extension");

/** The body of the namespace that makes `Pet.Toy` a type, as well as a value. */
export function printNestedTypes(message: MessageOutline, module: Module): Code {
  const types = message.nested.filter(({ kind }) => kind !== "extension");
  const taken = new Set(types.map(({ name }) => nestedTypeName(name)));
  const aliases = types.flatMap((nested) => {
    const name = identifier(nestedTypeName(nested.name));
    const lines = [docComment(nested.doc), js`type ${name} = ${module.type(nested.fullName)};`];
    if (nested.kind !== "message") return lines;
    lines.push(js`type ${identifier(claim(`${nested.name}Init`, taken))} = ${module.initType(nested.fullName)};`);
    if (hasNestedTypes(nested)) lines.push(js`namespace ${name} ${printNestedTypes(nested, module)}`);
    return lines;
  });
  return block(aliases);
}
