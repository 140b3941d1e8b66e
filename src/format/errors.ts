import { TagwireError } from "../errors.js";
import type { FieldPlan, MessagePlan } from "../plan/plan.js";
import { settings } from "../wire/settings.js";

/** JSON or text that is not a valid message. */
export class ParseError extends TagwireError {
  override name = "ParseError";
  /** The field being read, such as `pkg.Pet.toys[2].name`. */
  declare readonly path: string;
  /** Counted from 1, as is `column`. Both are `undefined` where the input was not text. */
  declare readonly line: number | undefined;
  declare readonly column: number | undefined;

  constructor(code: string, reason: string, path: string, position?: { line: number; column: number }) {
    super(code, `${reason}${position ? ` at line ${position.line}, column ${position.column}` : ""} (${path})`);
    this.path = path;
    this.line = position?.line;
    this.column = position?.column;
  }
}

/** A fault whose place is not known yet. Each public function catches it, and throws an error that adds the place. */
export class Fault extends TagwireError {}

export function checkText(text: unknown, plan: MessagePlan): void {
  if (typeof text !== "string") throw new ParseError("invalid-value", "the input must be a string", plan.fullName);
}

export function checkDepth(depth: number): void {
  if (depth > settings.recursionLimit) throw tooDeep();
}

export function tooDeep(): Fault {
  return new Fault("too-deep", `max depth exceeded: more than ${settings.recursionLimit} levels of nesting`);
}

/** Input as an error message shows it: on one line, and cut short. */
export function quote(text: string): string {
  return JSON.stringify(excerpt(text));
}

export function excerpt(text: string): string {
  return text.length > 100 ? `${text.slice(0, 100)}...` : text;
}

export function outOfRange(numeral: string, type: string): Fault {
  return new Fault("out-of-range", `out of range for ${type}: ${excerpt(numeral)}`);
}

/** One step of a field path: an index, a name or a bracketed extension, or any other key. */
export function pathStep(step: string | number): string {
  if (typeof step === "number") return `[${step}]`;
  return /^(?:[A-Za-z_]\w*|\[[\w.]+\])$/.test(step) ? `.${excerpt(step)}` : `[${quote(step)}]`;
}

export function pathOf(plan: MessagePlan, steps: readonly (string | number)[]): string {
  return plan.fullName + steps.map(pathStep).join("");
}

export function missingRequired(field: FieldPlan): Fault {
  return new Fault("missing-required", `missing required field ${quote(field.name)}`);
}

export function oneofConflict(first: FieldPlan, second: FieldPlan): Fault {
  const members = `${quote(first.name)} and ${quote(second.name)}`;
  return new Fault("oneof-conflict", `multiple values for oneof ${first.oneof?.property}: ${members}`);
}

export function unknownEnumValue(field: FieldPlan, value: string | number): Fault {
  const shown = typeof value === "string" ? quote(value) : value;
  return new Fault("unknown-enum-value", `unknown enum value ${shown} for ${field.enum?.fullName}`);
}
