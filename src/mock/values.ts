import type { FieldPlan, Fields, MessagePlan, ValueType } from "../plan/plan.js";
import { sampleNumber } from "./numbers.js";
import type { Subject } from "./subject.js";
import { sampleText, slug } from "./texts.js";

/** A value for the field `name` of the message `owner`, both as words. */
export function sampleScalar(subject: Subject, type: ValueType, owner: string, name: string): unknown {
  if (type === "string") return sampleText(subject, owner, name);
  if (type === "bytes") return new TextEncoder().encode(slug(subject));
  if (type === "bool") return !/^has (more|next)\b/.test(name) && subject.random.integer(0, 2) > 0;
  return sampleNumber(subject, name, type);
}

/** The types whose JSON allows less than their fields do, or whose meaning comes from the field that holds them. */
const WELL_KNOWN =
  /^google\.protobuf\.(Any|Duration|FieldMask|Struct|Timestamp|(|List|Bool|Bytes|Double|Float|U?Int32|U?Int64|String)Value)$/;

export const isWellKnown = (plan: MessagePlan): boolean => WELL_KNOWN.test(plan.fullName);

const STRING_VALUE = 3;

export function sampleWellKnown(plan: MessagePlan, subject: Subject, owner: string, name: string): Fields {
  const withField = (number: number, make: (field: FieldPlan) => unknown): Fields => {
    const field = plan.fields.find((candidate) => candidate.number === number);
    return field ? { [field.property]: make(field) } : {};
  };
  const valueIn = ({ message }: FieldPlan, key: string) => sampleWellKnown(message as MessagePlan, subject, "", key);
  // A schema can redefine these types.
  const holdsValues = plan.fields.some(
    ({ number, message }) => number === 1 && message?.fullName === "google.protobuf.Value",
  );
  switch (plan.fullName.slice("google.protobuf.".length)) {
    case "Any":
      // Only an empty one can be printed as JSON without a registry.
      return {};
    case "Timestamp":
      return withField(1, () => subject.time(name).getTime() / 1000);
    case "Duration":
      return withField(1, () => 15 * subject.random.integer(1, 240));
    case "FieldMask":
      return withField(1, () => ["name"]);
    case "Struct":
      if (!holdsValues) return {};
      return withField(1, (field) => ({ title: valueIn(field, "title"), status: valueIn(field, "status") }));
    case "ListValue":
      return holdsValues ? withField(1, (field) => [valueIn(field, name), valueIn(field, name)]) : {};
    case "Value":
      return withField(STRING_VALUE, () => sampleText(subject, owner, name));
    default:
      return withField(1, ({ type }) => sampleScalar(subject, type, owner, name));
  }
}
