import { plainJson } from "../format/plain-json.js";
import type { Fields } from "../plan/plan.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, COMMA, hasLoneSurrogate, OPEN_ARRAY, OPEN_OBJECT } from "./characters.js";
import type { Output } from "./output.js";
import { checkNesting, unpairedSurrogate } from "./scanner.js";

/**
 * Writes a parsed JSON value back to text, for the one reader. Unlike `JSON.stringify` it changes no value: every digit
 * of a large integer and the sign of a zero stay, and what JSON cannot hold is refused rather than turned into `null`.
 */
export function writePlain(out: Output, input: unknown, nesting = 0): void {
  checkNesting(nesting);
  const value = typeof input === "bigint" ? input : plainJson(input);
  if (typeof value === "string") writeString(out, value);
  else if (typeof value === "boolean" || value === null) out.ascii(`${value}`);
  else if (typeof value === "bigint") out.verbatim(`${value}`);
  else if (typeof value === "number") {
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) <= 2 ** 64) out.ascii(`${BigInt(value)}`);
    else out.double(value);
  } else if (Array.isArray(value)) writeArray(out, value, nesting);
  else writeObject(out, value as Fields, nesting);
}

function writeString(out: Output, text: string): void {
  if (hasLoneSurrogate(text)) throw unpairedSurrogate();
  out.string(text);
}

function writeArray(out: Output, array: unknown[], nesting: number): void {
  out.punctuation(OPEN_ARRAY);
  for (let i = 0; i < array.length; i++) {
    if (i > 0) out.punctuation(COMMA);
    writePlain(out, array[i], nesting + 1);
  }
  out.punctuation(CLOSE_ARRAY);
}

function writeObject(out: Output, object: Fields, nesting: number): void {
  let isFirst = true;
  out.punctuation(OPEN_OBJECT);
  for (const key of Object.keys(object)) {
    const value = object[key];
    if (value === undefined) continue;
    if (!isFirst) out.punctuation(COMMA);
    isFirst = false;
    writeString(out, key);
    out.punctuation(COLON);
    writePlain(out, value, nesting + 1);
  }
  out.punctuation(CLOSE_OBJECT);
}
