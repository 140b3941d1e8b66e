import { join } from "node:path";
import { Command } from "commander";
import { writeBundles } from "../../compat/protob/write-bundles.js";
import { compileDescriptorSet } from "../../compiler/descriptor-set.js";
import { TagwireError } from "../../errors.js";
import { writeFiles } from "../files.js";
import { count } from "../terminal.js";
import { version } from "../version.js";
import { findCollisions } from "./collisions.js";
import { DEFAULT_CACHE, report, resolveSources, schemasBelow } from "./sources.js";

interface Flags {
  outdir: string;
  outfile?: string;
  cache: string;
  node: boolean;
  ignoreExtCollisions?: boolean;
}

const HELP = `
A config is a list of sources:
  [{ "local": "schemas" }, { "git": "https://example.com/api.git", "branch": "main", "paths": { "src": ["/"] } }]

Set PROTOB_NO_FETCH to use the cache as it is.

Example:
  protob -o protos -f bundle.json`;

/** Runs `protob`. */
export function runProtob(args: string[]): void {
  // protob's README spells the flag this way.
  const spelled = args.map((arg) => arg.replace(/^--c(?==|$)/, "--cache"));
  new Command("protob")
    .description("Compile the schemas that protos.json lists into JSON bundles for tagwire/protob")
    .argument("[configs...]", "the configs (default: protos.json, or else proto.json)")
    .option("-o, --outdir <dir>", "write a/b.json for a/b.proto in this folder", "./protos")
    .option("-f, --outfile <name>", "write one bundle of this name there instead")
    .option("-c, --cache <dir>", "keep clones here", DEFAULT_CACHE)
    .option("-n, --node", "also read node_modules/**/protos.json", true)
    .option("--no-node", "do not")
    .option("-e, --ignore-ext-collisions", "go on when two extensions of a message share a number")
    .version(version)
    .addHelpText("after", HELP)
    .action(bundle)
    .parse(spelled, { from: "user" });
}

function bundle(configs: string[], flags: Flags): void {
  const { includePaths, inputs, paths, clones } = resolveSources(configs, flags.cache, flags.node);
  // Whole clones are checked, since a number that another repository has taken is taken even if unused here.
  const scanned = [...paths, ...clones.flatMap((folder) => schemasBelow(folder, false))];
  if (scanned.length) checkCollisions(scanned, flags);
  if (inputs.length === 0) {
    report("No protofiles found");
    return;
  }
  const descriptorSet = compileDescriptorSet(inputs, { includePaths, includeImports: true, includeSourceInfo: true });
  const bundles = writeBundles("descriptorSet", descriptorSet, flags.outfile);
  writeFiles(bundles.map(([name, text]) => [join(flags.outdir, name), text]));
  report(`Wrote ${count(bundles.length, "bundle")} to ${flags.outdir}`);
}

function checkCollisions(files: string[], flags: Flags): void {
  const collisions = findCollisions(files);
  report(
    collisions.length
      ? `Protocol Buffer Collisions Detected!\n${collisions.join("\n")}`
      : "No extension collisions detected",
  );
  if (collisions.length && !flags.ignoreExtCollisions) {
    throw new TagwireError("extension-collision", "nothing was written; --ignore-ext-collisions goes on regardless");
  }
}
