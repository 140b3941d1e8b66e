import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The nearest folder, from `start` upwards, that holds `path`. */
function findUp(start: string, path: string): string | undefined {
  if (existsSync(join(start, path))) return start;
  return start === dirname(start) ? undefined : findUp(dirname(start), path);
}

/** The folder that this package is installed in. */
export const packageFolder = (): string | undefined => findUp(dirname(fileURLToPath(import.meta.url)), "LICENSE");

/** The name by which the project in the working folder imports this package, which may be an alias. */
export function packageName(): string {
  const manifest = "node_modules/protobufjs/package.json";
  const project = findUp(process.cwd(), manifest);
  if (!project || findUp(process.cwd(), "node_modules/tagwire")) return "tagwire";
  return JSON.parse(readFileSync(join(project, manifest), "utf8")).name === "tagwire" ? "protobufjs" : "tagwire";
}
