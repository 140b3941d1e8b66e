import { type Callback, callTool } from "./command.js";
import { pbjsTool } from "./targets.js";

/**
 * Runs `pbjs`. The callback gets the error or the output; without one, errors are thrown and output is printed.
 * Returns the exit status, unless it is still reading standard input.
 */
export function main(args: string[], callback?: Callback): number | undefined {
  return callTool(pbjsTool(), args, callback);
}
