import { Command } from "commander";
import { version } from "./version.js";

/** What a file in `commands/` exports. */
interface CommandModule {
  /** Adds the command's arguments, flags and action. */
  define(command: Command): void;
  /** Rewrites the arguments after the command's name before they are parsed. */
  prepare?(args: string[]): string[];
}

interface CommandEntry {
  summary: string;
  /** Shown at the end of `--help`. */
  example: string;
  load(): Promise<CommandModule>;
}

const COMMANDS: Record<string, CommandEntry> = {
  decode: {
    summary: "turn a binary message into JSON or text",
    example: "tagwire decode --proto pet.proto --type shop.Pet pet.bin",
    load: () => import("./commands/decode.js"),
  },
  encode: {
    summary: "turn JSON or text into a binary message",
    example: "tagwire encode --proto pet.proto --type shop.Pet -o pet.bin pet.json",
    load: () => import("./commands/encode.js"),
  },
  inspect: {
    summary: "show what is in some bytes, with or without a schema",
    example: "tagwire inspect --proto pet.proto --type shop.Pet pet.bin",
    load: () => import("./commands/inspect.js"),
  },
  generate: {
    summary: "write a typed module for each schema",
    example: "tagwire generate -I protos --out src/gen shop/pet.proto",
    load: () => import("./commands/generate.js"),
  },
  compile: {
    summary: "compile schemas to a descriptor set, as protoc does",
    example: "tagwire compile -I protos -o shop.binpb --include_imports shop/order.proto",
    load: () => import("./commands/compile.js"),
  },
  check: {
    summary: "report the errors and warnings in schemas",
    example: "tagwire check -I protos shop/order.proto",
    load: () => import("./commands/check.js"),
  },
  mock: {
    summary: "print plausible sample messages",
    example: "tagwire mock --proto pet.proto --type shop.Pet --seed 1",
    load: () => import("./commands/mock.js"),
  },
  serve: {
    summary: "answer a schema's services with samples, over HTTP on this machine",
    example: "tagwire serve --proto shop.proto --mock",
    load: () => import("./commands/serve.js"),
  },
};

/** Runs `tagwire`. Only the command that is asked for is loaded. */
export async function runProgram(args: string[]): Promise<void> {
  const program = new Command("tagwire")
    .description("Protocol Buffers for TypeScript and JavaScript")
    .version(version)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "tagwire:")) })
    .addHelpText("after", "\nExample:\n  tagwire decode --proto pet.proto --type Pet pet.bin");
  const asked = args[0] === "help" ? args[1] : args[0];
  let prepared = args;
  for (const [name, { summary, example, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary).addHelpText("after", `\nExample:\n  ${example}`);
    if (name !== asked) continue;
    const { define, prepare } = await load();
    define(command);
    if (prepare) prepared = [args[0], ...prepare(args.slice(1))];
  }
  await program.parseAsync(prepared, { from: "user" });
}
