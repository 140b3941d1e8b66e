import { type Callback, callTool } from "./command.js";
import { pbtsTool } from "./declarations/tool.js";

/**
 * Runs `pbts`. The callback gets the error or the output; without one, errors are thrown and output is printed.
 * Returns the exit status, unless it is still reading standard input.
 */
export function main(args: string[], callback?: Callback): number | undefined {
  return callTool(pbtsTool(), args, callback);
}

function processSource(source: string | Uint8Array, args: string[], callback?: Callback): number | undefined {
  return callTool(pbtsTool(), args, callback, source);
}

/** As `main`, on JavaScript that is given rather than read. */
export { processSource as process };
