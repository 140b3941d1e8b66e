import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { binaryJobs } from "./jobs.mjs";

export async function prepare({ module, payload, plain }) {
  const bytes = readFileSync(payload);
  return binaryJobs(await import(pathToFileURL(module).href), plain ? new Uint8Array(bytes) : bytes);
}
