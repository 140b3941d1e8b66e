import type { Registry } from "../format/registry.js";

interface SharedOptions {
  /** The types inside `Any`, and extensions that the type does not know. A reflected type's root is also searched. */
  registry?: Registry;
}

export interface FromTextOptions extends SharedOptions {
  /** Skips fields that the schema does not have. By default they are errors. */
  ignoreUnknownFields?: boolean;
  /** Allows required fields to be missing. */
  partial?: boolean;
  /** @internal Floats are not rounded to 32 bits, and 64-bit map keys are read as decimal. */
  likeProtobufjs?: boolean;
}

export interface ToTextOptions extends SharedOptions {
  /** Leaves out unknown fields. By default they are written by number, which no reader of the text format accepts. */
  omitUnknownFields?: boolean;
  /** Writes the message inside an `Any` whose type is known, in place of its bytes. */
  expandAny?: boolean;
  /** Spaces a level, or the text to indent with. The default is 2, as in protoc. */
  indent?: number | string;
}
