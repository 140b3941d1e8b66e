import type { Aggregate, Entry, Integer, Name, Option, OptionList, OptionPart, StringLiteral, Value } from "./ast.js";
import { Lexer } from "./lexer.js";
import { integerNotation } from "./literals.js";

/** What the grammar wanted where it found something else. */
export type Expected =
  "token" | "name" | "type name" | "service name" | "type" | "reference" | "id" | "value" | "string";

/** How many levels may nest. */
export interface DepthLimits {
  declarations: number;
  values: number;
}

/** The lower half of the grammar: names, literals and options. */
export abstract class ValueParser extends Lexer {
  /** How many braces of an option's value are open. */
  protected openBraces = 0;

  constructor(
    source: string,
    protected readonly limits: DepthLimits,
  ) {
    super(source);
  }

  /** Refuses the current token, as not being `what` or not the exact `token`. */
  protected abstract illegal(what: Expected, token?: string): never;

  protected abstract tooDeep(what: keyof DepthLimits): never;

  override next(): void {
    super.next();
    if (this.openBraces > 0 && this.text === "#") this.skipHashComments();
  }

  /**
   * protoc cuts a value out of the schema as tokens, and only then reads it as text format. So a `#` comment must be
   * made of valid tokens, and a `}` in it may end the value.
   */
  private skipHashComments(): void {
    const { previousEnd } = this;
    for (let inComment = true; inComment; inComment = this.text === "#") {
      let open = 0;
      do {
        const { kind, text } = this;
        if (kind === "malformed" || (kind === "symbol" && /[^!-~]/.test(text))) this.illegal("token");
        if (text === "{") open++;
        else if (text === "}" && open-- === 0) break;
        super.next();
      } while (this.kind !== "end" && !this.source.slice(this.previousEnd, this.start).includes("\n"));
      if (open > 0 || (open < 0 && this.openBraces > 1)) this.illegal("token", "}");
    }
    this.previousEnd = previousEnd;
  }

  protected expect(text: string): void {
    if (!this.accept(text)) this.illegal("token", text);
  }

  /** Moves past the current token, whatever it is. */
  protected take(): Name {
    const name = { start: this.start, end: this.end, text: this.text };
    this.next();
    return name;
  }

  protected identifier(what: Expected = "name"): Name {
    if (this.kind !== "name" || this.source[this.end] === ".") this.illegal(what);
    return this.take();
  }

  protected dottedName(what: Expected): Name {
    if (this.kind !== "name" && this.text !== ".") this.illegal(what);
    const name = this.kind === "name" ? this.take() : { start: this.start, end: this.start, text: "" };
    while (this.accept(".")) {
      if (this.kind !== "name") this.illegal(what);
      name.text += `.${this.text}`;
      name.end = this.end;
      this.next();
    }
    return name;
  }

  protected integer(signed: boolean): Integer {
    const { start } = this;
    const negative = signed && this.accept("-");
    const isMax = !negative && this.isMax();
    if (this.kind !== "integer" && !isMax) this.illegal("id");
    const magnitude = isMax ? Infinity : Number(integerNotation(this.text));
    this.next();
    return { start, end: this.previousEnd, value: negative ? 0 - magnitude : magnitude };
  }

  protected isMax(): boolean {
    return this.text === "max";
  }

  protected string(): StringLiteral {
    const { start } = this;
    if (this.kind !== "string") this.illegal("string");
    const text = this.readStrings();
    return { kind: "string", start, end: this.previousEnd, text };
  }

  protected optionList(): OptionList | undefined {
    const { start } = this;
    if (!this.accept("[")) return undefined;
    const items: Option[] = [];
    do items.push(this.option());
    while (this.accept(","));
    this.expect("]");
    return { start, end: this.previousEnd, items };
  }

  protected option(): Option {
    const { start } = this;
    const name: OptionPart[] = [];
    do {
      if (name.length > this.limits.values) this.tooDeep("values");
      name.push(this.optionPart());
    } while (this.accept("."));
    this.expect("=");
    const value = this.text === "{" ? this.aggregate(0) : this.scalar(true);
    return { start, end: value.end, name, value };
  }

  private optionPart(): OptionPart {
    const { start } = this;
    const isExtension = this.accept("(");
    if (!isExtension && this.kind !== "name") this.illegal("name");
    const { text } = isExtension ? this.dottedName("name") : this.take();
    if (isExtension) this.expect(")");
    return { start, end: this.previousEnd, text, isExtension };
  }

  protected isFloat(): boolean {
    return this.kind === "float";
  }

  private scalar(isWholeValue = false): Value {
    if (this.kind === "string") return this.string();
    const { start } = this;
    const negative = this.accept("-");
    // protoc ignores a sign before braces.
    if (isWholeValue && this.text === "{") return this.aggregate(0);
    const kind = this.kind === "integer" ? "integer" : this.isFloat() ? "float" : "name";
    const { text, end } = kind === "name" ? this.dottedName("value") : this.take();
    return { kind, start, end, negative, text };
  }

  protected aggregate(depth: number): Aggregate {
    if (depth > this.limits.values) this.tooDeep("values");
    const outerBraces = this.openBraces;
    if (this.text === "{") this.openBraces++;
    const { start, text } = this.take();
    const entries: Entry[] = [];
    while (this.text !== (text === "{" ? "}" : ">")) {
      const bracketed = this.text === "[";
      const name = bracketed ? this.bracketedName() : this.identifier();
      const hasColon = this.accept(":");
      const value = this.text === "[" ? this.list(depth) : this.element(depth);
      entries.push({ name, bracketed, hasColon, value });
      this.endEntry();
    }
    this.openBraces = outerBraces;
    this.next();
    return { kind: "aggregate", start, end: this.previousEnd, entries };
  }

  protected endEntry(): void {
    if (!this.accept(",")) this.accept(";");
  }

  /** `[pkg.extension]`, or a type URL, whose host and path may hold digits and punctuation. */
  private bracketedName(): Name {
    const { start } = this.take();
    let text = "";
    do {
      const followsWord = this.kind === "name" && /\w/.test(this.source[this.previousEnd - 1]);
      if (followsWord || !/^[\w.~!$&()*+,;=%/-]+$/.test(this.text)) this.illegal("name");
      text += this.take().text;
    } while (!this.accept("]"));
    return { start, end: this.previousEnd, text };
  }

  private element(depth: number): Value {
    return this.text === "{" || this.text === "<" ? this.aggregate(depth + 1) : this.scalar();
  }

  private list(depth: number): Value {
    const { start } = this.take();
    const items: Value[] = [];
    if (this.text !== "]") {
      do items.push(this.element(depth));
      while (this.accept(","));
    }
    this.expect("]");
    return { kind: "list", start, end: this.previousEnd, items };
  }
}
