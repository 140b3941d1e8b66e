import type {
  FieldDeclaration,
  GroupDeclaration,
  Integer,
  Name,
  Option,
  RangesStatement,
  SchemaFile,
  Span,
  Statement,
  SyntaxProblem,
  Value,
} from "./ast.js";
import { integerValue } from "./literals.js";

type Parent = Statement["kind"] | "file";

const SYNTAXES = ["proto2", "proto3"];
const EDITIONS = ["2023", "2024", "2026"];
const TYPE_KEYWORD = /^(?:double|float|[su]?int(?:32|64)|s?fixed(?:32|64)|bool|string|bytes|group)(?:\.|$)/;

/** Finds the forms that the shared grammar reads and protoc's parser refuses. */
export function checkGrammar(file: SchemaFile): SyntaxProblem[] {
  const rules = new GrammarRules(file);
  rules.checkBody(file.body, "file");
  return rules.problems;
}

class GrammarRules {
  readonly problems: SyntaxProblem[] = [];
  private readonly usesEditions: boolean;
  private readonly isSince2024: boolean;
  private hasPackage = false;

  constructor(private readonly file: SchemaFile) {
    this.usesEditions = EDITIONS.includes(file.edition);
    this.isSince2024 = this.usesEditions && file.edition >= "2024";
  }

  private report(code: string, message: string, { start, end }: Span): void {
    this.problems.push({ code, message, start, end });
  }

  checkBody(body: Statement[], parent: Parent): void {
    for (const statement of body) {
      this.checkStatement(statement, parent);
      if ("options" in statement)
        for (const option of statement.options?.items ?? []) this.checkOption(option, statement);
      if ("body" in statement) this.checkBody(statement.body, statement.kind);
    }
  }

  private checkStatement(statement: Statement, parent: Parent): void {
    if (parent === "service" && !["rpc", "option", "empty"].includes(statement.kind)) {
      this.report("misplaced-statement", "a service may hold only methods and options", statement);
    }
    switch (statement.kind) {
      case "syntax":
      case "edition": {
        const { kind, value } = statement;
        const known = kind === "syntax" ? SYNTAXES : EDITIONS;
        if (statement.start !== this.file.start) {
          this.report("misplaced-statement", `"${kind}" must be the first statement of the file`, statement);
        } else if (!known.includes(value.text) && !(kind === "edition" && value.text === "UNSTABLE")) {
          const message = `unknown ${kind} ${JSON.stringify(value.text)}; use one of "${known.join('", "')}"`;
          this.report(`unknown-${kind}`, message, value);
        }
        break;
      }
      case "package":
        if (this.hasPackage) this.report("duplicate-package", "a file may have only one package", statement);
        if (statement.name.text[0] === ".") {
          this.report("unexpected-token", "a package name may not start with a dot", statement.name);
        }
        this.hasPackage = true;
        break;
      case "import":
        this.checkImport(statement.modifier);
        break;
      case "option":
        this.checkOption(statement, statement);
        break;
      case "empty":
        if (parent === "oneof" || parent === "extend") {
          this.report("unexpected-token", 'expected a field, found ";"', statement);
        }
        break;
      case "message":
      case "enum":
        if (statement.visibility) this.requireEdition2024(`"${statement.visibility.text}"`, statement.visibility);
        break;
      case "extend":
        this.checkMessageType(statement.name);
        break;
      case "field":
      case "group":
        this.checkField(statement, parent);
        break;
      case "value":
        this.checkInteger(statement.number);
        break;
      case "extensions":
      case "reserved":
        this.checkRanges(statement);
        break;
      case "rpc":
        this.checkMessageType(statement.request.type);
        this.checkMessageType(statement.response.type);
    }
  }

  private requireEdition2024(what: string, span: Span): void {
    if (!this.isSince2024) {
      this.report("needs-newer-edition", `${what} needs edition 2024 or later`, span);
    }
  }

  private checkImport(modifier: Name | undefined): void {
    if (modifier?.text === "option") this.requireEdition2024('"import option"', modifier);
    if (modifier?.text === "weak" && this.isSince2024) {
      this.report("weak-import", '"import weak" was removed in edition 2024; use "import option"', modifier);
    }
  }

