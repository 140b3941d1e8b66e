import { type Code, identifier, join, js, member } from "../../../codec/code.js";
import { isInherited } from "../../../convert/steps.js";
import { isLongType, isUnsigned } from "../../../plan/fields.js";
import type { FieldPlan } from "../../../plan/plan.js";
import { fail } from "../../../reflect/errors.js";
import type { ReflectionObject } from "../../../reflect/object.js";
import { halves, splitCoerced } from "../../../wire/int64.js";
import type { Flags } from "../flags.js";
import type { Unit } from "../units.js";
import { keywordsOf } from "../wrappers.js";
import { HELPERS, type HelperName } from "./helpers.js";
import { pathOf, variableOf } from "./names.js";

/** What the parts of one static module share. */
export class Scope {
  readonly constant: Code;
  readonly variable: Code;
  /** The short name of everything that the module defines. */
  readonly definedNames = new Set<string>();
  private readonly used = new Set<string>();

  constructor(
    readonly unit: Unit,
    readonly flags: Flags,
  ) {
    ({ constant: this.constant, variable: this.variable } = keywordsOf(flags));
  }

  /** A helper's name, which also has it printed. */
  use(name: HelperName): Code {
    this.used.add(name);
    return identifier(`$${name}`);
  }

  get helpers(): Code[] {
    return Object.entries(HELPERS).flatMap(([name, code]) => (this.used.has(name) ? code : []));
  }

  /** A definition's value. Another module's is looked up on each use, so that modules may import each other. */
  reference(definition: ReflectionObject): Code {
    if (this.unit.ownerOf(definition) === this.unit) return variableOf(definition);
    return pathOf(definition).reduce(member, js`$root`);
  }

  /** The message or enum of a field. */
  definitionOf(field: FieldPlan): ReflectionObject {
    const name = (field.message ?? field.enum)?.fullName;
    return (
      this.unit.root.lookup(`.${name}`) ?? fail("invalid-path", `a part of the name '${name}' is empty or has a dot`)
    );
  }

  typeOf(field: FieldPlan): Code {
    return this.reference(this.definitionOf(field));
  }

  /** A value in decoded form, made anew each time that the code runs. */
  literal({ type }: Pick<FieldPlan, "type">, value: unknown): Code {
    if (value == null) return js`null`;
    if (type === "bytes") return js`$util.newBuffer([${join(Array.from(value as Uint8Array, (byte) => js`${byte}`))}])`;
    if (!isLongType(type)) return js`${value as string}`;
    splitCoerced(value);
    return js`${this.use("long")}(${halves.low}, ${halves.high}, ${isUnsigned(type)})`;
  }

  /** Whether `value`, in a form that encodes, is not the one that a field without presence leaves out. */
  isNotZero({ type, defaultValue }: FieldPlan): Code {
    if (type === "string" || type === "bytes") return js`value.length`;
    if (type === "bool") return js`value`;
    if (type === "float" || type === "double") return js`(value !== 0 || 1 / value < 0)`;
    return isLongType(type) ? js`!${this.use("isZero")}(value)` : js`value !== ${defaultValue as number}`;
  }
}

export const slot = ({ property }: FieldPlan, object = js`message`): Code => member(object, property);

/** Loads a field into `value`, and tells whether it is there. */
export function load(field: FieldPlan, ownOnly: boolean, object = js`message`): Code {
  const isOwn = ownOnly || isInherited(field.property) ? js` && $has.call(${object}, ${field.property})` : undefined;
  return js`(value = ${slot(field, object)}) != null${isOwn}`;
}

/** The name of the `Reader` and `Writer` methods for a scalar. */
export const methodOf = (type: FieldPlan["type"]): string => (type === "enum" ? "int32" : type);

/** The variable that tells whether a member of the field's oneof may have been seen. */
export const flagOf = ({ oneof }: FieldPlan): Code => identifier(`chosen${oneof?.fields[0].number}`);
