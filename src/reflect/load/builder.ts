import { TagwireError } from "../../errors.js";
import { MAX_FIELD_NUMBER } from "../../plan/fields.js";
import { camelCase, capitalised, uncapitalised } from "../../plan/names.js";
import type {
  Block,
  Declaration,
  EnumDeclaration,
  FieldDeclaration,
  FileMember,
  GroupDeclaration,
  MethodDeclaration,
  Name,
  Option,
  RangesStatement,
  Span,
  Statement,
} from "../../syntax/ast.js";
import { findRawByte } from "../../syntax/decode-source.js";
import { illegalToken, type Listener, parseLenient } from "../../syntax/lenient.js";
import { SchemaError } from "../../syntax/schema-error.js";
import { settings } from "../../wire/settings.js";
import { Enum } from "../enum.js";
import { fail } from "../errors.js";
import { Field } from "../field.js";
import type { Reserved, Visibility } from "../json.js";
import { MapField } from "../map-field.js";
import { Method } from "../method.js";
import { Namespace } from "../namespace.js";
import type { ReflectionObject } from "../object.js";
import { OneOf } from "../oneof.js";
import type { Root } from "../root.js";
import { Service } from "../service.js";
import type { Options } from "../tables.js";
import { Type } from "../type.js";
import { types } from "../types.js";
import { Comments, LineCounter } from "./comments.js";
import { applyOption, exactDefault, importPath } from "./option-values.js";
import type { IParseOptions, ParsedFile } from "./parse.js";

const MAX_ENUM_NUMBER = 2 ** 31 - 1;
/** Each is copied to every definition of the file. protoc knows about twenty. */
const MAX_FILE_FEATURES = 100;

/** Undefined at the top level of the file. */
type Parent = Namespace | undefined;

interface Placed {
  object: ReflectionObject;
  offset: number;
}

/** Builds one file's part of the reflection tree, with the names, options and comments that protobuf.js gives it. */
export class Builder implements Listener, ParsedFile {
  package: string | undefined;
  imports: string[] | undefined;
  weakImports: string[] | undefined;

  private edition = "proto2";
  /** The edition's year, or NaN for proto2 and proto3. */
  private year = Number.NaN;
  private readonly lines: LineCounter;
  private readonly comments: Comments;
  private packageOffset = 0;
  /** The root is left alone until the whole file is read: `package` may come last, and so may a mistake. */
  private readonly topLevel: Placed[] = [];
  private readonly fileOptions: Option[] = [];
  /** Fields and methods that name a type, each with the place where it does. */
  private readonly references: Placed[] = [];
  /** Field names of the current message that a derived name must avoid. */
  private taken: Set<string> | undefined;
  /** The place of whatever the tree refuses next. */
  private offset = 0;

  constructor(
    private readonly source: string,
    private readonly options: IParseOptions,
    private readonly file: string | undefined,
  ) {
    this.lines = new LineCounter(source);
    this.comments = new Comments(source, options.alternateCommentMode);
  }

  build(root: Root): void {
    const limits = { declarations: settings.nestingLimit, values: settings.recursionLimit };
    this.locating(() => {
      parseLenient(this.source, limits, this.file, this);
      this.addTo(root);
    });
  }

  resolveReferences(): void {
    this.locating(() => {
      for (const { object, offset } of this.references) {
        this.offset = offset;
        object.resolve();
      }
    });
  }

  /** Gives the tree's own errors a place in the file. */
  private locating(action: () => void): void {
    try {
      action();
    } catch (error) {
      const isRefusal = error instanceof TagwireError ? !(error instanceof SchemaError) : error instanceof TypeError;
      if (!isRefusal) throw error;
      const { code = "invalid-schema", message } = error as TagwireError;
      throw new SchemaError(code, message, this.source, this.offset, this.file);
    }
  }

  private illegal({ start }: Span, what = "token"): never {
    throw illegalToken(what, this.source, start, this.file);
  }

