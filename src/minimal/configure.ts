import { settings } from "../wire/settings.js";

export interface ConfigureOptions {
  /** `false` selects the interpreter without ever trying `eval`. Set it before types are first used. */
  eval?: boolean;
}

/** Changes settings. Assigning `util.Long` or `util.Buffer` takes effect at once, with or without this call. */
export function configure(options?: ConfigureOptions): void {
  if (options?.eval !== undefined) settings.eval = options.eval;
}
