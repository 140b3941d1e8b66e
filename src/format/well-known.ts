import type { FieldPlan, MessagePlan } from "../plan/plan.js";

const PACKAGE = "google.protobuf.";

/** The fields of each type that formats treat specially, in order from number 1. */
const SIGNATURES = {
  Any: "string bytes",
  Timestamp: "int64 int32",
  Duration: "int64 int32",
  FieldMask: "list<string>",
  Struct: "map<message>",
  ListValue: "list<message>",
  Value: "enum double string bool message message",
  DoubleValue: "double",
  FloatValue: "float",
  Int64Value: "int64",
  UInt64Value: "uint64",
  Int32Value: "int32",
  UInt32Value: "uint32",
  BoolValue: "bool",
  StringValue: "string",
  BytesValue: "bytes",
};

export type WellKnownName = keyof typeof SIGNATURES;

/**
 * Which special type this is, if any. Its fields can then be taken by position, whatever their properties are called.
 * A type that has the name but other fields is an ordinary one.
 */
export function wellKnownName(plan: MessagePlan): WellKnownName | undefined {
  if (!plan.fullName.startsWith(PACKAGE)) return undefined;
  const name = plan.fullName.slice(PACKAGE.length) as WellKnownName;
  const signature = plan.fields.map(({ shape, type }) => (shape === "singular" ? type : `${shape}<${type}>`));
  return SIGNATURES[name] === signature.join(" ") ? name : undefined;
}

export function isNullValue(field: FieldPlan): boolean {
  return field.enum?.fullName === `${PACKAGE}NullValue`;
}

/** The full name that a type URL ends in; empty if it has no slash. */
export function typeNameOf(url: string): string {
  return url.includes("/") ? url.slice(url.lastIndexOf("/") + 1) : "";
}
