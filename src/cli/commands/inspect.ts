import type { Command } from "commander";
import { inputChunks, readAll } from "../input.js";
import { report } from "../inspect/report.js";
import { writeOutput } from "../output.js";
import { type Encoding, encodingOption, unspell } from "../payload/encodings.js";
import { withHint } from "../payload/hints.js";
import { addTypeFlags, type TypeFlags } from "../schema-flags.js";
import { colorsFor } from "../terminal.js";

interface Flags extends TypeFlags {
  inputEncoding: Encoding;
  full?: boolean;
  sizes?: boolean;
}

export function define(command: Command): void {
  addTypeFlags(command)
    .argument("[input]", "the payload (default: standard input)")
    .addOption(encodingOption("input"))
    .option("--full", "show long values whole")
    .option("--sizes", "show only which fields take the space")
    .action(inspect);
}

async function inspect(input: string | undefined, flags: Flags): Promise<void> {
  const hasSchema = flags.proto || flags.descriptor_set_in || flags.type;
  const plan = hasSchema ? (await import("../schema.js")).loadType(flags).$plan : undefined;
  const bytes = await readAll(unspell(inputChunks(input), flags.inputEncoding));
  const options = { plan, full: !!flags.full, sizesOnly: !!flags.sizes, colors: colorsFor(process.stdout) };
  try {
    await writeOutput(undefined, report(bytes, options));
  } catch (error) {
    throw withHint(error, bytes, { spelled: flags.inputEncoding !== "binary", delimited: false });
  }
}
