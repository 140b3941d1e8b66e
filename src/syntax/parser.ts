import type {
  Block,
  Declaration,
  FieldDeclaration,
  FileMember,
  MethodSide,
  Name,
  OptionList,
  RangesStatement,
  SchemaFile,
  Statement,
} from "./ast.js";
import { type Expected, ValueParser } from "./value-parser.js";

/** The kind of body that a statement stands in. `options` is a method's. */
export type Scope = "file" | "message" | "enum" | "service" | "oneof" | "extend" | "options";

/**
 * The grammar of every syntax and edition. Which of its forms a given file may use is judged afterwards, on the tree.
 * lenient.ts and strict.ts complete it, each with its own errors.
 */
export abstract class Parser extends ValueParser {
  protected edition = "proto2";
  protected depth = 0;

  parse(): SchemaFile {
    this.next();
    const { source, start } = this;
    const body: Statement[] = [];
    while (this.kind !== "end") this.addStatement(body, "file");
    return { source, start, end: this.previousEnd, edition: this.edition, body: body as FileMember[] };
  }

  protected addStatement(body: Statement[], scope: Scope): void {
    const { start, previousEnd } = this;
    const statement = this.statement(scope, start, previousEnd);
    statement.end = this.previousEnd;
    body.push(statement);
  }

  /** The current token, if it may be read as a keyword. */
  protected keyword(): string {
    return this.text;
  }

  /** Reads what ends a field, an enum value or a list of ranges. */
  protected optionsAndEnd(): OptionList | undefined {
    const options = this.optionList();
    this.expect(";");
    return options;
  }

  protected endOption(_scope: Scope): void {
    this.expect(";");
  }

  protected block<Node extends Block<unknown>>(node: Node, scope: Scope): Node {
    const nests = scope === "message" || scope === "service" ? 1 : 0;
    if (this.depth + nests > this.limits.declarations) this.tooDeep("declarations");
    this.expect("{");
    node.bodyStart = this.previousEnd;
    this.depth += nests;
    while (!this.accept("}")) {
      if (this.kind === "end") this.illegal("token");
      this.addStatement(node.body as Statement[], scope);
    }
    this.depth -= nests;
    return node;
  }

  /** Every node is made with an `end` of 0, which `addStatement` fills in. */
  private statement(scope: Scope, start: number, previousEnd: number): Statement {
    const keyword = this.keyword();
    const end = 0;
    if (this.accept(";")) return { kind: "empty", start, end, previousEnd };
    if (keyword === "option" && scope !== "extend") {
      this.next();
      const { name, value } = this.option();
      this.endOption(scope);
      return { kind: "option", start, end, previousEnd, name, value };
    }
    if (scope === "oneof" || scope === "extend") return this.field(scope, start, previousEnd);
    if (scope === "options") this.illegal("token");
    if (scope === "enum" && keyword !== "reserved") {
      const name = this.identifier();
      this.expect("=");
      const number = this.integer(true);
      return { kind: "value", start, end, previousEnd, name, number, options: this.optionsAndEnd() };
    }
    const place = { start, end, previousEnd };
    switch (keyword) {
      case "message":
      case "enum":
      case "extend":
        this.next();
        return this.definition(keyword, place);
      case "service":
        if (scope === "message" && !this.isNestedService()) break;
        this.next();
        return this.definition(keyword, place);
      case "oneof":
        if (scope !== "message") break;
        this.next();
        return this.definition(keyword, place);
      case "extensions":
      case "reserved":
        if (scope === "message" || scope === "enum") return this.ranges(keyword, place, scope === "enum");
        break;
      case "rpc":
        if (scope === "service") return this.method(place);
    }
    if (scope === "message") return this.field(scope, start, previousEnd);
    return scope === "file" ? this.fileStatement(keyword, place) : this.illegal("token");
  }

  /** Whether `service`, inside a message, opens a service rather than naming a field's type. */
  protected isNestedService(): boolean {
    return false;
  }

