import { TagwireError } from "../errors.js";
import { describeSystemError, isSystemError } from "./errors.js";
import { colorsFor, printable } from "./terminal.js";

/** Runs an executable: a failure becomes one line and exit status 1, and a closed pipe ends it quietly. */
export function runMain(name: string, main: () => unknown): void {
  const fail = (error: unknown): void => {
    printError(name, error);
    process.exitCode = 1;
  };
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") fail(error);
    process.exit();
  });
  Promise.resolve().then(main).catch(fail);
}

/** Prints a failure on standard error. Only a fault of our own comes with a stack. */
export function printError(name: string, error: unknown): void {
  const { red, bold } = colorsFor(process.stderr);
  process.stderr.write(`${bold(red(`${name}:`))} ${describe(error)}\n`);
}

export function printWarning(name: string, text: string): void {
  const { yellow, bold } = colorsFor(process.stderr);
  process.stderr.write(`${bold(yellow(`${name}: warning:`))} ${printable(text)}\n`);
}

function describe(error: unknown): string {
  if (error instanceof TagwireError) return printable(error.message);
  if (isSystemError(error)) return printable(`${error.path ? `${error.path}: ` : ""}${describeSystemError(error)}`);
  return `internal error: ${error instanceof Error ? error.stack : error}`;
}
