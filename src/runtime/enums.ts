import { hasOwn } from "../plan/fields.js";
import type { EnumPlan } from "../plan/plan.js";

type Numbers = Readonly<Record<string, number>>;
type JsonNames = Readonly<Record<string, string>>;

const plans = /* @__PURE__ */ new WeakMap<Numbers, EnumPlan>();

function planEnum(closed: boolean, fullName: string, numbers: Numbers, jsonNames: JsonNames = {}): EnumPlan {
  let plan = plans.get(numbers);
  if (!plan) {
    const values = Object.entries(numbers).map(([name, number]) => {
      return { name, number, jsonName: hasOwn(jsonNames, name) ? jsonNames[name] : undefined };
    });
    plans.set(numbers, (plan = { fullName, closed, values }));
  }
  return plan;
}

/** The type of a row. A generated enum is a plain object, so what else is known of it is said where it is used. */
export const openEnum = (fullName: string, numbers: Numbers, jsonNames?: JsonNames): EnumPlan =>
  planEnum(false, fullName, numbers, jsonNames);

/** As `openEnum`, for an enum whose undeclared numbers are unknown fields. */
export const closedEnum = (fullName: string, numbers: Numbers, jsonNames?: JsonNames): EnumPlan =>
  planEnum(true, fullName, numbers, jsonNames);
