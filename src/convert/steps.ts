import { type Code, identifier, js } from "../codec/code.js";
import { type Bind, canEvaluate, evaluate } from "../codec/evaluate.js";
import { TagwireError } from "../errors.js";
import type { MessagePlan } from "../plan/plan.js";
import { asNative } from "../wire/native-errors.js";
import { settings } from "../wire/settings.js";

// Each conversion is a list of steps, one a field, and a driver that reads and writes the properties. The driver is
// either a loop or that loop unrolled as emitted code, where each property access is monomorphic.

/** Whether every object seems to have this property, as with `toString` and `__proto__`. */
export function isInherited(property: string): boolean {
  return property in Object.prototype;
}

/** Whether to unroll. Names that every object inherits need the care that only the loops take. */
export function canUnroll(plan: MessagePlan): boolean {
  return canEvaluate() && ![...plan.fields, ...plan.oneofs].some(({ property }) => isInherited(property));
}

/** Gives emitted code a name for the function of a nested message, which is looked up on its first call. */
type Link = (lookUp: () => unknown) => Code;

/** Evaluates the function that `emit` builds. Each call of a nested message gets a call site of its own. */
export function unroll<Result>(emit: (bind: Bind, link: Link) => Code): Result {
  return evaluate((bind) => {
    const links: Code[] = [];
    const driver = emit(bind, (lookUp) => {
      const name = identifier(`nested${links.length}`);
      links.push(js`let ${name} = (...args) => (${name} = ${bind(lookUp)}())(...args);`);
      return name;
    });
    return js`${links} return ${driver}`;
  });
}

export const TOO_DEEP = "max depth exceeded";

export function checkDepth(depth: number): void {
  if (depth > settings.recursionLimit) throw new TagwireError("too-deep", TOO_DEEP);
}

/** protobuf.js's `TypeError` for a value of the wrong kind. */
export function mismatch(path: string, expected: string): TagwireError {
  return asNative(new TagwireError("invalid-value", `.${path}: ${expected} expected`), TypeError);
}
