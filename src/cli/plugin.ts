import { Command } from "commander";
import { compileSchema } from "../compiler/schema.js";
import { type PluginRequest, readPluginRequest } from "../descriptor/plugin-request.js";
import { generate, selectFiles } from "../generate/generate.js";
import { CHOICES, type GenerateOptions, type OutputFile } from "../generate/options.js";
import { camelCase } from "../plan/names.js";
import { usageError } from "./errors.js";
import { writeOutput } from "./output.js";
import { receiveRequest, respond } from "./plugin-protocol.js";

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
    .addHelpText("after", HELP);
  const request = readPluginRequest(await receiveRequest(command, args));
  await writeOutput(undefined, [respond(() => outputsFor(request))]);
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