  comment(start: number, end: number, previousEnd: number): void {
    this.comments.record(start, end, previousEnd);
  }

  statement(statement: FileMember, edition: string): void {
    switch (statement.kind) {
      case "package":
        if (this.package) this.illegal(statement);
        this.package = statement.name.text;
        this.packageOffset = statement.name.start;
        break;
      case "syntax":
      case "edition": {
        if (this.topLevel.length) this.illegal(statement);
        this.edition = edition;
        this.year = Number(edition);
        this.offset = statement.value.start;
        const isUnknown = statement.kind === "edition" ? !/^202[346]$/.test(edition) : this.year < 2023;
        if (isUnknown) fail("unknown-edition", `illegal ${statement.kind} '${edition}'`);
        break;
      }
      case "import": {
        const { modifier } = statement;
        const path = importPath(statement.path, this.source);
        if (modifier?.text === "option") this.requireEdition2024(modifier);
        else if (modifier?.text === "weak") (this.weakImports ??= []).push(path);
        else (this.imports ??= []).push(path);
        break;
      }
      case "option":
        this.fileOptions.push(statement);
        break;
      default:
        this.addMember(statement, undefined);
    }
  }

  private addTo(root: Root): void {
    this.offset = this.packageOffset;
    const scope = this.package ? root.define(this.package) : root;
    const features = new Map<string, unknown>();
    for (const option of this.fileOptions) {
      // As in protobuf.js, an option above `package` belongs to the root.
      const owner = option.start < this.packageOffset ? root : scope;
      this.offset = option.value.start;
      applyOption(owner, option, (name, value) => {
        if (name.startsWith("features.")) features.set(name, value);
        else owner.setOption(name, value);
        if (features.size > MAX_FILE_FEATURES)
          fail("too-large", `a file may set ${MAX_FILE_FEATURES} features at most`);
      });
    }
    for (const { object, offset } of this.topLevel) {
      this.offset = offset;
      object._edition = this.edition;
      // Files share their package, so each definition carries its file's features.
      for (const [name, value] of features) object.setOption(name, value, true);
      // A proto3 `optional` extension has come in with its oneof.
      if (!object.parent) scope.add(object);
    }
  }

  /** Like protobuf.js, this lets proto2 and proto3 pass. */
  private requireEdition2024(keyword: Name | undefined): Visibility | undefined {
    if (keyword && this.year < 2024) this.illegal(keyword);
    return keyword?.text as Visibility | undefined;
  }

  private addBody(body: Statement[], owner: Namespace): void {
    const outer = this.taken;
    this.taken = undefined;
    this.noteTakenNames(body);
    // Options go first, because setting a feature visits everything that is inside its owner.
    for (const member of body) if (member.kind === "option") this.addOption(owner, member);
    for (const member of body) if (member.kind !== "option") this.addMember(member, owner);
    this.taken = outer;
  }

  /** protoc allows `a_b` beside `aB` in proto2, and `_a` beside the oneof that stands for an `optional a`. */
  private noteTakenNames(body: Statement[]): void {
    for (const member of body) {
      if (member.kind === "oneof") this.noteTakenNames(member.body);
      else if (member.kind === "field") {
        const { text } = member.name;
        if (this.edition === "proto2") (this.taken ??= new Set()).add(text);
        else if (text[0] === "_") (this.taken ??= new Set()).add(this.options.keepCase ? text : camelCase(text));
      }
    }
  }

