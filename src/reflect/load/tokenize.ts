import { COARSE_TOKEN } from "../../syntax/lenient.js";
import { unescapeLiteral } from "../../syntax/literals.js";
import { SchemaError } from "../../syntax/schema-error.js";
import { Comments, LineCounter } from "./comments.js";
import { stringValue } from "./option-values.js";

export type TokenizerHandleNext = () => string | null;
export type TokenizerHandlePeek = () => string | null;
export type TokenizerHandlePush = (token: string) => void;
export type TokenizerHandleSkip = (expected: string, optional?: boolean) => boolean;
export type TokenizerHandleCmnt = (line?: number) => string | null;

export interface ITokenizerHandle {
  /** Takes the next token; null at the end. */
  next: TokenizerHandleNext;
  /** The next token, without taking it. */
  peek: TokenizerHandlePeek;
  /** Queues a token to be taken before the rest of the source. */
  push: TokenizerHandlePush;
  /** Takes the next token if it is `expected`. Otherwise throws or, if `optional`, returns false. */
  skip: TokenizerHandleSkip;
  /** The comment above the current line or, given a line, the comment that ends it. */
  cmnt: TokenizerHandleCmnt;
  line: number;
}

/** Splits a schema as protobuf.js does: a dotted name is one token, and a string is three, its quotes included. */
export function tokenize(source: string, alternateCommentMode?: boolean): ITokenizerHandle {
  const text = source.toString();
  const comments = new Comments(text, alternateCommentMode);
  const lines = new LineCounter(text);
  const queue: string[] = [];
  let at = 0;
  let quote = "";

  function illegal(code: string, what: string): never {
    throw new SchemaError(code, `illegal ${what}`, text, at);
  }

  function readString(): string {
    let end = at;
    while (text[end] !== quote) {
      if (end >= text.length) illegal("unterminated-string", "string");
      end += text[end] === "\\" ? 2 : 1;
    }
    const inside = text.slice(at, end);
    queue.push(quote);
    quote = "";
    at = end + 1;
    return unescapeString(inside);
  }

  function skipSpace(): void {
    for (const previousEnd = at; ; ) {
      while (/\s/.test(text.charAt(at))) at++;
      const second = text[at] === "/" && (text[at + 1] ?? "*");
      if (second !== "/" && second !== "*") return;
      const close = text.indexOf(second === "/" ? "\n" : "*/", at + 2);
      if (close < 0 && second === "*") illegal("unterminated-comment", "comment");
      const end = close < 0 ? text.length : second === "/" ? close : close + 2;
      comments.record(at, end, previousEnd);
      at = end;
    }
  }

  function next(): string | null {
    if (queue.length) return queue.shift() as string;
    if (quote) return readString();
    skipSpace();
    COARSE_TOKEN.lastIndex = at;
    const token = COARSE_TOKEN.exec(text)?.[0];
    if (!token) return null;
    at += token.length;
    if (token === '"' || token === "'") quote = token;
    return token;
  }

  function peek(): string | null {
    const token = next();
    if (token !== null) queue.unshift(token);
    return token;
  }

  return {
    next,
    peek,
    push: (token) => void queue.push(token),
    skip(expected, optional) {
      const found = peek() === expected;
      if (found) next();
      else if (!optional) illegal("unexpected-token", `token '${peek()}', '${expected}' expected`);
      return found;
    },
    cmnt(line) {
      if (line === undefined) return comments.above(lines.at(at));
      if (lines.at(at) <= line && !quote) peek();
      return comments.trailing(line);
    },
    get line() {
      return lines.at(at);
    },
  };
}

/** Resolves the escapes in the inside of a string literal, and drops those that do not exist. */
function unescapeString(str: string): string {
  return stringValue(unescapeLiteral(str, () => ""));
}

tokenize.unescape = unescapeString;
