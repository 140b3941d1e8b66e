import type { EnumPlan, MessagePlan } from "../plan/plan.js";
import type { HelperName } from "./choices.js";
import { type Code, join, js } from "./code.js";

/**
 * How emitted code refers to what is outside it: by live values at run time, and by imports in a generated module.
 * The names it gives must not be among `LOCAL_NAMES`.
 */
export interface EmitScope {
  helper(name: HelperName): Code;
  /** The `Codec` of another message type. It is evaluated at each use. */
  codec(plan: MessagePlan): Code;
  /** The built-in `Array`, which a message may have shadowed. */
  array(): Code;
}

/** Matches the parameters and variables of emitted functions. */
export const LOCAL_NAMES =
  /^(bytes|out|pos|end|depth|message|endTag|start|stop|tag|entryTag|word|size|seen|missing|index|more|maker|count|list|keys|key|value|entry|init|field|error|(field|oneof)\d+)$/;

/** Above this many fields, an emitted function is too large for engines to optimise. */
const MOST_FIELDS = 400;

/** Whether the emitter handles this type. The interpreter handles all. */
export function canEmit(plan: MessagePlan): boolean {
  return !plan.messageSet && plan.fields.length <= MOST_FIELDS;
}

/** Whether `value` is among an enum's numbers. */
export function isDeclared(value: Code, { values }: EnumPlan): Code {
  const ranges: [number, number][] = [];
  for (const number of values.map((member) => member.number).sort((a, b) => a - b)) {
    const last = ranges[ranges.length - 1];
    if (last && number <= last[1] + 1) last[1] = number;
    else ranges.push([number, number]);
  }
  const tests = ranges.map(([low, high]) =>
    low === high ? js`${value} === ${low}` : js`(${value} >= ${low} && ${value} <= ${high})`,
  );
  return tests.length ? join(tests, js` || `) : js`false`;
}
