import { Command } from "commander";
import { compileSchema } from "../compiler/schema.js";
import { EDITIONS } from "../descriptor/editions.js";
import { type PluginRequest, readPluginRequest } from "../descriptor/plugin-request.js";
import { TagwireError } from "../errors.js";
import { generate, selectFiles } from "../generate/generate.js";
import { CHOICES, type GenerateOptions, type OutputFile } from "../generate/options.js";
import { camelCase } from "../plan/names.js";
import { Writer } from "../wire/writer.js";
import { usageError } from "./errors.js";
import { inputChunks, readAll } from "./input.js";
import { refuseBinaryOnTerminal, writeOutput } from "./output.js";
import { version } from "./version.js";

const PARAMETERS: Record<string, readonly string[]> = { ...CHOICES, imports: ["false", "true"] };

const HELP_LINES = Object.entries(PARAMETERS).map(
  ([name, values]) => `${name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}=${values.join("|")}`,
);

const HELP = `
Parameters, with the default first:
  ${HELP_LINES.join("\n  ")}

Example:
  npx protoc --tagwire_out=src/gen --tagwire_opt=target=js pet.proto`;

/** Runs `protoc-gen-tagwire`. */
export async function runPlugin(args: string[]): Promise<void> {
  const command = new Command("protoc-gen-tagwire")
    .description("The plugin for protoc and buf that does what `tagwire generate` does")
    .version(version)
    .addHelpText("after", HELP)
    .parse(args, { from: "user" });
  if (process.stdin.isTTY) command.help({ error: true });
  refuseBinaryOnTerminal(undefined, "protoc or buf runs this command");
  await writeOutput(undefined, [respond(readPluginRequest(await readAll(inputChunks("-"))))]);
}

const lengthDelimited = (number: number): number => number * 8 + 2;
const varint = (number: number): number => number * 8;
const FEATURE_PROTO3_OPTIONAL = 1;
const FEATURE_SUPPORTS_EDITIONS = 2;

/** A `CodeGeneratorResponse`. */
function respond(request: PluginRequest): Uint8Array {
  const response = new Writer();
  response.uint32(varint(2)).uint32(FEATURE_PROTO3_OPTIONAL | FEATURE_SUPPORTS_EDITIONS);
  response.uint32(varint(3)).int32(EDITIONS.proto2);
  response.uint32(varint(4)).int32(EDITIONS[2026]);
  try {
    for (const [path, text] of outputsFor(request)) {
      response.uint32(lengthDelimited(15)).fork();
      response.uint32(lengthDelimited(1)).string(path).uint32(lengthDelimited(15)).string(text).ldelim();
    }
  } catch (error) {
    if (!(error instanceof TagwireError)) throw error;
    response.uint32(lengthDelimited(1)).string(error.message);
  }
  return response.finish();
}

function outputsFor({ filesToGenerate, parameter, descriptors }: PluginRequest): OutputFile[] {
  const options = parseParameters(parameter);
  const { files } = compileSchema(filesToGenerate, { descriptors, longs: options.longs, comments: true });
  return [...generate(files, selectFiles(files, options.imports === "true"), options)].flat();
}

function parseParameters(text: string): GenerateOptions & { imports?: string } {
  const options: Record<string, string> = {};
  for (const pair of text.split(",").filter(Boolean)) {
    const [key, value = "true"] = pair.split(/=(.*)/s).map((part) => part.trim());
    const name = camelCase(key);
    if (!Object.hasOwn(PARAMETERS, name) || !PARAMETERS[name].includes(value)) {
      throw usageError(`invalid parameter ${JSON.stringify(pair)}; the parameters are ${HELP_LINES.join(", ")}`);
    }
    options[name] = value;
  }
  return options;
}
