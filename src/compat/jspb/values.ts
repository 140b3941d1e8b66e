// Messages are read through the getters of the declared type, as google-protobuf does, so that a message of another
// class can stand in for one with the same fields.
import { EncodeError } from "../../errors.js";
import { isList } from "../../generate/jspb/table.js";
import type { AnyMessage, Field, Schema } from "./schema.js";

type Methods = Record<string, (argument?: unknown) => unknown>;

export function valueIn(schema: Schema, message: AnyMessage, field: Field): unknown {
  const getter = (message as unknown as Methods)?.[field.getter];
  if (typeof getter === "function") return getter.call(message);
  throw new EncodeError("invalid-value", `expected a message with ${field.getter}()`, schema.fullName);
}

/** For a field with presence. */
export function isSet(schema: Schema, message: AnyMessage, field: Field): boolean {
  const tester = (message as unknown as Methods)?.[field.tester];
  return typeof tester === "function" ? !!tester.call(message) : valueIn(schema, message, field) != null;
}

/** The known extensions that are set, in order of number. */
export function extensionsIn(schema: Schema, message: AnyMessage): [Field, unknown][] {
  const found: [Field, unknown][] = [];
  for (const number in schema.extensions) {
    const extension = schema.extensions[number];
    const value = (message as unknown as Methods).getExtension(extension);
    if (isList(extension.$field) ? (value as unknown[] | undefined)?.length : value != null)
      found.push([extension.$field, value]);
  }
  return found;
}
