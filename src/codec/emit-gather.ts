import { isZero } from "../plan/fields.js";
import type { FieldPlan, MessagePlan } from "../plan/plan.js";
import { type Code, identifier, js, member } from "./code.js";
import type { EmitScope } from "./emit-scope.js";

/** Loads by name are the fastest while they meet few shapes, and each optional field can double the shapes. */
const FEW_FIELDS = 5;

/** The variable that holds a field's value while its message is encoded. */
export const local = (field: FieldPlan): Code => identifier(`field${field.number}`);

/** Whether what the field reads as when unset is something that is not written anyway. */
function hasSilentDefault({ shape, presence, defaultValue, type }: FieldPlan): boolean {
  return shape !== "singular" || defaultValue === null || (presence === "implicit" && isZero(defaultValue, type));
}

/** Checks `message`, and puts each of its own properties in that field's variable. */
export function emitGather({ fields }: MessagePlan, scope: EmitScope): Code {
  const named = (field: FieldPlan): Code => member(js`message`, field.property);
  const load = fields.length > FEW_FIELDS ? () => js`message[key]` : named;
  // Every instance has its lists and maps, so they are tried first.
  const ordered = [...fields].sort((a, b) => +(a.shape === "singular") - +(b.shape === "singular"));
  // Walking the keys finds own properties without a call for each, and costs nothing for the fields that are unset.
  const walk = js`let seen = false;
for (const key in message) {
if (!${scope.helper("hasOwn")}(message, key)) continue;
switch (key) {
${ordered.map((field) => js`case ${field.property}: ${local(field)} = ${load(field)}; break;`)}
default: continue;
}
seen = true;
}
if (seen === false || depth < 0) ${scope.helper("checkMessage")}(out, message, depth);`;
  if (fields.length > FEW_FIELDS || !fields.every(hasSilentDefault)) return walk;
  return js`const maker = message?.constructor;
if (maker === this.ctor && depth >= 0) {
${fields.map((field) => js`${local(field)} = ${named(field)};`)}
} else {
${walk}
}`;
}
