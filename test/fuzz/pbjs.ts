import minimal from "tagwire/minimal";
import { callTool } from "../../src/cli/pbjs/command.js";
import { pbjsTool } from "../../src/cli/pbjs/targets.js";

/** Runs the static code that `pbjs` writes for a JSON descriptor, and gives its root. */
export function staticRoot(json: unknown): any {
  let result: { error: Error | null; code?: string };
  const flags = ["--target", "static-module", "--wrap", "commonjs"];
  callTool(pbjsTool(), flags, (error, code) => (result = { error, code }), JSON.stringify(json));
  if (result.error) throw result.error;
  const module = { exports: {} };
  new Function("require", "module", result.code)(() => ({ ...minimal, roots: {} }), module);
  return module.exports;
}
