import { TagwireError } from "../../errors.js";
import { isLongType } from "../../plan/fields.js";
import type { FieldPlan } from "../../plan/plan.js";
import type { Field } from "../../reflect/field.js";
import type { Type } from "../../reflect/type.js";
import { toBase64 } from "../../wire/base64.js";
import type { ExtensionOutline, MessageOutline } from "../outline.js";
import { accessorName, type FieldRow, numberIfExact, oneofsOf } from "./table.js";

/** A field, with what only its declarations need. */
export interface Row extends FieldRow<{ fullName: string }> {
  readonly enumName: string | undefined;
  readonly doc: string;
}

export function rowsOf({ fields, source, fullName }: MessageOutline): Row[] {
  const rows = fields.map(({ plan, doc }) => rowOf(plan, (source as Type).fieldsById[plan.number], doc));
  requireDistinct(fullName, [
    ...rows.map((row): [string, string] => [row.name, `get${accessorName(row)}`]),
    ...oneofsOf(rows).map(({ members, enumName }): [string, string] => [`${members[0].oneof}`, `get${enumName}`]),
  ]);
  return rows;
}

export function extensionRow({ plan, source, doc }: ExtensionOutline): Row {
  return rowOf(plan.field, source as Field, doc);
}

function rowOf(plan: FieldPlan, field: Field, doc: string): Row {
  const { number, message, keyType, delimited } = plan;
  const asString = isLongType(plan.type) && !keyType && field.getOption("jstype") === "JS_STRING";
  const declared = field.$default === undefined ? undefined : defaultOf(plan, field, asString);
  return {
    number,
    name: delimited && (field.resolvedType as Type).group ? (field.resolvedType as Type).name : field.protoName,
    type: message ?? (plan.type as Exclude<FieldPlan["type"], "message">),
    key: keyType,
    label: labelOf(plan),
    oneof: plan.oneof && field.partOf?.$protoName,
    group: delimited ? ((field.resolvedType as Type).group ? "declared" : "delimited") : undefined,
    asString: asString || undefined,
    default: declared,
    first: (declared === undefined && plan.shape !== "list" && plan.enum?.values[0].number) || undefined,
    enumName: plan.enum?.fullName,
    doc,
  };
}

function labelOf({ shape, packed, presence }: FieldPlan): Row["label"] {
  if (shape === "list") return packed ? "packed" : "repeated";
  return presence === "implicit" ? undefined : presence === "required" ? "required" : "optional";
}

function defaultOf({ type, defaultValue }: FieldPlan, { $default }: Field, asString: boolean): Row["default"] {
  if (type === "bytes") return toBase64(defaultValue as Uint8Array);
  if (isLongType(type)) return asString ? `${$default}` : numberIfExact(`${$default}`);
  return (type === "enum" ? defaultValue : $default) as Row["default"];
}

/** google-protobuf's naming can give two things one name, and one of them would then be lost. */
export function requireDistinct(scope: string, names: readonly [declared: string, generated: string][]): void {
  const owners = new Map<string, string>();
  for (const [declared, generated] of names) {
    const other = owners.get(generated);
    if (other !== undefined) {
      throw new TagwireError("name-clash", `in ${scope}, ${other} and ${declared} would both become ${generated}`);
    }
    owners.set(generated, declared);
  }
}
