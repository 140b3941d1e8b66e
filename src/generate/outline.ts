import { withoutLeadingDot } from "../plan/names.js";
import type { EnumPlan, ExtensionPlan, FieldPlan, MessagePlan } from "../plan/plan.js";
import type { MethodDescription } from "../plan/types.js";
import { Enum } from "../reflect/enum.js";
import { Field } from "../reflect/field.js";
import type { ReflectionObject } from "../reflect/object.js";
import { enumPlan } from "../reflect/plan.js";
import { Service } from "../reflect/service.js";
import { own } from "../reflect/tables.js";
import { Type } from "../reflect/type.js";
import { describeService } from "../rpc/service.js";

// What a file declares, as the printers need it: plans for all that decides behaviour, and the text of doc comments.

interface Named {
  name: string;
  /** Without a leading dot. */
  fullName: string;
  doc: string;
  source: ReflectionObject;
}

export interface MessageOutline extends Named {
  kind: "message";
  /** Without synthetic oneofs, or the extensions of other files: those stay among the unknown fields. */
  plan: MessagePlan;
  /** In the order of their declaration. */
  fields: { plan: FieldPlan; doc: string }[];
  oneofs: { property: string; members: string[]; doc: string }[];
  nested: Declaration[];
}

export interface EnumOutline extends Named {
  kind: "enum";
  values: { name: string; number: number; doc: string }[];
  plan: EnumPlan;
}

export interface ExtensionOutline extends Named {
  kind: "extension";
  plan: ExtensionPlan;
}

export interface ServiceOutline extends Named {
  kind: "service";
  methods: { key: string; method: MethodDescription; doc: string }[];
}

export type Declaration = MessageOutline | EnumOutline | ExtensionOutline | ServiceOutline;

export const fullNameOf = (object: ReflectionObject): string => withoutLeadingDot(object.fullName);

export const saysDeprecated = (doc: string): boolean => /(^|\s)@deprecated\b/.test(doc);

function docOf({ comment, options }: Pick<Partial<ReflectionObject>, "comment" | "options">): string {
  const text = comment ?? "";
  return options?.deprecated && !saysDeprecated(text) ? `${text}\n\n@deprecated` : text;
}

export function outline(definitions: readonly ReflectionObject[]): Declaration[] {
  return definitions.flatMap((object): Declaration | [] => {
    const named = { name: object.name, fullName: fullNameOf(object), doc: docOf(object), source: object };
    if (object instanceof Type) return outlineMessage(object, named);
    if (object instanceof Enum) return outlineEnum(object, named);
    if (object instanceof Service) return outlineService(object, named);
    return object instanceof Field ? { ...named, kind: "extension", plan: object.$extension } : [];
  });
}

function outlineEnum(source: Enum, named: Named): EnumOutline {
  const plan = enumPlan(source);
  const values = plan.values.map(({ name, number }) => {
    const doc = docOf({ comment: own(source.comments, name), options: own(source.valuesOptions, name) });
    return { name, number, doc };
  });
  return { ...named, kind: "enum", values, plan };
}

function outlineService(service: Service, named: Named): ServiceOutline {
  const methods = Object.entries(describeService(service).methods).map(([key, method], index) => {
    return { key, method, doc: docOf(service.methodsArray[index]) };
  });
  return { ...named, kind: "service", methods };
}

function outlineMessage(type: Type, named: Named): MessageOutline {
  const plan = ownPlan(type);
  const byNumber = new Map(plan.fields.map((field) => [field.number, field]));
  const fields = type.fieldsArray
    .filter((field) => !field.declaringField)
    .map((field) => ({ plan: byNumber.get(field.id) as FieldPlan, doc: docOf(field) }));
  const oneofs = plan.oneofs.map(({ property, fields }) => {
    return { property, members: fields.map((field) => field.property), doc: docOf(type.oneofs[property]) };
  });
  return { ...named, kind: "message", plan, fields, oneofs, nested: outline(type.nestedArray) };
}

function ownPlan({ $plan: plan, fieldsById, filename }: Type): MessagePlan {
  const fields = plan.fields
    .filter((field) => !field.extension || fieldsById[field.number].declaringField?.filename === filename)
    .map((field) => (field.oneof?.synthetic ? { ...field, oneof: undefined } : field));
  const oneofs = plan.oneofs.filter((oneof) => !oneof.synthetic);
  return Object.create(plan, {
    fields: { value: fields },
    declaredFields: { value: fields },
    oneofs: { value: oneofs },
  });
}
