import { unescapeLiteral } from "./literals.js";

/** `malformed` starts like a number and is none, such as `1x` or `09`. Any other character is a `symbol` by itself. */
export type TokenKind = "end" | "name" | "integer" | "float" | "malformed" | "string" | "symbol";

/** What the lexer itself can find wrong. */
export type LexicalFault = "unterminated-comment" | "unterminated-string" | "invalid-escape";

const INTEGER = /^(?:0[xX][\da-fA-F]+|0[0-7]*)$/;
const FLOAT = /^(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

const isDigit = (code: number) => code >= 0x30 && code <= 0x39;
const isLetter = (code: number) => (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || code === 0x5f;

/**
 * A cursor over the tokens of a schema or of the text format. Call `next` once to reach the first token.
 * Each reader extends it, to report faults in its own way.
 */
export abstract class Lexer {
  kind: TokenKind = "end";
  /** The token as written, so a string (with its quotes) never equals a keyword or a symbol. Empty at the end. */
  text = "";
  start = 0;
  end = 0;
  /** The end of the token before this one. */
  previousEnd = 0;

  /** In the text format, comments start with `#` and a float may end in `f`. */
  constructor(
    readonly source: string,
    private readonly isTextFormat = false,
  ) {}

  /** Reports a fault. If it returns, the lexer carries on as best it can. */
  protected abstract fault(code: LexicalFault, start: number, end: number): void;

  next(): void {
    const { source } = this;
    const start = this.skipSpace((this.previousEnd = this.end));
    let end = start + 1;
    let kind: TokenKind = "symbol";
    if (start >= source.length) {
      kind = "end";
      end = start;
    } else {
      let code = source.charCodeAt(start);
      if (isLetter(code)) {
        kind = "name";
        while (end < source.length && (isLetter((code = source.charCodeAt(end))) || isDigit(code))) end++;
      } else if (isDigit(code) || (code === 0x2e && isDigit(source.charCodeAt(end)))) {
        this.scanNumber(start);
        return;
      } else if (code === 0x22 || code === 0x27) {
        kind = "string";
        end = this.endOfString(start);
      } else if ((source.codePointAt(start) as number) > 0xffff) end++;
    }
    this.kind = kind;
    this.text = source.slice((this.start = start), (this.end = end));
  }

  /** Moves past the token if it is `text`. */
  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.next();
    return true;
  }

  /** Moves past a run of string tokens and gives their unescaped text: see `StringLiteral`. */
  readStrings(): string {
    let text = "";
    while (this.kind === "string") {
      const inside = this.text.slice(1, -1);
      text += inside.includes("\\") ? this.unescape(inside) : inside;
      this.next();
    }
    return text;
  }

  private unescape(inside: string): string {
    return unescapeLiteral(inside, (offset) => {
      this.fault("invalid-escape", this.start + offset + 1, this.start + offset + 3);
      return "";
    });
  }

  /** The offset of the first character from `at` on that is neither space nor comment. */
  protected skipSpace(at: number): number {
    const { source } = this;
    while (at < source.length) {
      const code = source.charCodeAt(at);
      if (code === 0x20 || (code >= 9 && code <= 13) || (code === 0xfeff && at === 0)) at++;
      else if (this.isTextFormat ? code === 0x23 : code === 0x2f && source.charCodeAt(at + 1) === 0x2f) {
        const lineEnd = source.indexOf("\n", at);
        this.passComment(at, (at = lineEnd < 0 ? source.length : lineEnd));
      } else if (code === 0x2f && !this.isTextFormat && source.charCodeAt(at + 1) === 0x2a) {
        const close = source.indexOf("*/", at + 2);
        if (close < 0) this.fault("unterminated-comment", at, at + 2);
        this.passComment(at, (at = close < 0 ? source.length : close + 2));
      } else break;
    }
    return at;
  }

  protected passComment(_start: number, _end: number): void {}

  /** Whether a string may run over a line break, which protoc does not allow. */
  protected allowsMultilineStrings(): boolean {
    return false;
  }

  private endOfString(start: number): number {
    const { source } = this;
    const quote = source.charCodeAt(start);
    let at = start + 1;
    for (; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code === quote) return at + 1;
      if (code === 0x5c) at++;
      else if (code <= 10 && (code === 10 || code === 0) && !this.allowsMultilineStrings()) break;
    }
    at = Math.min(at, source.length);
    this.fault("unterminated-string", start, at);
    return at;
  }

  private scanNumber(start: number): void {
    const { source } = this;
    let end = start;
    let onlyDigits = true;
    for (; end < source.length; end++) {
      const code = source.charCodeAt(end);
      if (isDigit(code)) continue;
      const isExponentSign =
        (code === 0x2b || code === 0x2d) &&
        (source.charCodeAt(end - 1) | 0x20) === 0x65 &&
        (source.charCodeAt(start + 1) | 0x20) !== 0x78;
      if (!isLetter(code) && code !== 0x2e && !isExponentSign) break;
      onlyDigits = false;
    }
    const text = (this.text = source.slice((this.start = start), (this.end = end)));
    if ((onlyDigits && text[0] !== "0") || INTEGER.test(text)) this.kind = "integer";
    else this.kind = FLOAT.test(this.isTextFormat ? text.replace(/f$/i, "") : text) ? "float" : "malformed";
  }
}
