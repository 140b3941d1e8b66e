import {
  type Descriptor,
  type EnumDescriptor,
  type FieldDescriptor,
  type FileDescriptor,
  Location,
  type MessageDescriptor,
  OPTION_KINDS,
  SourceCodeInfo,
} from "../descriptor/model.js";
import type * as ast from "../syntax/ast.js";
import { type Comments, commentsAt, nextTokenAt } from "./comments.js";
import { ByteColumns, Lines } from "./lines.js";
import { isOptionNamed } from "./lower.js";

/** Gives each parsed file its source info only until the next is asked for, because it is several times the file's size. */
export function* withSourceInfo(files: FileDescriptor[]): Generator<FileDescriptor> {
  for (const file of files) {
    if (file.node) file.sourceCodeInfo = sourceInfoOf(file, file.node);
    yield file;
    file.sourceCodeInfo = undefined;
  }
}

/** The locations of a parsed file that has no errors, in protoc's order. Numbers in paths are descriptor.proto's. */
function sourceInfoOf(file: FileDescriptor, node: ast.SchemaFile): SourceCodeInfo {
  const builder = new Builder(file, node.source);
  builder.add([], node);
  builder.body(file, node.body);
  return builder.info;
}

/** The next index in the list at `path`. */
function nextIndex(counts: Map<string, number>, path: number[]): number {
  const key = path.join();
  const index = counts.get(key) ?? 0;
  counts.set(key, index + 1);
  return index;
}

class Builder {
  readonly info = new SourceCodeInfo();
  private readonly lines: Lines;
  private readonly columns: ByteColumns;
  private readonly elements = new Map<unknown, Descriptor>();
  private readonly groups = new Map<unknown, MessageDescriptor>();
  /** The path of each option inside its element's options message. */
  private readonly optionPaths = new Map<ast.Option, number[]>();
  private readonly counts = new Map<string, number>();
  /** The comments before the statement that comes next. */
  private upcoming: Comments;

  constructor(
    file: FileDescriptor,
    private readonly source: string,
  ) {
    this.lines = new Lines(source);
    this.columns = new ByteColumns(source, this.lines);
    this.upcoming = commentsAt(source, 0);
    for (const element of file.elements) {
      const { node } = element;
      if (element.kind === "message" && element.node?.kind !== "message") this.groups.set(node, element);
      else if (element.kind !== "oneof" || element.node?.kind === "oneof") this.elements.set(node, element);
      let repeats: Map<string, number> | undefined;
      for (const { node: option, path } of element.options?.assignments ?? []) {
        if (this.optionPaths.has(option)) continue;
        const numbers = path.map(({ number }) => number);
        if (path[path.length - 1].isRepeated) numbers.push(nextIndex((repeats ??= new Map()), numbers));
        this.optionPaths.set(option, numbers);
      }
    }
  }

  add(path: number[], { start, end }: ast.Span): Location {
    const line = this.lines.lineOf(start);
    const endLine = this.lines.lineOf(end);
    const column = this.columns.at(start, line);
    const endColumn = this.columns.at(end, endLine);
    const location = new Location(
      path,
      line === endLine ? [line, column, endColumn] : [line, column, endLine, endColumn],
    );
    this.info.location.push(location);
    return location;
  }

  private addItem(path: number[], span: ast.Span): Location {
    return this.add(path.concat(nextIndex(this.counts, path)), span);
  }

  /** Gives a declaration the comments before it, and those after its `;` or its `{`. */
  private comment(location: Location, node: ast.Declaration & { bodyStart?: number }): void {
    const { leading, detached } = this.upcoming;
    this.upcoming = commentsAt(
      this.source,
      node.bodyStart !== undefined && node.bodyStart >= 0 ? node.bodyStart : node.end,
    );
    location.leadingComments = leading || undefined;
    location.trailingComments = this.upcoming.trailing || undefined;
    if (detached.length > 0) location.leadingDetachedComments = detached;
  }

  private declare(path: number[], node: ast.Declaration): void {
    this.comment(this.add(path, node), node);
  }

  body(owner: Descriptor, statements: ast.Statement[], extend?: ast.ExtendDeclaration): void {
    const { path } = owner;
    for (const statement of statements) {
      this.statement(owner, path, statement, extend);
      if ("body" in statement && statement.bodyStart >= 0) this.upcoming = commentsAt(this.source, statement.end);
    }
  }

