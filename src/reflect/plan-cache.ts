/** A type or enum, which keeps its plan until it or something that it contains is changed. */
export interface PlanOwner {
  $cachedPlan: object | undefined;
  /** The types whose plans refer to this one's. */
  $users: Set<PlanOwner> | undefined;
}

/** Discards the plan of `changed`, and of every type that contains it. */
export function discardPlans(changed: PlanOwner): void {
  if (!changed.$cachedPlan) return;
  const stale = new Set([changed]);
  for (const owner of stale) {
    for (const user of owner.$users ?? []) stale.add(user);
    owner.$cachedPlan = owner.$users = undefined;
  }
}
