import type { Registry } from "../format/registry.js";

interface SharedOptions {
  /** The types inside `Any`, and extensions that the type does not know. A reflected type's root is also searched. */
  registry?: Registry;
  /** Allows required fields to be missing. */
  partial?: boolean;
  /**
   * @internal Floats are not rounded to 32 bits, 64-bit map keys are read as decimal, the seconds of a time are read as
   * a number, and an empty `Value` is written as null.
   */
  likeProtobufjs?: boolean;
  /** @internal For the command line: unknown fields are a list of base64 strings under the key `$unknowns`. */
  keepUnknownFields?: boolean;
}

export interface FromJsonOptions extends SharedOptions {
  /** Skips keys and enum values that the schema does not have. By default they are errors. */
  ignoreUnknownFields?: boolean;
}

export interface ToJsonOptions extends SharedOptions {
  /** Also writes fields without presence that hold their zero value, empty lists and maps among them. */
  printDefaults?: boolean;
  /** Uses the names in the .proto file as keys, in place of JSON names. */
  protoNames?: boolean;
  enumsAsNumbers?: boolean;
}

export interface ToJsonStringOptions extends ToJsonOptions {
  /** Spaces a level, or the text to indent with. By default the output is one line. */
  indent?: number | string;
}
