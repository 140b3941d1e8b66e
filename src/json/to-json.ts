import { EncodeError } from "../errors.js";
import { Fault } from "../format/errors.js";
import type { JsonValue } from "../format/plain-json.js";
import { planOf } from "../format/plan-of.js";
import { Resolver } from "../format/registry.js";
import type { MessageType } from "../plan/types.js";
import { indentJson } from "./indent.js";
import { layoutOf } from "./layout.js";
import type { ToJsonOptions, ToJsonStringOptions } from "./options.js";
import { Output } from "./output.js";
import { pathAfter } from "./path.js";
import { JsonWriter } from "./write.js";

/** Writes canonical ProtoJSON text. Throws `EncodeError` for a value that has no JSON form. Unknown fields are left out. */
export function toJsonString<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  message: NoInfer<T | Init>,
  options: ToJsonStringOptions = {},
): string {
  const plan = planOf(type);
  const out = Output.open();
  try {
    new JsonWriter(out, options, new Resolver(type, options.registry)).message(layoutOf(plan), message, 0);
  } catch (error) {
    const written = out.close();
    throw error instanceof Fault
      ? new EncodeError(error.code, error.message, plan.fullName + pathAfter(written))
      : error;
  }
  const { indent } = options;
  return indent ? indentJson(out.close(), typeof indent === "number" ? " ".repeat(indent) : indent) : out.close();
}

/** As `toJsonString`, but gives a value that `JSON.stringify` can write as part of a larger document. */
export function toJson<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  message: NoInfer<T | Init>,
  options?: ToJsonOptions,
): JsonValue {
  return JSON.parse(toJsonString(type, message, options));
}
