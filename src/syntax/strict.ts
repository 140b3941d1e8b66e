import type { Block, SchemaFile, Statement, SyntaxProblem } from "./ast.js";
import { describeCharacter } from "./characters.js";
import { checkGrammar } from "./grammar-rules.js";
import type { LexicalFault } from "./lexer.js";
import { Parser, type Scope } from "./parser.js";
import type { DepthLimits, Expected } from "./value-parser.js";

/**
 * Parses by protoc's grammar, going on after each mistake so that one run finds them all. A statement that cannot be
 * read is left out of the tree. Problems come in source order.
 */
export function parseStrict(source: string): { file: SchemaFile; problems: SyntaxProblem[] } {
  const parser = new StrictParser(source, PROTOC_LIMITS);
  const file = parser.parse();
  return { file, problems: [...parser.problems, ...checkGrammar(file)].sort((a, b) => a.start - b.start) };
}

export const PROTOC_LIMITS: DepthLimits = { declarations: 31, values: 100 };

/** Bounds the memory that a file of something else altogether can take. */
const MAX_PROBLEMS = 10_000;

const EXPECTATIONS: Record<Exclude<Expected, "token">, string> = {
  name: "a name",
  "type name": "a message name",
  "service name": "a service name",
  type: "a type",
  reference: "a message type",
  id: "an integer",
  value: "a value",
  string: "a string in quotes",
};

const STATEMENTS: Record<Scope, string> = {
  file: 'a top-level statement such as "message"',
  message: 'a field, a declaration or "}"',
  enum: 'an enum value or "}"',
  service: '"rpc", "option" or "}"',
  oneof: 'a field or "}"',
  extend: 'a field or "}"',
  options: '"option" or "}"',
};

const FAULTS: Record<LexicalFault, string> = {
  "unterminated-comment": 'this comment is never closed with "*/"',
  "unterminated-string": "this string is not closed before the end of the line",
  "invalid-escape": 'invalid escape in a string; write a backslash as "\\\\"',
};

/** Thrown to give up on a statement whose problem is already recorded. */
const ABANDON = Symbol("abandon");

class StrictParser extends Parser {
  readonly problems: SyntaxProblem[] = [];
  private scope: Scope = "file";
  private statementStart = 0;
  private readonly holdsZero = this.source.includes("\0");
  /** Up to here, a further problem would only be a consequence of the last one. */
  private quietThrough = -1;

  private report(code: string, message: string, start = this.start, end = this.end): void {
    if (start > this.quietThrough && this.problems.length < MAX_PROBLEMS)
      this.problems.push({ code, message, start, end });
    this.quietThrough = Math.max(this.quietThrough, start);
  }

  protected fault(code: LexicalFault, start: number, end: number): void {
    this.report(code, FAULTS[code], start, end);
    if (code === "unterminated-comment") this.quietThrough = this.source.length;
    // The string has swallowed the end of its statement.
    if (code === "unterminated-string") this.quietThrough = super.skipSpace(end);
  }

  protected illegal(what: Expected, token?: string): never {
    const foreign = this.kind === "symbol" && describeCharacter(this.text);
    const expected = `expected ${token ? `"${token}"` : this.describe(what)}`;
    if (foreign) this.report("unexpected-character", `${expected}, found ${foreign}`);
    else if (this.kind === "end") this.report("unexpected-end", `${expected}, found the end of the file`);
    else if (this.kind === "malformed") this.report("invalid-number", `${this.quoted()} is not a valid number`);
    else this.report("unexpected-token", `${expected}, found ${this.quoted()}`);
    throw ABANDON;
  }

  private describe(what: Expected): string {
    if (what !== "token") return EXPECTATIONS[what];
    if (this.kind === "end" && this.scope !== "file") return '"}"';
    if (this.start === this.statementStart) return STATEMENTS[this.scope];
    return this.scope === "file" ? '"message" or "enum"' : EXPECTATIONS.reference;
  }

  private quoted(): string {
    if (this.kind === "string") return "a string";
    const isDotted = this.kind === "name" && this.source[this.end] === ".";
    return isDotted ? "a dotted name" : `"${this.text.slice(0, 40)}"`;
  }

  protected tooDeep(what: keyof DepthLimits): never {
    const subject = what === "values" ? "an option's value" : "messages";
    this.report("too-deep", `${subject} may nest at most ${this.limits[what]} levels deep`);
    throw ABANDON;
  }

  protected override expect(text: string): void {
    if (this.accept(text)) return;
    if (text !== ";") this.illegal("token", text);
    if (this.text === "\uff1b") {
      this.report("unexpected-character", `expected ";", found ${describeCharacter(this.text)}`);
      this.next();
    } else if (this.kind === "end" || this.text === "}" || this.gap().includes("\n")) {
      // The statement is whole, so it is kept and the next one is read as usual.
      this.report("missing-semicolon", 'missing ";"', this.previousEnd, this.previousEnd);
    } else this.illegal("token", text);
  }

  private gap(): string {
    return this.source.slice(this.previousEnd, this.start);
  }

  /** Names Unicode's other spaces, then reads on as if they were plain. */
  protected override skipSpace(from: number): number {
    const { source } = this;
    let at = super.skipSpace(from);
    while (at < source.length && source.charCodeAt(at) > 0x7f && /[\s\u200b]/.test(source[at])) {
      this.report("unexpected-character", `expected a plain space, found ${describeCharacter(source[at])}`, at, at + 1);
      at = super.skipSpace(at + 1);
    }
    return at;
  }

  /** protoc refuses `/*` inside a block comment, and NUL in any comment. */
  protected override passComment(start: number, end: number): void {
    const { source } = this;
    const nested = source.charCodeAt(start + 1) === 0x2a ? source.slice(start, end).indexOf("/*", 2) : -1;
    const zero = this.holdsZero ? source.slice(start, end).indexOf("\0") : -1;
    if (nested >= 0) this.report("nested-comment", "block comments cannot nest", start + nested, start + nested + 2);
    if (zero >= 0) this.report("unexpected-character", "a comment holds U+0000", start + zero, start + zero + 1);
  }

  protected override block<Node extends Block<unknown>>(node: Node, scope: Scope): Node {
    const { start, end, quietThrough, scope: outer } = this;
    this.scope = scope;
    super.block(node, scope);
    this.scope = outer;
    // A body is also empty if none of its statements could be read.
    if (scope === "extend" && node.body.length === 0 && this.quietThrough === quietThrough) {
      this.problems.push({
        code: "empty-extend",
        message: '"extend" needs at least one field',
        start,
        end,
      });
    }
    return node;
  }

  protected override addStatement(body: Statement[], scope: Scope): void {
    const { start, depth, scope: outer } = this;
    this.scope = scope;
    this.statementStart = start;
    try {
      super.addStatement(body, scope);
    } catch (error) {
      if (error !== ABANDON) throw error;
      this.depth = depth;
      this.skipStatement();
      // Only a stray `}` at the top level stops the skipping at once.
      if (this.start === start) this.next();
    }
    this.scope = outer;
  }

  /** Skips through the `;` or the block that ends the statement, or up to the `}` of the body around it. */
  private skipStatement(): void {
    let inValue = this.openBraces > 0;
    let open = this.openBraces;
    this.openBraces = 0;
    while (this.kind !== "end" && (open > 0 || this.text !== "}")) {
      const { text } = this.take();
      if (text === "=" && open === 0) inValue = this.text === "{";
      else if (text === "{") open++;
      else if (text === "}" ? --open === 0 && !inValue : open === 0 && (text === ";" || text === "\uff1b")) return;
    }
  }
}
