import { typeNameOf } from "../format/well-known.js";
import { type FieldPlan, type MessagePlan, perPlan } from "../plan/plan.js";

export const NOT_IN_URL = /[^\w.~!$&()*+,;=%/-]/;

export function isFullName(name: string): boolean {
  return name.split(".").every((part) => /^[A-Za-z_]\w*$/.test(part));
}

/** Whether the text format can hold this URL between square brackets. */
export function isTypeUrl(url: string): boolean {
  return url[0] !== "/" && !NOT_IN_URL.test(url) && !/%(?![\da-fA-F]{2})/.test(url) && isFullName(typeNameOf(url));
}

const scopeOf = (fullName: string): string => fullName.slice(0, fullName.lastIndexOf(".") + 1);

/** A group goes by its type's name, as does a delimited field that is declared just as a group would be. */
function groupName(plan: MessagePlan, { delimited, message, name }: FieldPlan): string | undefined {
  if (!delimited || !message || scopeOf(message.fullName) !== `${plan.fullName}.`) return undefined;
  const typeName = message.fullName.slice(plan.fullName.length + 1);
  return typeName.toLowerCase() === name ? typeName : undefined;
}

/** The name that a field is written under. An item of a message set that is declared in its own type goes by that. */
export function textNameOf(plan: MessagePlan, field: FieldPlan): string {
  if (!field.extension) return groupName(plan, field) ?? field.name;
  const isItem = plan.messageSet && scopeOf(field.name) === `${field.message?.fullName}.`;
  return `[${isItem ? field.message?.fullName : field.name}]`;
}

/** Every name that a field is read under. */
export function textNamesOf(plan: MessagePlan, field: FieldPlan): string[] {
  return [textNameOf(plan, field), field.extension ? field.jsonName : field.name];
}

export const fieldsByName = /* @__PURE__ */ perPlan(
  (plan: MessagePlan) =>
    new Map(plan.fields.flatMap((field) => textNamesOf(plan, field).map((name) => [name, field] as const))),
);
