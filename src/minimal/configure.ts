import { type ReadFile, settings } from "../wire/settings.js";

export interface ConfigureOptions {
  /** `false` selects the interpreter without ever trying `eval`. Set it before types are first used. */
  eval?: boolean;
  /** Supplies every schema file, imports included, instead of the disk or the network. `null` removes it. */
  readFile?: ReadFile | null;
}

/** Changes settings. Assigning `util.Long` or `util.Buffer` takes effect at once, with or without this call. */
export function configure(options?: ConfigureOptions): void {
  if (options?.eval !== undefined) settings.eval = options.eval;
  if (options?.readFile !== undefined) settings.readFile = options.readFile;
}
