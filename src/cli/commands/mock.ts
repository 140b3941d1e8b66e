import { type Command, Option } from "commander";
import { toJsonString } from "../../json/index.js";
import { mock } from "../../mock/mock.js";
import type { MessageType } from "../../plan/types.js";
import { delimit } from "../../stream/splitter.js";
import { toText } from "../../text/index.js";
import { usageError } from "../errors.js";
import type { Content } from "../files.js";
import { addMockFlags, type MockFlags } from "../mock-flags.js";
import { refuseBinaryOnTerminal, writeOutput } from "../output.js";
import { wholeNumber } from "../payload/flags.js";
import { loadType } from "../schema.js";
import { addTypeFlags, type TypeFlags } from "../schema-flags.js";

interface Flags extends TypeFlags, MockFlags {
  format: "json" | "text" | "binary";
  count?: number;
  output?: string;
}

export function define(command: Command): void {
  const format = new Option("-f, --format <format>", "ProtoJSON, text format or the wire format");
  addMockFlags(addTypeFlags(command))
    .option("-n, --count <number>", "this many samples, as JSON Lines or a length-delimited stream", wholeNumber)
    .addOption(format.choices(["json", "text", "binary"]).default("json"))
    .option("-o, --output <file>", "write to this file (default: standard output)")
    .action((flags: Flags) => {
      if (flags.format === "binary") refuseBinaryOnTerminal(flags.output);
      if (flags.format === "text" && flags.count !== undefined) {
        throw usageError("text format holds one message: use --count with --format json or binary");
      }
      const type = loadType(flags);
      return writeOutput(flags.output, flags.count === undefined ? [one(type, flags)] : many(type, flags.count, flags));
    });
}

function one(type: MessageType, flags: Flags): Content {
  const message = mock(type, flags);
  if (flags.format === "binary") return type.toBinary(message);
  return flags.format === "text" ? toText(type, message) : `${toJsonString(type, message, { indent: 2 })}\n`;
}

function* many(type: MessageType, count: number, { seed, now, format }: Flags): Generator<Content> {
  for (let index = 0; index < count; index++) {
    const message = mock(type, { seed: seed === undefined || index === 0 ? seed : `${seed} ${index}`, now });
    yield format === "binary" ? delimit(type.toBinary(message)) : `${toJsonString(type, message)}\n`;
  }
}