  private checkMessageType(type: Name): void {
    if (TYPE_KEYWORD.test(type.text)) this.report("expected-message-type", "expected a message type", type);
  }

  private checkInteger(number: Integer): void {
    if (number.value >= 2 ** 31 || number.value < -(2 ** 31)) {
      this.report("integer-out-of-range", "expected an integer that fits in 32 bits", number);
    }
  }

  private checkField(field: FieldDeclaration | GroupDeclaration, parent: Parent): void {
    const { label, type, name } = field;
    const map = field.kind === "field" ? field.map : undefined;
    this.checkInteger(field.number);
    for (const { text, ...span } of map ? [map.key, map.value] : type.text.includes(".") ? [type] : []) {
      // protoc ends the type at the keyword: `string.Kind` is `string` followed by a stray dot.
      if (text.includes(".") && (TYPE_KEYWORD.test(text) || (!map && text.startsWith("map.")))) {
        this.report("unexpected-token", `a type name may not start with "${text.split(".")[0]}"`, span);
      }
    }
    const startsStatement = !label && (parent === "message" || parent === "group");
    if (startsStatement && this.isSince2024 && /^(?:export|local)(?:\.|$)/.test(type.text)) {
      this.report("misplaced-visibility", '"export" and "local" may stand only before "message" or "enum"', type);
    }
    if (map) {
      if (label) this.report("invalid-label", "a map takes no label", label);
      if (parent === "oneof") this.report("misplaced-map", "a oneof may not hold a map", type);
      if (parent === "extend") this.report("misplaced-map", "an extension may not be a map", type);
    } else if (label && parent === "oneof") {
      this.report("invalid-label", "a field in a oneof takes no label", label);
    } else if (label && label.text !== "repeated" && this.usesEditions) {
      this.report("invalid-label", `editions have no "${label.text}" label; use features.field_presence`, label);
    } else if (!label && parent !== "oneof" && this.file.edition === "proto2") {
      this.report("missing-label", 'a proto2 field needs "optional", "required" or "repeated"', type);
    }
    if (field.kind !== "group") return;
    if (this.usesEditions) {
      this.report("group-in-editions", "editions have no groups; use features.message_encoding = DELIMITED", type);
    }
    if (!/^[A-Z]/.test(name.text)) this.report("group-name", "a group's name must start with a capital letter", name);
  }

  private checkRanges({ kind, ranges, names, options }: RangesStatement): void {
    for (const { from, to } of ranges) {
      this.checkInteger(from);
      if (to && this.file.source.slice(to.start, to.end) !== "max") this.checkInteger(to);
    }
    if (kind === "reserved" && options) this.report("unexpected-token", '"reserved" takes no options', options);
    if (ranges.length > 0 && names.length > 0) {
      this.report("mixed-reserved", "reserve numbers and names in separate statements", names[0]);
    }
    for (const name of names) {
      if ((name.kind === "string") === this.usesEditions) {
        const rule = this.usesEditions
          ? "editions write reserved names without quotes"
          : "a reserved name needs quotes";
        this.report("reserved-name-style", rule, name);
      }
    }
  }

  private checkOption({ name, value }: Option, owner: Statement): void {
    // A field's default is read by the field's type, with rules of its own.
    const isDefault = "label" in owner && name.length === 1 && !name[0].isExtension && name[0].text === "default";
    this.checkValue(value);
    if (isDefault) return;
    if (value.kind === "name" && value.negative && value.text !== "inf" && value.text !== "nan") {
      this.report("unexpected-token", 'only a number, "inf" or "nan" may follow "-"', value);
    }
    if (value.kind === "integer" && /^0./.test(value.text) && integerValue(value.text) === undefined) {
      this.report("integer-out-of-range", "expected an integer that fits in 64 bits", value);
    }
  }

  private checkValue(value: Value): void {
    if (value.kind === "aggregate") for (const entry of value.entries) this.checkValue(entry.value);
    else if (value.kind === "list") for (const item of value.items) this.checkValue(item);
    else if (value.kind === "name" && value.text.includes(".")) {
      this.report("unexpected-token", "an option's value may not be a dotted name", value);
    }
  }
}
