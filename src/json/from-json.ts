import { checkText, Fault, ParseError } from "../format/errors.js";
import { planOf } from "../format/plan-of.js";
import { Resolver } from "../format/registry.js";
import type { MessageType } from "../plan/types.js";
import { positionOf } from "../syntax/schema-error.js";
import { closeInput, openInput } from "./input.js";
import { layoutOf } from "./layout.js";
import type { FromJsonOptions } from "./options.js";
import { Output } from "./output.js";
import { pathAfter } from "./path.js";
import { JsonReader } from "./read.js";
import { writePlain } from "./write-plain.js";

/** Reads ProtoJSON text; 64-bit numbers exactly, in quotes or not. Throws `ParseError` with the path, line and column. */
export function fromJsonString<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  text: string,
  options: FromJsonOptions = {},
): T {
  checkText(text, planOf(type));
  return read(type, text, options, true) as T;
}

/** Reads ProtoJSON that is already parsed. Throws `ParseError` with the field path. */
export function fromJson<T extends object, Init extends object>(
  type: MessageType<T, Init>,
  json: unknown,
  options: FromJsonOptions = {},
): T {
  const out = Output.open();
  try {
    writePlain(out, json);
  } catch (error) {
    const path = planOf(type).fullName + pathAfter(out.close());
    throw error instanceof Fault ? new ParseError(error.code, error.message, path) : error;
  }
  return read(type, out.close(), options, false) as T;
}

function read(type: MessageType, text: string, options: FromJsonOptions, isUsersText: boolean): object {
  const plan = planOf(type);
  const input = openInput(text);
  const reader = new JsonReader(text, input, options, new Resolver(type, options.registry));
  try {
    const message = reader.message(layoutOf(plan), 0);
    reader.end();
    return message;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const path = plan.fullName + pathAfter(text.slice(0, reader.mark));
    throw new ParseError(
      error.code,
      error.message,
      path,
      isUsersText ? positionOf(text.replace(/\r(?!\n)/g, "\n"), reader.mark) : undefined,
    );
  } finally {
    closeInput(input);
  }
}