  private addMember(statement: Statement, parent: Parent, oneof?: OneOf): void {
    switch (statement.kind) {
      case "field":
      case "group":
        this.addField(statement, parent, oneof);
        break;
      case "option":
        this.addOption(oneof as OneOf, statement);
        break;
      case "message":
      case "service": {
        const { name } = statement;
        const definition = statement.kind === "message" ? new Type(name.text) : new Service(name.text);
        if (statement.kind === "message") {
          (definition as Type).visibility = this.requireEdition2024(statement.visibility);
        }
        this.describe(definition, statement, name);
        this.addBody(statement.body, definition);
        this.attach(definition, parent, name);
        break;
      }
      case "enum":
        this.attach(this.buildEnum(statement), parent, statement.name);
        break;
      case "oneof": {
        const group = new OneOf(this.propertyName(statement.name));
        this.describe(group, statement, statement.name);
        this.attach(group, parent, statement.name);
        for (const member of statement.body) this.addMember(member, parent, group);
        break;
      }
      case "extend":
        for (const member of statement.body) {
          if (member.kind !== "empty") this.addField(member, parent, undefined, statement.name.text);
        }
        break;
      case "extensions":
      case "reserved":
        this.addRanges(statement, ((parent as Type)[statement.kind] ??= []), MAX_FIELD_NUMBER);
        break;
      case "rpc":
        this.attach(this.buildMethod(statement), parent, statement.name);
    }
  }

  private attach(object: ReflectionObject, parent: Parent, { start }: Name): void {
    this.offset = start;
    if (parent) parent.add(object);
    else this.topLevel.push({ object, offset: start });
  }

  private addOption(owner: ReflectionObject, option: Option): void {
    this.offset = option.value.start;
    applyOption(owner, option);
  }

  private propertyName({ text }: Name): string {
    const name = this.options.keepCase ? text : camelCase(text);
    return this.edition === "proto2" && this.taken?.has(name) ? text : name;
  }

  private describe(object: ReflectionObject, declaration: Declaration, anchor: Span, above?: string | null): void {
    object.filename = this.file ?? null;
    object.comment = this.commentOf(declaration, anchor, above);
  }

  /** protobuf.js looks above and at the end of the line of `anchor`, the last token before the options or the body. */
  private commentOf(declaration: Declaration, anchor: Span, found?: string | null): string | null {
    const { comments } = this;
    if (comments.isEmpty) return null;
    const line = this.lines.at(anchor.start);
    const above = found ?? comments.above(line);
    const hasBody = (declaration as Block<unknown>).bodyStart >= 0 || this.source[declaration.end - 1] === "}";
    if (hasBody || (above !== null && !this.options.preferTrailingComment)) return above;
    return comments.trailing(line, declaration.end) || above;
  }

  private checkLabel(declaration: FieldDeclaration | GroupDeclaration, inOneof: boolean, isExtension: boolean): void {
    const { label, type } = declaration;
    const { edition } = this;
    const map = declaration.kind === "field" && declaration.map;
    if (map) {
      if (label || inOneof || isExtension) this.illegal(type);
      if (!(map.key.text in types.mapKey)) this.illegal(map.key, "type");
    } else if (!label) {
      if (edition === "proto2" && !inOneof) this.illegal(type);
    } else {
      const exists =
        edition === "proto2" || label.text === "repeated" || (edition === "proto3" && label.text === "optional");
      if (inOneof || !(exists || isExtension)) this.illegal(label);
    }
    if (declaration.kind === "group" && this.year) this.illegal(type);
  }

  private addField(declaration: FieldDeclaration | GroupDeclaration, parent: Parent, oneof?: OneOf, extend?: string) {
    this.checkLabel(declaration, !!oneof, !!extend);
    const { label, name, number } = declaration;
    const id = number.value === Infinity ? MAX_FIELD_NUMBER : number.value;
    this.offset = number.start;
    let field: Field;
    if (declaration.kind === "group") {
      const group = this.addGroup(declaration, parent);
      field = new Field(uncapitalised(name.text), id, group.name, label?.text, extend);
      field.filename = group.filename;
    } else {
      const { map } = declaration;
      const type = map?.value ?? declaration.type;
      const key = this.propertyName(name);
      field = map ? new MapField(key, id, map.key.text, type.text) : new Field(key, id, type.text, label?.text, extend);
      if (key !== name.text) {
        field.protoName = name.text;
        // This spares `resolve` a second conversion.
        if (!key.includes("_")) field.jsonName = key;
      }
      this.describe(field, declaration, number);
      if (!(type.text in types.basic)) this.references.push({ object: field, offset: type.start });
    }
    if (declaration.options) for (const option of declaration.options.items) this.addFieldOption(field, option);
    if (label?.text === "optional" && this.edition === "proto3") this.attach(this.syntheticOneof(field), parent, name);
    if (!field.parent) this.attach(field, parent, name);
    oneof?.add(field);
  }

