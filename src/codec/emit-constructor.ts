import type { MessagePlan } from "../plan/plan.js";
import { type Code, js, member } from "./code.js";
import { containersOf } from "./message-class.js";

/** The statements of a constructor that give `this` its own lists and maps. */
export function emitContainers(plan: MessagePlan): Code[] {
  return containersOf(plan).map(
    ({ property, shape }) => js`${member(js`this`, property)} = ${shape === "map" ? js`{}` : js`[]`};`,
  );
}