  private fileStatement(kind: string, place: Declaration): Statement {
    let statement: Statement;
    switch (kind) {
      case "syntax":
      case "edition":
        this.next();
        this.expect("=");
        statement = { kind, ...place, value: this.string() };
        this.edition = statement.value.text === "UNSTABLE" ? "2026" : statement.value.text;
        break;
      case "package":
        this.next();
        statement = { kind, ...place, name: this.dottedName("name") };
        break;
      case "import": {
        this.next();
        const modifier = /^(public|weak|option)$/.test(this.text) ? this.take() : undefined;
        statement = { kind, ...place, modifier, path: this.string() };
        break;
      }
      default: {
        if (kind !== "export" && kind !== "local") this.illegal("token");
        const visibility = this.take();
        const { text } = this;
        if (text !== "message" && text !== "enum") this.illegal("token");
        this.next();
        return this.definition(text, place, visibility);
      }
    }
    this.expect(";");
    return statement;
  }

  /** Reads a named block, from just after its keyword. */
  private definition(
    kind: "message" | "enum" | "service" | "oneof" | "extend",
    { start, end, previousEnd }: Declaration,
    visibility?: Name,
  ): Statement {
    const what: Expected = kind === "message" ? "type name" : kind === "service" ? "service name" : "name";
    const name = kind === "extend" ? this.dottedName("reference") : this.identifier(what);
    return this.block({ kind, start, end, previousEnd, visibility, name, bodyStart: -1, body: [] }, kind);
  }

  private field(scope: Scope, start: number, previousEnd: number): Statement {
    const keyword = this.keyword();
    const label = keyword === "optional" || keyword === "repeated" || keyword === "required" ? this.take() : undefined;
    const type = this.dottedName(label || scope === "oneof" ? "type" : "token");
    let map: FieldDeclaration["map"];
    if (type.text === "map" && this.accept("<")) {
      const key = this.dottedName("type");
      this.expect(",");
      map = { key, value: this.dottedName("type") };
      this.expect(">");
      type.end = this.previousEnd;
    }
    const name = this.identifier();
    const end = 0;
    // `export` and `local` are keywords only here: `export message = 1;` is a field.
    if (this.kind === "name" && scope === "message" && !label && (type.text === "export" || type.text === "local")) {
      if (name.text === "message" || name.text === "enum") {
        return this.definition(name.text, { start, end, previousEnd }, type);
      }
    }
    this.expect("=");
    const number = this.integer(false);
    if (type.text === "group") {
      const group = { start, end, previousEnd, label, type, name, number, options: this.optionList() };
      return this.block({ kind: "group", ...group, bodyStart: -1, body: [] }, "message");
    }
    return { kind: "field", start, end, previousEnd, label, type, name, number, options: this.optionsAndEnd(), map };
  }

  private ranges(kind: RangesStatement["kind"], place: Declaration, signed: boolean): Statement {
    const statement: RangesStatement = { kind, ...place, ranges: [], names: [], options: undefined };
    this.next();
    do {
      if (kind === "reserved" && this.kind === "string") statement.names.push(this.string());
      else if (kind === "reserved" && this.kind === "name") {
        statement.names.push({ kind: "name", negative: false, ...this.take() });
      } else {
        const from = this.integer(signed);
        const to = this.accept("to") ? this.integer(signed) : undefined;
        statement.ranges.push({ start: from.start, end: this.previousEnd, from, to });
      }
    } while (this.accept(","));
    statement.options = this.optionsAndEnd();
    return statement;
  }

  private method(place: Declaration): Statement {
    this.next();
    const name = this.identifier();
    const request = this.methodSide();
    this.expect("returns");
    const response = this.methodSide();
    const method: Statement = { kind: "rpc", ...place, name, request, response, bodyStart: -1, body: [] };
    if (this.text === "{") return this.block(method, "options");
    this.expect(";");
    return method;
  }

  private methodSide(): MethodSide {
    this.expect("(");
    const stream = this.keyword() === "stream" ? this.take() : undefined;
    const type = this.dottedName("token");
    this.expect(")");
    return { stream, type };
  }
}
