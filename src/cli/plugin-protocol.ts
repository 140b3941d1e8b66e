import type { Command } from "commander";
import { EDITIONS } from "../descriptor/editions.js";
import { TagwireError } from "../errors.js";
import type { OutputFile } from "../generate/options.js";
import { Writer } from "../wire/writer.js";
import { inputChunks, readAll } from "./input.js";
import { refuseBinaryOnTerminal } from "./output.js";
import { version } from "./version.js";

/** Handles a plugin's `--help` and `--version`, then reads the bytes of its `CodeGeneratorRequest`. */
export function receiveRequest(command: Command, args: string[]): Promise<Uint8Array> {
  command.version(version).parse(args, { from: "user" });
  if (process.stdin.isTTY) command.help({ error: true });
  refuseBinaryOnTerminal(undefined, "protoc or buf runs this command");
  return readAll(inputChunks("-"));
}

const lengthDelimited = (number: number): number => number * 8 + 2;
const varint = (number: number): number => number * 8;
const FEATURE_PROTO3_OPTIONAL = 1;
const FEATURE_SUPPORTS_EDITIONS = 2;

/** A `CodeGeneratorResponse` with the files that `outputs` gives, or with its error. */
export function respond(outputs: () => OutputFile[]): Uint8Array {
  const response = new Writer();
  response.uint32(varint(2)).uint32(FEATURE_PROTO3_OPTIONAL | FEATURE_SUPPORTS_EDITIONS);
  response.uint32(varint(3)).int32(EDITIONS.proto2);
  response.uint32(varint(4)).int32(EDITIONS[2026]);
  try {
    for (const [path, text] of outputs()) {
      response.uint32(lengthDelimited(15)).fork();
      response.uint32(lengthDelimited(1)).string(path).uint32(lengthDelimited(15)).string(text).ldelim();
    }
  } catch (error) {
    if (!(error instanceof TagwireError)) throw error;
    response.uint32(lengthDelimited(1)).string(error.message);
  }
  return response.finish();
}