  private statement(owner: Descriptor, path: number[], node: ast.Statement, extend?: ast.ExtendDeclaration): void {
    switch (node.kind) {
      case "empty": {
        const { detached } = this.upcoming;
        this.upcoming = commentsAt(this.source, node.end);
        for (const comment of this.upcoming.detached) detached.push(comment);
        this.upcoming.detached = detached;
        break;
      }
      case "syntax":
      case "edition":
      case "package":
        this.declare([node.kind === "package" ? 2 : 12], node);
        break;
      case "import": {
        const { modifier } = node;
        this.comment(this.addItem([modifier?.text === "option" ? 15 : 3], node), node);
        if (modifier && modifier.text !== "option") this.addItem([modifier.text === "public" ? 10 : 11], modifier);
        break;
      }
      case "option": {
        const options = path.concat(OPTION_KINDS[owner.kind].slot);
        this.add(options, node);
        this.comment(this.option(options, node), node);
        break;
      }
      case "extend":
        this.declare(path.concat(owner.kind === "file" ? 7 : 6), node);
        this.body(owner, node.body, node);
        break;
      case "extensions":
        this.extensions(path, node);
        break;
      case "reserved":
        this.reserved(owner as MessageDescriptor | EnumDescriptor, path, node);
        break;
      case "field":
      case "group":
        this.field(this.elements.get(node) as FieldDescriptor, node, extend);
        break;
      default:
        this.definition(this.elements.get(node) as Descriptor, node);
    }
  }

  private option(options: number[], node: ast.Option): Location {
    return this.add(options.concat(this.optionPaths.get(node) as number[]), node);
  }

  private optionList(options: number[], list: ast.OptionList | undefined): void {
    if (!list) return;
    this.add(options, list);
    for (const option of list.items) this.option(options, option);
  }

  private definition(element: Descriptor, node: Extract<ast.Statement, { name: ast.Name }>): void {
    const { path } = element;
    // protoc leaves `export` and `local` out of the span.
    const visibility = "visibility" in node && node.visibility;
    this.declare(path, visibility ? { ...node, start: nextTokenAt(this.source, visibility.end) } : node);
    this.add(path.concat(1), node.name);
    if (node.kind === "value") {
      this.add(path.concat(2), node.number);
      this.optionList(path.concat(3), node.options);
    } else if (node.kind === "rpc") {
      for (const [index, { stream, type }] of [node.request, node.response].entries()) {
        if (stream) this.add(path.concat(5 + index), stream);
        this.add(path.concat(2 + index), type);
      }
    }
    if ("body" in node) this.body(element, node.body);
  }

  private field(
    field: FieldDescriptor,
    node: ast.FieldDeclaration | ast.GroupDeclaration,
    extend?: ast.ExtendDeclaration,
  ) {
    const { path } = field;
    const location = this.add(path, node);
    if (extend) this.add(path.concat(2), extend.name);
    if (node.label) this.add(path.concat(4), node.label);
    this.add(path.concat(field.typeName && node.kind === "field" ? 6 : 5), node.type);
    this.add(path.concat(1), node.name);
    this.add(path.concat(3), node.number);
    if (node.options) this.add(path.concat(8), node.options);
    for (const option of node.options?.items ?? []) {
      if (isOptionNamed(option, "default")) this.add(path.concat(7), option.value);
      else if (!isOptionNamed(option, "json_name")) this.option(path.concat(8), option);
      else for (const span of [option, option.value]) this.add(path.concat(10), span);
    }
    if (node.kind === "field") {
      this.comment(location, node);
      return;
    }
    const group = this.groups.get(node) as MessageDescriptor;
    this.declare(group.path, node);
    this.add(group.path.concat(1), node.name);
    this.add(path.concat(6), node.name);
    this.body(group, node.body);
  }

  private range(list: number[], node: ast.Range): number[] {
    const { path } = this.addItem(list, node);
    const { from } = node;
    this.add(path.concat(1), from);
    // A single number ends with its first token, which may be just its sign.
    this.add(path.concat(2), node.to ?? (this.source[from.start] === "-" ? { ...from, end: from.start + 1 } : from));
    return path;
  }

  private extensions(message: number[], node: ast.RangesStatement): void {
    const list = message.concat(5);
    this.declare(list, node);
    const paths = node.ranges.map((range) => this.range(list, range));
    for (const path of paths) this.optionList(path.concat(3), node.options);
  }

  private reserved(owner: MessageDescriptor | EnumDescriptor, path: number[], node: ast.RangesStatement): void {
    const list = path.concat((owner.kind === "message" ? 9 : 4) + (node.names.length > 0 ? 1 : 0));
    this.declare(list, node);
    for (const name of node.names) this.addItem(list, name);
    for (const range of node.ranges) this.range(list, range);
  }
}
