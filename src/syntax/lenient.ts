import type { Block, FileMember, OptionList, OptionStatement, SchemaFile, Statement } from "./ast.js";
import { describeCharacter } from "./characters.js";
import type { LexicalFault } from "./lexer.js";
import { Parser, type Scope } from "./parser.js";
import { SchemaError } from "./schema-error.js";
import type { DepthLimits, Expected } from "./value-parser.js";

/** A token as protobuf.js sees one: a delimiter, or all up to the next. */
export const COARSE_TOKEN = /[^\s{}=;:[\],'"()<>]+|\S/y;

/** Takes a file piece by piece, so that the tree of a large one never has to be in memory at once. */
export interface Listener {
  /** The span covers the markers but not a final line break. `previousEnd` is the end of the token before it, or 0. */
  comment(start: number, end: number, previousEnd: number): void;
  /** Called for each top-level statement, after the comments that follow it. */
  statement(statement: FileMember, edition: string): void;
}

/**
 * Parses whatever protobuf.js or protoc would, and a little more: the rules that depend on the edition are left to
 * the caller. Throws a `SchemaError` at the first mistake. With a `listener`, the file's `body` stays empty.
 */
export function parseLenient(source: string, limits: DepthLimits, file?: string, listener?: Listener): SchemaFile {
  return new LenientParser(source, limits, file, listener).parse();
}

/** The error for the token at `offset`, in protobuf.js's words. */
export function illegalToken(what: string, source: string, offset: number, file?: string, expected?: string): Error {
  COARSE_TOKEN.lastIndex = offset;
  const token = COARSE_TOKEN.exec(source)?.[0].slice(0, 100);
  const foreign = token && /[^ -~]/u.exec(token);
  const noun = token || expected ? what : "end of input";
  const reason = `illegal ${noun} '${token ?? null}'${expected ? `, '${expected}' expected` : ""}`;
  if (!foreign) return new SchemaError("unexpected-token", reason, source, offset, file);
  const hinted = `${reason}: found ${describeCharacter(foreign[0])}`;
  return new SchemaError("unexpected-character", hinted, source, offset + foreign.index, file);
}

class LenientParser extends Parser {
  constructor(
    source: string,
    limits: DepthLimits,
    private readonly file: string | undefined,
    private readonly listener: Listener | undefined,
  ) {
    super(source, limits);
  }

  protected illegal(what: Expected, token?: string): never {
    throw illegalToken(what === "string" ? "token" : what, this.source, this.start, this.file, token);
  }

  protected tooDeep(): never {
    throw new SchemaError("too-deep", "max depth exceeded", this.source, this.start, this.file);
  }

  protected fault(code: LexicalFault, start: number): void {
    // protobuf.js drops an unknown escape, and published schemas have them in regular expressions.
    if (code === "invalid-escape") return;
    throw new SchemaError(code, code.replace("unterminated-", "illegal "), this.source, start, this.file);
  }

  protected override passComment(start: number, end: number): void {
    this.listener?.comment(start, end, this.previousEnd);
  }

  protected override addStatement(body: Statement[], scope: Scope): void {
    super.addStatement(body, scope);
    if (scope === "file") this.listener?.statement(body.pop() as FileMember, this.edition);
  }

  protected override allowsMultilineStrings(): boolean {
    return true;
  }

  /** Unicode's other spaces count as space. */
  protected override skipSpace(from: number): number {
    const { source } = this;
    let at = super.skipSpace(from);
    while (at < source.length && source.charCodeAt(at) > 0x7f && /\s/.test(source[at])) at = super.skipSpace(at + 1);
    return at;
  }

  /** `option.Kind` and `stream.Event` name types. */
  protected override keyword(): string {
    return this.source[this.end] === "." ? "" : this.text;
  }

  protected override isMax(): boolean {
    return this.kind === "name" && this.text.toLowerCase() === "max";
  }

  protected override isNestedService(): boolean {
    const opening = /\s+\w+\s*[{;]/y;
    opening.lastIndex = this.end;
    return opening.test(this.source);
  }

  /** `08` and `1.5f` are numbers. */
  protected override isFloat(): boolean {
    return this.kind === "float" || (this.kind === "malformed" && /^\d*(\.\d*)?(e[+-]?\d+)?f?$/i.test(this.text));
  }

  protected override endEntry(): void {
    this.accept(",");
    this.accept(";");
  }

  protected override endOption(scope: Scope): void {
    if (scope === "file") this.accept(";");
    else this.expect(";");
  }

  /** `{ option a = 1; }` may stand for `[a = 1];`. */
  protected override optionsAndEnd(): OptionList | undefined {
    if (this.text !== "{") return super.optionsAndEnd();
    const { start } = this;
    const { body } = this.block({ body: [] as Statement[] } as Block<Statement>, "options");
    return {
      start,
      end: this.previousEnd,
      items: body.filter((item): item is OptionStatement => item.kind === "option"),
    };
  }

  /** `;` may stand for an empty body. */
  protected override block<Node extends Block<unknown>>(node: Node, scope: Scope): Node {
    if (this.text === "{") return super.block(node, scope);
    this.expect(";");
    return node;
  }
}
