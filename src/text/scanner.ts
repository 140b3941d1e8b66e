import { checkDepth, excerpt, Fault, outOfRange, quote } from "../format/errors.js";
import { describeCharacter } from "../syntax/characters.js";
import { findRawByte, sourceBytes } from "../syntax/decode-source.js";
import { Lexer, type LexicalFault } from "../syntax/lexer.js";
import { integerValue, literalText } from "../syntax/literals.js";
import { isFullName, isTypeUrl, NOT_IN_URL } from "./names.js";

const ESCAPES = /\\(?:(u[dD][89a-fA-F]|U0000[dD][89a-fA-F]|U001[^0])|.)/gs;
const BOOLEANS = new Map(Object.entries({ true: true, True: true, t: true, false: false, False: false, f: false }));

/** A cursor over the text format. It knows the syntax, and nothing of schemas. */
export class TextScanner extends Lexer {
  /** Where the name or value being read starts: the place of any `Fault`. */
  mark = 0;

  constructor(source: string) {
    super(source, true);
  }

  protected fault(code: LexicalFault, start: number): never {
    this.mark = start;
    throw new Fault("invalid-text", code.replace("-", " "));
  }

  protected unexpected(expected: string): Fault {
    const { kind, text } = this;
    this.mark = this.start;
    const found =
      kind === "end" ? "the end of the input" : (kind === "symbol" && describeCharacter(text)) || excerpt(text);
    const isValue = kind !== "end" && kind !== "symbol" && kind !== "malformed" && !expected.startsWith('"');
    return new Fault(isValue ? "invalid-value" : "invalid-text", `expected ${expected}, found ${found}`);
  }

  protected expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  /** Calls `readField` at each field up to `close`, which is empty for the end of the input, and stops there. */
  protected fieldsUntil(close: string, readField: () => void): void {
    while (this.text !== close) {
      if (this.kind === "end" || this.text === "}" || this.text === ">")
        throw this.unexpected(close ? `"${close}"` : "a field name");
      readField();
      if (!this.accept(",")) this.accept(";");
    }
    this.mark = this.start;
  }

  /** Calls `readField` at each field of `{ ... }` or `< ... >`. */
  protected block(depth: number, readField: () => void): void {
    this.mark = this.start;
    checkDepth(depth);
    const close = this.accept("<") ? ">" : "}";
    if (close === "}") this.expect("{");
    this.fieldsUntil(close, readField);
    this.next();
  }

  /** Calls `readValue` at one value, or at each of `[a, b]`. */
  protected values(readValue: () => void): void {
    if (!this.accept("[")) readValue();
    else if (!this.accept("]")) {
      do readValue();
      while (this.accept(","));
      this.expect("]");
    }
  }

  /** The name of an extension or of the type in an `Any` comes with its brackets. */
  protected fieldName(): string {
    this.mark = this.start;
    if (this.text === "[") return this.bracketedName();
    if (this.kind !== "name" && this.kind !== "integer") throw this.unexpected("a field name");
    return this.take();
  }

  /** A URL is not made of tokens, so it is read by character. Space and comments may stand anywhere in it. */
  private bracketedName(): string {
    const { source } = this;
    let name = "";
    let at = this.skipSpace(this.end);
    for (; at < source.length && !NOT_IN_URL.test(source[at]); at = this.skipSpace(at + 1)) name += source[at];
    this.end = at;
    this.next();
    this.expect("]");
    if (isFullName(name) || isTypeUrl(name)) return `[${name}]`;
    throw new Fault("invalid-text", `not the name of an extension or a type URL: ${quote(name)}`);
  }

  protected take(): string {
    const { text } = this;
    this.next();
    return text;
  }

  protected integer(type: string, bits: number, unsigned: boolean): bigint {
    const sign = this.accept("-") ? "-" : "";
    if (this.kind !== "integer") throw this.unexpected("an integer");
    const magnitude = integerValue(this.text);
    const value = sign && magnitude ? -magnitude : magnitude;
    const fits =
      value !== undefined &&
      (unsigned ? !sign && value === BigInt.asUintN(bits, value) : value === BigInt.asIntN(bits, value));
    if (!fits) throw outOfRange(sign + this.text, type);
    this.next();
    return value;
  }

  protected float(): number {
    const sign = this.accept("-") ? -1 : 1;
    if (this.kind === "name" && /^(?:inf|infinity|nan)$/i.test(this.text))
      return /^n/i.test(this.take()) ? NaN : sign * Infinity;
    if (this.kind !== "float" && (this.kind !== "integer" || /^0./.test(this.text)))
      throw this.unexpected("a decimal number");
    return sign * Number.parseFloat(this.take());
  }

  protected boolean(): boolean {
    if (this.kind === "integer") return !!this.integer("bool", 1, true);
    const value = BOOLEANS.get(this.text);
    if (value === undefined) throw this.unexpected("true or false");
    this.next();
    return value;
  }

  protected bytes(): Uint8Array {
    return sourceBytes(this.literal());
  }

  protected string(): string {
    const text = literalText(this.literal());
    if (findRawByte(text) >= 0) throw new Fault("invalid-utf8", `invalid UTF-8 in the string ${quote(text)}`);
    return text;
  }

  private literal(): string {
    if (this.kind !== "string") throw this.unexpected("a string");
    return this.readStrings();
  }

  override next(): void {
    super.next();
    if (this.kind !== "string" || !/\\[uU]/.test(this.text)) return;
    // A schema may hold escapes that name no character: surrogates, and anything past U+10FFFF. The text format may not.
    for (const { 1: invalid, index } of this.text.matchAll(ESCAPES))
      if (invalid) this.fault("invalid-escape", this.start + index);
  }

  /** Checks the syntax of what follows a field's name, and moves past it. */
  protected skipField(depth: number): void {
    const hasColon = this.accept(":");
    this.values(() => {
      if (hasColon && this.text !== "{" && this.text !== "<") this.skipScalar();
      else {
        this.block(depth + 1, () => {
          this.fieldName();
          this.skipField(depth + 1);
        });
      }
    });
  }

  private skipScalar(): void {
    if (this.kind === "string") this.readStrings();
    else {
      this.accept("-");
      if (this.kind !== "name" && this.kind !== "integer" && this.kind !== "float") throw this.unexpected("a value");
      this.next();
    }
  }
}
