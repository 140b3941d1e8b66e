import type { MessagePlan } from "../plan/plan.js";

/** What a codec throws. Each level adds to the path, and the public call turns it into an error. */
export class Fault {
  path = "";

  constructor(
    readonly code: string,
    readonly reason: string,
    readonly offset = 0,
  ) {}
}

/** Puts a list index or a map key before the path of a fault. */
export function atIndex(error: unknown, index: unknown): unknown {
  if (error instanceof Fault && index !== undefined) error.path = `[${JSON.stringify(index)}]${error.path}`;
  return error;
}

/** Puts a field, and perhaps an index, before the path of a fault. */
export function withinField(error: unknown, field: string | undefined, index?: unknown): unknown {
  if (atIndex(error, index) instanceof Fault && field) (error as Fault).path = `.${field}${(error as Fault).path}`;
  return error;
}

/** Like `withinField`, for the field that a tag names. */
export function withinTag(error: unknown, plan: MessagePlan, tag: number, index?: unknown): unknown {
  const field = plan.fields.find(({ number }) => number === tag >>> 3);
  return field ? withinField(error, field.name, index) : error;
}

export function tooDeep(offset?: number): Fault {
  return new Fault("too-deep", "max depth exceeded", offset);
}

/** `size` bytes are needed at `pos`. Worded as in protobuf.js, whose users match on it. */
export function truncated(pos: number, size: number | undefined, end: number): Fault {
  // A length that was itself cut off, or read from past the end.
  if (pos > end) return truncated(end, 1, end);
  return new Fault("truncated", `index out of range: ${pos} + ${size} > ${end}`, pos);
}

/** The value after `tag` ended at `pos`, past `end`. Numbers are read first and checked once, by this. */
export function overrun(tag: number, pos: number, end: number): Fault {
  const width = (tag & 7) === 1 ? 8 : (tag & 7) === 5 ? 4 : 0;
  return truncated(pos - width, width, end);
}

export function missingRequired(field: string): Fault {
  return new Fault("missing-required", `missing required '${field}'`);
}

export function oneofConflict(oneof: string): Fault {
  return new Fault("oneof-conflict", `more than one member of oneof '${oneof}' is set`);
}

export function misfit(value: unknown, expected: string): Fault {
  const shown =
    typeof value === "string"
      ? JSON.stringify(value.slice(0, 40))
      : Object(value) === value
        ? Object.prototype.toString.call(value)
        : String(value);
  return new Fault("invalid-value", `expected ${expected}, got ${shown}`);
}
