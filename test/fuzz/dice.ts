import { Random } from "../../src/mock/random.js";

/** Everything that a case does follows from its seed. */
export class Dice extends Random {
  /** What the case has made so far, for the report if it fails. */
  notes: Record<string, unknown> = {};

  oneIn(odds: number): boolean {
    return this.integer(1, odds) === 1;
  }

  several<Item>(most: number, make: () => Item): Item[] {
    return Array.from({ length: this.integer(0, most) }, make);
  }

  /** Calls one of `choices`. */
  either<Result>(...choices: (() => Result)[]): Result {
    return this.pick(choices)();
  }
}

/** Runs one case, throws if a promise is broken, and tells whether the input was accepted. */
export type Target = (dice: Dice) => boolean;
