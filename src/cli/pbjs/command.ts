import { existsSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { globSync, isDynamicPattern } from "tinyglobby";
import { usageError } from "../errors.js";
import { writeFiles } from "../files.js";
import { inputChunks, readAll } from "../input.js";
import { version } from "../version.js";

// What `pbjs` and `pbts` share: protobufjs-cli's way to read arguments and to report.

/** Receives the error, or else the output. */
export type Callback = (error: Error | null, output?: string) => void;

export interface Result {
  output: string;
  /** When there are none, the output goes to the callback or to standard output. */
  files: [path: string, content: string][];
}

export interface Tool<Flags> {
  command: Command;
  /** Calls `finish` at once, unless a custom target takes its time. */
  run(files: string[], flags: Flags, input: Uint8Array | string | undefined, finish: Finish): void;
}

export type Finish = (error: unknown, result?: () => Result) => void;

export function newCommand(name: string, description: string, example: string): Command {
  return new Command(name)
    .description(description)
    .version(version)
    .argument("[files...]", 'files or glob patterns, or "-" for standard input')
    .addHelpText("after", `\nExample:\n  ${example}`)
    .configureOutput({ outputError: () => {} })
    .exitOverride();
}

/** protobufjs-cli's `main`: without a callback, the output is printed and failures are thrown. */
export function callTool<Flags>(tool: Tool<Flags>, args: string[], callback?: Callback, source?: Uint8Array | string) {
  const rethrow: Callback = (error) => {
    if (error) throw error;
  };
  return runTool(tool, args, callback ?? rethrow, !callback, source);
}

/** The body of an executable. */
export function runExecutable<Flags>(tool: Tool<Flags>): Promise<void> {
  return new Promise((resolve, reject) => {
    const status = runTool(tool, process.argv.slice(2), (error) => (error ? reject(error) : resolve()), true);
    if (status) process.exitCode = status;
  });
}

/** Runs synchronously unless it reads standard input, and returns the exit status if that is known by then. */
function runTool<Flags>(
  tool: Tool<Flags>,
  args: string[],
  callback: Callback,
  print: boolean,
  source?: Uint8Array | string,
): number | undefined {
  let status: number | undefined;
  const finish: Finish = (error, result) => {
    let output: string | undefined;
    try {
      if (result) output = deliver(result(), print);
    } catch (failure) {
      error = failure;
    }
    status = error ? 1 : 0;
    if (error) callback(error as Error);
    else callback(null, output);
  };
  const attempt = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      // Once finished, an error is the callback's own, or has been reported already.
      if (status !== undefined) throw error;
      if (!(error instanceof CommanderError)) finish(error);
      else finish(error.exitCode === 0 ? null : usageError(error.message.replace(/^error: /, "")));
    }
  };
  attempt(() => {
    const { command } = tool;
    command.parse(respell(args, command), { from: "user" });
    const run = (files: string[], input?: Uint8Array | string) =>
      tool.run(files, command.opts() as Flags, input, finish);
    if (source !== undefined) run([], source);
    else if (command.args.length === 0) {
      if (!print) throw usageError("usage");
      command.outputHelp({ error: true });
      status = 1;
    } else if (command.args.includes("-")) {
      const files = expand(command.args.filter((file) => file !== "-"));
      readAll(inputChunks("-")).then((input) => attempt(() => run(files, input)), finish);
    } else run(expand(command.args));
  });
  return status;
}

function deliver({ output, files }: Result, print: boolean): string {
  if (files.length > 0) writeFiles(files);
  else if (print) process.stdout.write(output);
  return output;
}

/** protobufjs-cli also takes `-t=json`, `--es6=true`, `--verify=false`, and a switch that is on already. */
function respell(args: string[], command: Command): string[] {
  const isSwitch = (flag: string) => command.options.some(({ long, required }) => long === flag && !required);
  return args.flatMap((arg) => {
    const short = /^(-\w)=(.*)$/s.exec(arg);
    if (short) return short.slice(1);
    const [, name, value] = /^--([\w-]+)(?:=(true|false))?$/.exec(arg) ?? [];
    if (isSwitch(`--no-${name}`)) return value === "false" ? `--no-${name}` : [];
    if (isSwitch(`--${name}`)) return value === "false" ? [] : `--${name}`;
    return arg;
  });
}

/** Windows shells and quoted arguments leave patterns to the program. */
function expand(patterns: string[]): string[] {
  return patterns.flatMap((given) => {
    const pattern = existsSync(given) ? given : given.replaceAll("\\", "/");
    if (existsSync(pattern) || !isDynamicPattern(pattern)) return pattern;
    const files = globSync(pattern, { expandDirectories: false }).sort();
    if (files.length === 0) throw usageError(`no file matches ${given}`);
    return files;
  });
}
