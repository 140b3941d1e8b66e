/** A stretch of the source text, in UTF-16 code units; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** A keyword, an identifier or a dotted name. `text` keeps a leading dot and drops any space between the parts. */
export interface Name extends Span {
  text: string;
}

/** A field number, an enum value's number or the bound of a range. The span covers the sign; `max` is `Infinity`. */
export interface Integer extends Span {
  value: number;
}

/** An identifier (`true`, `inf` and enum values among them) or a number as written. The span covers the sign. */
export interface Scalar extends Span {
  kind: "name" | "integer" | "float";
  negative: boolean;
  /** Without the sign. An integer may be hexadecimal or octal: see literals.ts. */
  text: string;
}

/** One string literal, or several adjacent ones. */
export interface StringLiteral extends Span {
  kind: "string";
  /** Unescaped. `sourceBytes(text)` gives the exact bytes, and `literalText(text)` those bytes read as UTF-8. */
  text: string;
}

/** `{ ... }` or `< ... >` in text-format syntax. Repeated names stay separate entries. */
export interface Aggregate extends Span {
  kind: "aggregate";
  entries: Entry[];
}

export interface Entry {
  /** For `[pkg.extension]` and `[host/pkg.Type]`, `text` is what stands between the brackets. */
  name: Name;
  bracketed: boolean;
  hasColon: boolean;
  value: Value;
}

/** `[a, b]`, inside an aggregate. */
export interface List extends Span {
  kind: "list";
  items: Value[];
}

export type Value = Scalar | StringLiteral | Aggregate | List;

/** One part of an option's name. For `(pkg.extension)` the span covers the parentheses and `text` does not. */
export interface OptionPart extends Name {
  isExtension: boolean;
}

/** `name = value`. */
export interface Option extends Span {
  name: OptionPart[];
  value: Value;
}

/** `[a = 1, b = 2]`, brackets included. `default` and `json_name` are listed like any other. */
export interface OptionList extends Span {
  items: Option[];
}

/** A declaration, from its first token through its closing `;` or `}`. */
export interface Declaration extends Span {
  /** The end of the token before this one, or 0: only space and comments lie between there and `start`. */
  previousEnd: number;
}

export interface Block<Member> extends Declaration {
  /** The offset just after the opening `{`. */
  bodyStart: number;
  /** In source order. */
  body: Member[];
}

/** A lone `;`. */
export interface EmptyStatement extends Declaration {
  kind: "empty";
}

export interface SyntaxStatement extends Declaration {
  kind: "syntax" | "edition";
  value: StringLiteral;
}

export interface PackageStatement extends Declaration {
  kind: "package";
  name: Name;
}

export interface ImportStatement extends Declaration {
  kind: "import";
  /** `public`, `weak` or `option`. */
  modifier: Name | undefined;
  path: StringLiteral;
}

/** `option name = value;`. */
export interface OptionStatement extends Declaration, Option {
  kind: "option";
}

interface FieldParts extends Declaration {
  /** `optional`, `required` or `repeated`. */
  label: Name | undefined;
  /** For a map, `text` is `map` and the span runs through `>`. For a group, the keyword. */
  type: Name;
  name: Name;
  number: Integer;
  options: OptionList | undefined;
}

export interface FieldDeclaration extends FieldParts {
  kind: "field";
  /** Set for `map<key, value>`. */
  map: { key: Name; value: Name } | undefined;
}

export interface GroupDeclaration extends FieldParts, Block<MessageMember> {
  kind: "group";
}

export interface MessageDeclaration extends Block<MessageMember> {
  kind: "message";
  /** `export` or `local`; the declaration's span starts there. */
  visibility: Name | undefined;
  name: Name;
}

export interface OneofDeclaration
  extends Block<FieldDeclaration | GroupDeclaration | OptionStatement | EmptyStatement> {
  kind: "oneof";
  name: Name;
}

export interface ExtendDeclaration extends Block<FieldDeclaration | GroupDeclaration | EmptyStatement> {
  kind: "extend";
  /** The message being extended. */
  name: Name;
}

/** `5`, `5 to 9` or `5 to max`. */
export interface Range extends Span {
  from: Integer;
  to: Integer | undefined;
}

export interface RangesStatement extends Declaration {
  kind: "extensions" | "reserved";
  ranges: Range[];
  /** Reserved names: strings before editions, identifiers (of kind `name`) since. */
  names: (StringLiteral | Scalar)[];
  options: OptionList | undefined;
}

export interface EnumDeclaration extends Block<EnumMember> {
  kind: "enum";
  /** `export` or `local`; the declaration's span starts there. */
  visibility: Name | undefined;
  name: Name;
}

export interface EnumValueDeclaration extends Declaration {
  kind: "value";
  name: Name;
  number: Integer;
  options: OptionList | undefined;
}

export interface ServiceDeclaration extends Block<MethodDeclaration | OptionStatement | EmptyStatement> {
  kind: "service";
  name: Name;
}

export interface MethodSide {
  /** The `stream` keyword. */
  stream: Name | undefined;
  type: Name;
}

/** A method that ends in `;` has an empty `body` and a `bodyStart` of -1. */
export interface MethodDeclaration extends Block<OptionStatement | EmptyStatement> {
  kind: "rpc";
  name: Name;
  request: MethodSide;
  response: MethodSide;
}

export type EnumMember = EnumValueDeclaration | OptionStatement | RangesStatement | EmptyStatement;

export type MessageMember =
  | FieldDeclaration
  | GroupDeclaration
  | OneofDeclaration
  | MessageDeclaration
  | EnumDeclaration
  | ExtendDeclaration
  | RangesStatement
  | OptionStatement
  | EmptyStatement;

export type FileMember =
  | SyntaxStatement
  | PackageStatement
  | ImportStatement
  | MessageDeclaration
  | EnumDeclaration
  | ServiceDeclaration
  | ExtendDeclaration
  | OptionStatement
  | EmptyStatement;

/** Lenient parsing also finds some of these where protoc allows none, such as a service inside a message. */
export type Statement = FileMember | MessageMember | EnumMember | MethodDeclaration;

/** A parsed file. Its span runs from the start of the first token to the end of the last. */
export interface SchemaFile extends Span {
  source: string;
  /** `proto2`, `proto3`, or an edition such as `2023`; `proto2` when the file does not say. */
  edition: string;
  /** In source order. */
  body: FileMember[];
}

/** A mistake found by strict parsing. */
export interface SyntaxProblem extends Span {
  code: string;
  message: string;
}
