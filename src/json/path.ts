import { pathStep } from "../format/errors.js";
import { endOfString } from "./characters.js";

/**
 * The path of the value that comes next after some well-formed beginning of a JSON text, such as `.toys[2].name`.
 * Working it out after a fault spares reading and writing from keeping track.
 */
export function pathAfter(text: string): string {
  /** For each open array its index; for each open object the key, in quotes, once its colon has come. */
  const steps: (number | string)[] = [];
  let lastString = "";
  for (let at = 0; at < text.length; ) {
    const character = text[at];
    const top = steps.length - 1;
    if (character === '"') lastString = text.slice(at, endOfString(text, at));
    else if (character === "{") steps.push("");
    else if (character === "[") steps.push(0);
    else if (character === "}" || character === "]") steps.pop();
    else if (character === ":") steps[top] = lastString;
    else if (character === ",") steps[top] = typeof steps[top] === "number" ? steps[top] + 1 : "";
    at += character === '"' ? lastString.length : 1;
  }
  return steps
    .map((step) => (step === "" ? "" : pathStep(typeof step === "number" ? step : JSON.parse(step))))
    .join("");
}