  /** For a proto3 `optional`. Linked by hand: `add` grows two lists to 17 slots, and some APIs have little else. */
  private syntheticOneof(field: Field): OneOf {
    const wanted = `_${field.name}`;
    const oneof = new OneOf(this.taken?.has(wanted) ? `X${wanted}` : wanted, [field.name]);
    (oneof as { fieldsArray: Field[] }).fieldsArray = [field];
    (field.options ??= {}).proto3_optional = true;
    return (field.partOf = oneof);
  }

  private addFieldOption(field: Field, option: Option): void {
    this.addOption(field, option);
    const { name, value } = option;
    if (name[0].text !== "default" || name[0].isExtension) return;
    if (field.type === "string" && findRawByte(this.source.slice(value.start, value.end)) >= 0) {
      fail("invalid-encoding", "this default cannot be read, because the file is not saved as UTF-8");
    }
    field.$default = exactDefault(field, value);
  }

  private addGroup(declaration: GroupDeclaration, parent: Parent): Type {
    const { name } = declaration;
    const group = new Type(capitalised(name.text));
    group.group = true;
    this.describe(group, declaration, declaration.number);
    this.addBody(declaration.body, group);
    this.attach(group, parent, name);
    return group;
  }

  private addRanges({ ranges, names }: RangesStatement, list: Reserved, max: number): void {
    const bound = (value: number) => (value === Infinity ? max : value);
    for (const { from, to = from } of ranges) list.push([bound(from.value), bound(to.value)]);
    for (const name of names) {
      this.offset = name.start;
      if ((name.kind === "name") !== !!this.year) fail("unexpected-token", `illegal id '${name.text}'`);
      list.push(name.text);
    }
  }

  private buildEnum(declaration: EnumDeclaration): Enum {
    const result = new Enum(declaration.name.text);
    result.visibility = this.requireEdition2024(declaration.visibility);
    this.describe(result, declaration, declaration.name);
    // `allow_alias` and `reserved` count wherever they stand.
    for (const member of declaration.body) {
      if (member.kind === "option") this.addOption(result, member);
      else if (member.kind === "reserved") this.addRanges(member, (result.reserved ??= []), MAX_ENUM_NUMBER);
    }
    for (const member of declaration.body) {
      if (member.kind !== "value") continue;
      const { name, number } = member;
      const options = member.options && this.flatOptions(member.options.items);
      const id = number.value === Infinity ? MAX_FIELD_NUMBER : number.value;
      this.offset = name.start;
      result.add(name.text, id, this.commentOf(member, number) ?? undefined, options);
    }
    return result;
  }

  private flatOptions(options: Option[]): Options | undefined {
    const holder = new Namespace("");
    for (const option of options) this.addOption(holder, option);
    return holder.options;
  }

  private buildMethod(declaration: MethodDeclaration): Method {
    const { name, request, response } = declaration;
    const method = new Method(
      name.text,
      "rpc",
      request.type.text,
      response.type.text,
      !!request.stream,
      !!response.stream,
    );
    this.describe(
      method,
      declaration,
      response.type,
      this.comments.isEmpty ? null : this.comments.above(this.lines.at(declaration.start)),
    );
    for (const member of declaration.body) if (member.kind === "option") this.addOption(method, member);
    this.references.push({ object: method, offset: name.start });
    return method;
  }
}
