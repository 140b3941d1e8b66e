import { posix } from "node:path";
import * as runtime from "tagwire/runtime";
import * as wkt from "tagwire/wkt";
import type { DriverOptions } from "../../src/compiler/driver.js";
import { compileSchema } from "../../src/compiler/schema.js";
import { generate, selectFiles } from "../../src/generate/generate.js";
import type { GenerateOptions, OutputFile } from "../../src/generate/options.js";

/** What `tagwire generate` would write. */
export function generateFiles(names: string[], sources: DriverOptions, options: GenerateOptions = {}): OutputFile[] {
  const { files } = compileSchema(names, { ...sources, longs: options.longs, comments: true });
  return [...generate(files, selectFiles(files, true), options)].flat();
}

/** Generates CommonJS and runs it in memory, which spares Vitest transforming it. Gives every module, by path. */
export function evaluateGenerated(names: string[], sources: DriverOptions, options: GenerateOptions = {}) {
  const modules = new Map<string, any>();
  const library = { "tagwire/runtime": runtime, "tagwire/wkt": wkt };
  for (const [path, text] of generateFiles(names, sources, { ...options, target: "cjs" })) {
    if (!path.endsWith(".js")) continue;
    const exports = {};
    const require = (name: string) => library[name] ?? modules.get(posix.join(path, "..", name));
    new Function("exports", "require", text)(exports, require);
    modules.set(path, exports);
  }
  return modules;
}
