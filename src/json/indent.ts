import { endOfString } from "./characters.js";

/** Lays compact JSON out as `JSON.stringify` does, but keeps the order of keys and the sign of a zero. */
export function indentJson(text: string, unit: string): string {
  const lineBreaks = ["\n"];
  let result = "";
  let depth = 0;
  let copied = 0;
  const insert = (at: number, space: string): void => {
    result += text.slice(copied, (copied = at)) + space;
  };
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at) - 1;
    else if (character === ":") insert(at + 1, " ");
    else if (character === ",") insert(at + 1, lineBreaks[depth]);
    else if (character === "}" || character === "]") insert(at, lineBreaks[--depth]);
    else if (character === "{" || character === "[") {
      if (text[at + 1] === "}" || text[at + 1] === "]") at++;
      else insert(at + 1, (lineBreaks[++depth] ??= lineBreaks[depth - 1] + unit));
    }
  }
  return result + text.slice(copied);
}
