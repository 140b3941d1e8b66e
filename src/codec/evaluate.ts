import { settings } from "../wire/settings.js";
import { type Code, identifier, join, js } from "./code.js";

// The only module that turns text into functions.

let allowed: boolean | undefined;

/** Whether code can be built at run time. Never tries when `settings.eval` is off, and tries only once otherwise. */
export function canEvaluate(): boolean {
  if (!settings.eval) return false;
  if (allowed === undefined) {
    try {
      // Some game runtimes return a dummy rather than throw.
      allowed = new Function("return 1")() === 1;
    } catch {
      allowed = false;
    }
  }
  return allowed;
}

/** Gives emitted code a name for a live value. */
export type Bind = (value: unknown) => Code;

let evaluated = 0;

/** Runs the function body that `emit` builds, and returns what it returns. */
export function evaluate<Result>(emit: (bind: Bind) => Code): Result {
  const names = new Map<unknown, Code>();
  const body = emit((value) => {
    let name = names.get(value);
    if (!name) names.set(value, (name = identifier(`$${names.size}`)));
    return name;
  });
  // V8 shares type feedback between functions of equal source, so each source is made unique.
  const source = js`"use strict"; ${evaluated++}; const [${join([...names.values()])}] = values;\n${body}`;
  return new Function("values", source.text)([...names.keys()]);
}

/** Runs a function body that the program itself wrote with `util.codegen`, with the members of `scope` as variables. */
export function evaluateUserSource(source: string, scope: object): unknown {
  return new Function(...Object.keys(scope), source)(...Object.values(scope));
}
