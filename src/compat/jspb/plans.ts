// Plans under which the one codec behaves as google-protobuf does. Enums are plain numbers, nothing is required, and a
// map is a list of entries, whose order is then ours to choose.
import { createConstructor } from "../../codec/engine.js";
import { installDefaults } from "../../codec/message-class.js";
import { hasPresence, isList } from "../../generate/jspb/table.js";
import type { FieldPlan, MessageConstructor, MessagePlan, OneofPlan } from "../../plan/plan.js";
import { classOf, type Field, Schema } from "./schema.js";

type Direction = "read" | "write";

let plans = { read: new WeakMap<Schema, MessagePlan>(), write: new WeakMap<Schema, MessagePlan>() };

/** A new extension changes its message's plan, and so every plan that leads to it. */
export function forgetPlans(): void {
  plans = { read: new WeakMap(), write: new WeakMap() };
}

export function planOf(schema: Schema, direction: Direction): MessagePlan {
  let plan = plans[direction].get(schema);
  if (!plan) plans[direction].set(schema, (plan = new SchemaPlan(schema, direction)));
  return plan;
}

class SchemaPlan implements MessagePlan {
  readonly fullName: string;
  readonly messageSet: boolean;
  readonly reservedNames = [];
  readonly strict = true;
  private members: Pick<MessagePlan, "fields" | "oneofs"> | undefined;
  private messageClass: MessageConstructor | undefined;

  constructor(
    private readonly schema: Schema,
    private readonly direction: Direction,
  ) {
    this.fullName = schema.fullName;
    this.messageSet = schema.messageSet;
  }

  /** In declaration order and then the extensions, which is the order that they are written in. */
  get fields(): readonly FieldPlan[] {
    return (this.members ??= planMembers(this.schema, this.direction)).fields;
  }

  get oneofs(): readonly OneofPlan[] {
    return (this.members ??= planMembers(this.schema, this.direction)).oneofs;
  }

  get ctor(): MessageConstructor {
    if (!this.messageClass) installDefaults((this.messageClass = createConstructor(this)).prototype, this);
    return this.messageClass;
  }
}

function planMembers(schema: Schema, direction: Direction): Pick<MessagePlan, "fields" | "oneofs"> {
  const oneofs = new Map<string | undefined, OneofPlan & { fields: FieldPlan[] }>(
    schema.oneofs.map(({ members }, index) => [
      members[0].oneof,
      { property: `oneof${index}`, synthetic: false, fields: [] },
    ]),
  );
  const fields = [...schema.allFields.values()].map((field, index) => {
    const oneof = oneofs.get(field.oneof);
    const plan = { ...planField(schema, field, direction), oneof, extension: index >= schema.fields.length };
    oneof?.fields.push(plan);
    return plan;
  });
  return { fields, oneofs: [...oneofs.values()] };
}

function planField(owner: Schema, field: Field, direction: Direction): Omit<FieldPlan, "oneof" | "extension"> {
  const child = field.key ? entrySchema(owner, field) : classOf(field)?.$schema;
  // A message that occurs again replaces the earlier one, where the codec would merge them: it is read as a list.
  const replaces = direction === "read" && child && !field.oneof && !owner.messageSet;
  const list = isList(field) || field.key || replaces;
  return {
    number: field.number,
    name: field.name,
    property: field.property,
    jsonName: field.name,
    shape: list ? "list" : "singular",
    type: child || typeof field.type === "function" ? "message" : field.type === "enum" ? "int32" : field.type,
    keyType: undefined,
    message: child && planOf(child, direction),
    enum: undefined,
    presence: !list && hasPresence(field) ? "explicit" : "implicit",
    packed: field.label === "packed",
    delimited: !!field.group,
    validateUtf8: true,
    longs: "string",
    defaultValue: null,
  };
}

const entrySchemas = /* @__PURE__ */ new WeakMap<Field, Schema>();

/** The message that a map's entries are on the wire. */
export function entrySchema(owner: Schema, field: Field): Schema {
  let schema = entrySchemas.get(field);
  if (!schema) {
    const key = { number: 1, name: "key", type: field.key ?? "string", label: "optional" } as const;
    const value = { number: 2, name: "value", type: field.type, label: "optional", first: field.first } as const;
    entrySchemas.set(field, (schema = new Schema(`${owner.fullName}.${field.name}`, [key, value], false)));
  }
  return schema;
}
