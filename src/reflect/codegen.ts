import { evaluateUserSource } from "../codec/evaluate.js";
import { fail } from "./errors.js";
import type { Loose, Options } from "./tables.js";

/**
 * Given a string, appends a line in which `%s`, `%d`, `%f`, `%i` and `%j` stand for the other arguments, and returns
 * itself. Otherwise finishes the function, with the members of the argument in its scope.
 */
// biome-ignore lint/complexity/noBannedTypes: protobuf.js's signature
export type Codegen = (formatStringOrScope?: string | Options, ...formatParams: Loose[]) => Codegen | Function;

export const reservedWord =
  /^(?:arguments|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|var|void|while|with|yield)$/;

function format(template: string, values: Loose[]): string {
  let used = 0;
  const line = template.replace(/%([%dfijs])/g, (_, kind: string) => {
    if (kind === "%") return "%";
    const value = values[used++];
    if (kind === "j") return JSON.stringify(value);
    return String(kind === "s" ? value : kind === "i" ? Math.floor(value) : Number(value));
  });
  if (used !== values.length) throw new Error("parameter count mismatch");
  return line;
}

function functionName(name = ""): string {
  const word = name.replace(/[^\w$]/g, "").replace(/^\d/, "_$&");
  return reservedWord.test(word) ? `${word}_` : word;
}

/** Begins a function of the caller's own making. Tagwire's codecs do not use it, and it needs `eval`. */
export function codegen(functionParams: string[], functionName?: string): Codegen;
export function codegen(functionName?: string): Codegen;
export function codegen(params?: string[] | string, name?: string): Codegen {
  if (typeof params === "string") return codegen([], params);
  const lines: string[] = [];
  const source = (otherName?: string) =>
    `function ${functionName(otherName || name)}(${params ?? ""}){\n  ${lines.join("\n  ")}\n}`;
  const append: Codegen = (lineOrScope, ...values) => {
    if (typeof lineOrScope === "string") {
      lines.push(format(lineOrScope, values));
      return append;
    }
    if (codegen.verbose) console.log(`codegen: ${source()}`);
    return evaluateUserSource(`return ${source()}`, lineOrScope ?? {}) as Codegen;
  };
  append.toString = source;
  return append;
}

/** Whether to log each function's source as it is finished. */
codegen.verbose = false;

/**
 * A generator that finishes to a function that exists already. It has no source, and says so when asked for it, or
 * protobufjs-cli would write code that cannot work.
 */
export function finished(implementation: Loose): Codegen {
  return Object.assign(() => implementation, {
    toString: () => fail("not-supported", "tagwire's codecs have no source to print: use its own pbjs"),
  });
}
