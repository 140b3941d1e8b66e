import { type EnumPlan, perPlan } from "../plan/plan.js";

export const enumNumbers = /* @__PURE__ */ perPlan(
  ({ values }: EnumPlan) => new Map(values.map(({ name, number }) => [name, number])),
);

/** Of aliases, the first declared. */
export const enumNames = /* @__PURE__ */ perPlan(
  ({ values }: EnumPlan) => new Map(values.map(({ name, number }) => [number, name] as const).reverse()),
);
