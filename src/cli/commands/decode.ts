import { type Command, InvalidArgumentError } from "commander";
import { fromBinary } from "../../codec/binary.js";
import { wellKnownName } from "../../format/well-known.js";
import { toJsonString } from "../../json/index.js";
import type { ToJsonOptions } from "../../json/options.js";
import type { MessageType } from "../../plan/types.js";
import { decodeDelimited } from "../../stream/delimited.js";
import { toText } from "../../text/index.js";
import { inputChunks, readAll } from "../input.js";
import { printWarning } from "../main.js";
import { writeOutput } from "../output.js";
import { type Encoding, encodingOption, unspell } from "../payload/encodings.js";
import { addConversionFlags, type ConversionFlags, wholeNumber } from "../payload/flags.js";
import { type HintContext, hintFor, withHint } from "../payload/hints.js";
import { findUnknownFields } from "../payload/unknown-fields.js";
import { loadType } from "../schema.js";

interface Flags extends ConversionFlags, ToJsonOptions {
  inputEncoding: Encoding;
  indent: number;
}

function indentWidth(value: string): number {
  const width = wholeNumber(value);
  if (width > 10) throw new InvalidArgumentError("Expected at most 10.");
  return width;
}

export function define(command: Command): void {
  addConversionFlags(command)
    .addOption(encodingOption("input"))
    .option("--partial", "accept messages that lack required fields")
    .optionsGroup("JSON options:")
    .option("--indent <spaces>", "up to 10; 0 for one line", indentWidth, 2)
    .option("--print-defaults", "also print fields that hold their zero value")
    .option("--keep-unknown-fields", 'add them under "$unknowns", which encode reads back; not canonical')
    .option("--proto-names", "use the names in the schema as keys")
    .option("--enums-as-numbers", "print enum values as numbers")
    .action((input: string | undefined, flags: Flags) => {
      const type = loadType(flags);
      const chunks = unspell(inputChunks(input), flags.inputEncoding);
      return writeOutput(flags.output, (flags.delimited ? decodeStream : decodeOne)(type, chunks, flags));
    });
}

async function* decodeOne(type: MessageType, chunks: AsyncIterable<Buffer>, flags: Flags): AsyncGenerator<string> {
  const bytes = await readAll(chunks);
  let message: object;
  try {
    message = binaryOf(type, flags).fromBinary(bytes);
  } catch (error) {
    throw withHint(error, bytes, hintContext(flags));
  }
  // Hex, base64 and the wrong type all tend to decode without an error, to fields that the schema does not have.
  warnOfUnknownFields(type, message, flags, bytes);
  yield flags.format === "text" ? toText(type, message) : `${toJsonString(type, message, flags)}\n`;
}

async function* decodeStream(type: MessageType, chunks: AsyncIterable<Buffer>, flags: Flags): AsyncGenerator<string> {
  const options = { ...flags, indent: 0 };
  let head: Buffer = Buffer.alloc(0);
  let warned = false;
  async function* keepingHead(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      if (head.length === 0) head = chunk;
      yield chunk;
    }
  }
  try {
    for await (const message of decodeDelimited(binaryOf(type, flags), keepingHead(), flags)) {
      if (!warned) warned = warnOfUnknownFields(type, message, flags);
      yield `${toJsonString(type, message, options)}\n`;
    }
  } catch (error) {
    throw withHint(error, head, hintContext(flags));
  }
}

/** `type`, reading binary as the flags say. */
function binaryOf(type: MessageType, { partial }: Flags): MessageType {
  const read = (bytes: Uint8Array): object => fromBinary(type.$plan, bytes, { partial });
  return Object.create(type, { fromBinary: { value: read } });
}

function hintContext({ inputEncoding, delimited }: Flags): HintContext {
  return { spelled: inputEncoding !== "binary", delimited: !!delimited };
}

/** Returns whether there are any. */
function warnOfUnknownFields(type: MessageType, message: object, flags: Flags, input?: Buffer): boolean {
  const holder = findUnknownFields(type.$plan, message, (plan) => !flags.keepUnknownFields || !!wellKnownName(plan));
  if (!holder) return false;
  const hint = input && hintFor(input, hintContext(flags));
  const remedy = wellKnownName(holder) ? "" : " without --keep-unknown-fields";
  const advice = hint ?? (flags.format === "json" && `JSON leaves them out${remedy}`);
  if (advice) printWarning("tagwire", `the input has fields that ${holder.fullName} does not; ${advice}`);
  return true;
}
