#!/usr/bin/env node
import { Command } from "commander";
import { writeBundles } from "../../compat/protob/write-bundles.js";
import { runMain } from "../main.js";
import { writeOutput } from "../output.js";
import { receiveRequest, respond } from "../plugin-protocol.js";

const HELP = `
Set SINGLE_FILE to a name to get one bundle.

Example:
  npx protoc --json_out=protos pet.proto`;

const command = new Command("protoc-gen-json")
  .description("The plugin for protoc that writes a protob bundle for each file, imports included")
  .addHelpText("after", HELP);

runMain(command.name(), async () => {
  const request = await receiveRequest(command, process.argv.slice(2));
  const bundles = writeBundles("pluginRequest", request, process.env.SINGLE_FILE);
  await writeOutput(undefined, [respond(() => bundles)]);
});
