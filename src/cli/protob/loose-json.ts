import { setOwn } from "../../plan/fields.js";
import { describeCharacter } from "../../syntax/characters.js";
import { findRawByte } from "../../syntax/decode-source.js";
import { SchemaError } from "../../syntax/schema-error.js";

const SPACE_OR_COMMENT = /[ \t\r\n]+|(?:#|\/\/)[^\n]*|\/\*[\s\S]*?\*\//y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const MAX_DEPTH = 32;

/** Parses JSON that may have `#`, `//` and block comments, and trailing commas. Its strings are paths and names. */
export function parseLooseJson(text: string, file: string): unknown {
  let at = text[0] === "\ufeff" ? 1 : 0;

  function fail(reason: string, offset = at): never {
    throw new SchemaError("invalid-json", reason, text, offset, file);
  }

  function unexpected(wanted: string): never {
    const found = at < text.length ? String.fromCodePoint(text.codePointAt(at) as number) : "";
    const shown = !found ? "the end of the file" : /[ -~]/.test(found) ? `'${found}'` : describeCharacter(found);
    return fail(`expected ${wanted}, found ${shown}`);
  }

  function match(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  function peek(): string | undefined {
    while (match(SPACE_OR_COMMENT));
    return text[at];
  }

  function accept(character: string): boolean {
    if (peek() !== character) return false;
    at++;
    return true;
  }

  function string(): string {
    if (!accept('"')) unexpected("a string in double quotes");
    const start = at - 1;
    for (; text[at] !== '"'; at++) {
      if (!(text[at] >= " ")) unexpected("a closing quote");
      // `\n` and `\t` are JSON, but in a path they are a Windows separator that was not doubled.
      if (text[at] === "\\" && !/^(?:["\\/]|u[\da-fA-F]{4})/.test(text.slice(++at, at + 5))) {
        fail("a single backslash: write / or \\\\ in a path", at - 1);
      }
    }
    const literal = text.slice(start, ++at);
    if (findRawByte(literal) >= 0) fail("the file is not saved as UTF-8", start + findRawByte(literal));
    return JSON.parse(literal);
  }

  function eachUntil(closer: string, read: () => void): void {
    while (!accept(closer)) {
      read();
      if (!accept(",") && peek() !== closer) unexpected(`',' or '${closer}'`);
    }
  }

  function value(depth: number): unknown {
    if (depth > MAX_DEPTH) fail(`nested more than ${MAX_DEPTH} levels deep`);
    if (accept("[")) {
      const items: unknown[] = [];
      eachUntil("]", () => items.push(value(depth + 1)));
      return items;
    }
    if (!accept("{")) return text[at] === '"' ? string() : JSON.parse(match(SCALAR) ?? unexpected("a value"));
    const members = {};
    eachUntil("}", () => {
      const key = string();
      if (Object.hasOwn(members, key)) fail(`"${key}" is given twice`);
      if (!accept(":")) unexpected("':'");
      setOwn(members, key, value(depth + 1));
    });
    return members;
  }

  const result = value(0);
  if (peek() !== undefined) unexpected("the end of the file");
  return result;
}
