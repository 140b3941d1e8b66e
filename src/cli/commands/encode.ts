import type { Command } from "commander";
import { fromJsonString, ParseError } from "../../json/index.js";
import type { FromJsonOptions } from "../../json/options.js";
import type { MessageType } from "../../plan/types.js";
import { encodeDelimited } from "../../stream/delimited.js";
import { decodeSource, decodeUnicodeSource } from "../../syntax/decode-source.js";
import { fromText } from "../../text/index.js";
import { inputChunks, inputName, MAX_TEXT_SIZE, readAll } from "../input.js";
import { refuseBinaryOnTerminal, writeOutput } from "../output.js";
import { type Encoding, encodingOption, spell } from "../payload/encodings.js";
import { addConversionFlags, type ConversionFlags } from "../payload/flags.js";
import { ARRAY_HINT, withTextHint } from "../payload/hints.js";
import { type Line, readLines } from "../payload/text-stream.js";
import { loadType } from "../schema.js";

interface Flags extends ConversionFlags, FromJsonOptions {
  outputEncoding: Encoding;
}

export function define(command: Command): void {
  addConversionFlags(command)
    .addOption(encodingOption("output"))
    .option("--ignore-unknown-fields", "skip fields and enum values that the schema does not have")
    .action((input: string | undefined, flags: Flags) => encode(input, { ...flags, keepUnknownFields: true }));
}

async function encode(input: string | undefined, flags: Flags): Promise<void> {
  const { output, outputEncoding } = flags;
  if (outputEncoding === "binary")
    refuseBinaryOnTerminal(output, "redirect it, or use --output or --output-encoding hex");
  const type = loadType(flags);
  const chunks = flags.delimited
    ? encodeDelimited(type, readJsonLines(type, input, flags), flags)
    : [type.toBinary(await readOne(type, input, flags))];
  await writeOutput(output, outputEncoding === "binary" ? chunks : spell(chunks, outputEncoding));
}

async function readOne(type: MessageType, input: string | undefined, flags: Flags): Promise<object> {
  const bytes = await readAll(inputChunks(input), MAX_TEXT_SIZE);
  const name = inputName(input);
  try {
    if (flags.format === "text") return fromText(type, decodeSource(bytes, name), flags);
    return fromJsonString(type, decodeUnicodeSource(bytes, name), flags);
  } catch (error) {
    throw withTextHint(error, bytes, flags.format);
  }
}

async function* readJsonLines(type: MessageType, input: string | undefined, flags: Flags): AsyncGenerator<object> {
  for await (const line of readLines(inputChunks(input))) yield parseLine(type, line, flags);
}

function parseLine(type: MessageType, { text, number }: Line, flags: Flags): object {
  try {
    return fromJsonString(type, text, flags);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const reason = error.message.slice(0, error.message.lastIndexOf(" at line 1, "));
    const placed = new ParseError(error.code, reason, error.path, { line: number, column: error.column as number });
    if (/^\s*\[/.test(text)) placed.message += `; ${ARRAY_HINT}`;
    else if (text.trim() === "{") placed.message += "; --delimited needs each message on one line, as `jq -c` prints";
    throw placed;
  }
}
