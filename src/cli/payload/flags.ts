import { type Command, InvalidArgumentError, Option } from "commander";
import { addTypeFlags, type TypeFlags } from "../schema-flags.js";

/** What `decode` and `encode` have in common. */
export interface ConversionFlags extends TypeFlags {
  format: "json" | "text";
  output?: string;
  delimited?: boolean;
  maxMessageSize?: number;
}

export function wholeNumber(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError("Expected a whole number.");
  return Number(value);
}

export function addConversionFlags(command: Command): Command {
  return addTypeFlags(command)
    .argument("[input]", "the file to read (default: standard input)")
    .addOption(
      new Option("-f, --format <format>", "ProtoJSON or text format").choices(["json", "text"]).default("json"),
    )
    .option("-o, --output <file>", "write to this file (default: standard output)")
    .option("--delimited", "a stream of length-delimited messages, with one JSON value a line")
    .option("--max-message-size <bytes>", "the limit for each message of a stream (default: 64 MiB)", wholeNumber)
    .hook("preAction", () => {
      const { delimited, format } = command.opts<ConversionFlags>();
      if (delimited && format === "text") command.error("error: --delimited uses JSON Lines, not --format text");
    });
}
