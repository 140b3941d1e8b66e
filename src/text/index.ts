import { checkText, Fault, ParseError, pathOf } from "../format/errors.js";
import { planOf } from "../format/plan-of.js";
import { Resolver } from "../format/registry.js";
import type { MessageType } from "../plan/types.js";
import { decodeSource } from "../syntax/decode-source.js";
import { positionOf } from "../syntax/schema-error.js";
import type { FromTextOptions, ToTextOptions } from "./options.js";
import { TextReader } from "./read.js";
import { PROTOC_STYLE } from "./style.js";
import { writeText } from "./write.js";

export type { Registry } from "../format/registry.js";
export type { FromTextOptions, ToTextOptions };
export { ParseError };

/** Writes the text format, by default exactly as `protoc --decode` does. Throws `EncodeError` for an invalid value. */
export function toText<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  message: NoInfer<T | Init>,
  options: ToTextOptions = {},
): string {
  return writeText(type, message, options, PROTOC_STYLE);
}

/** Reads the text format. Throws `ParseError` with the field path, line and column. */
export function fromText<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  text: string,
  options: FromTextOptions = {},
): T {
  const plan = planOf(type);
  checkText(text, plan);
  const reader = new TextReader(decodeSource(text), options, new Resolver(type, options.registry));
  try {
    return reader.document(plan) as T;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new ParseError(error.code, error.message, pathOf(plan, reader.path), positionOf(reader.source, reader.mark));
  }
}
