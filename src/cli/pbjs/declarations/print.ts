import { docComment, propertyKey } from "../../../codec/code.js";
import { type DocComment, readComments, type Tag } from "./comments.js";
import { type Entry, type Outline, outlineOf } from "./outline.js";
import { parameter, translateType } from "./types.js";

export interface DeclarationOptions {
  /** The module that `$protobuf` is imported from. Without one, neither it nor `Long` is imported. */
  library: string | undefined;
  /** Further modules, by local name. */
  imports?: [name: string, path: string][];
  global?: string;
  /** A namespace around everything, which is then the module's only export. */
  name?: string;
  comments: boolean;
  /** False for reflected types, which are made with `create`. */
  constructors: boolean;
  /** Whether the default export holds the named ones. */
  namespaceAsDefault?: boolean;
}

/** TypeScript declarations from the JSDoc of `source`. */
export function printDeclarations(source: string, options: DeclarationOptions): string {
  const { library, name } = options;
  const top = outlineOf(readComments(source));
  const printer = new Printer(top, options);
  const body = printer.contents(top, name ? "" : "export ");
  const aliases = [...printer.aliased].map((hidden) => `import ${aliasOf(hidden)} = ${hidden};`);
  const imports: [string, string][] = [
    ...(library ? [["$protobuf", library] as [string, string]] : []),
    ...(options.imports ?? []),
  ];
  const lines = [
    ...(options.global ? [`export as namespace ${options.global};`] : []),
    ...imports.map(([local, path]) => `import * as ${local} from ${JSON.stringify(path)};`),
    ...(library && printer.usesLong && !top.children.has("Long") ? ['import Long = require("long");'] : []),
    "",
    ...(name
      ? [`export = ${name};`, "", ...block(`declare namespace ${name}`, [...aliases, ...body])]
      : [...aliases, ...body]),
    ...(options.namespaceAsDefault ? defaultExport(top) : []),
  ];
  return `${lines.join("\n").trimStart()}\n`;
}

function defaultExport(top: Outline): string[] {
  const values = [...top.children.values()].filter(hasValue).map(({ name }) => `${name}: typeof ${name};`);
  const lines = block("declare const $root:", values);
  return [...lines.slice(0, -1), `${lines.at(-1)};`, "export default $root;"];
}

const hasValue = (node: Outline): boolean => !!node.find("class", "enum") || [...node.children.values()].some(hasValue);

const aliasOf = (name: string): string => `$root$${name}`;

function block(head: string, body: string[]): string[] {
  if (body.length === 0) return [`${head} {}`];
  return [`${head} {`, ...body.flatMap((text) => text.split("\n")).map((line) => line && `  ${line}`), "}"];
}

const keyOf = (label: string): string => (/^["']|^__proto__$/.test(label) ? label : propertyKey(label).text);

const isSignature = ({ kind }: Entry): boolean => kind === "function" || kind === "member";

class Printer {
  /** Top-level names that are used where an inner declaration hides them. */
  readonly aliased = new Set<string>();
  usesLong = false;

  constructor(
    private readonly top: Outline,
    private readonly options: DeclarationOptions,
  ) {}

  /** What a namespace holds. A class's own members are not among that. */
  contents(scope: Outline, prefix: string): string[] {
    const hasMembers = scope.find("class", "interface");
    return [...scope.children.values()].flatMap((node) => {
      const entries = node.entries.filter((entry) => entry.kind !== "namespace" && !(hasMembers && isSignature(entry)));
      const inner = this.contents(node, "");
      const namespace = node.find("namespace");
      return [
        ...entries.flatMap((entry) => this.declare(node, entry, prefix)),
        ...(namespace ? this.documentation(namespace.comment.description) : []),
        ...(namespace || inner.length > 0 ? block(`${prefix}namespace ${node.name}`, inner) : []),
      ];
    });
  }

  private declare(node: Outline, { kind, comment }: Entry, prefix: string): string[] {
    const scope = node.parent as Outline;
    const templates = comment.all("template").map(({ rest }) => rest);
    const name = node.name + (templates.length > 0 ? `<${templates.join(", ")}>` : "");
    const about = kind === "class" ? (comment.get("classdesc")?.rest ?? comment.description) : comment.description;
    const lines = (head: string, body?: string[]) => [
      ...this.documentation(about, comment, kind !== "class"),
      ...(body ? block(prefix + head, body) : [`${prefix}${head};`]),
    ];
    const heritage = (keyword: string, ...tags: string[]): string => {
      const types = comment.all(...tags).map(({ type, label }) => this.type(type || label, scope));
      return types.length > 0 ? ` ${keyword} ${types.join(", ")}` : "";
    };
    switch (kind) {
      case "class": {
        const head = `class ${name}${heritage("extends", "extends", "augments")}${heritage("implements", "implements")}`;
        const construct = this.options.constructors
          ? [...this.documentation("", comment, true), `constructor(${this.parameters(comment, scope)});`]
          : ["private constructor();"];
        return lines(head, [...construct, ...this.members(node, comment)]);
      }
      case "interface":
        return lines(`interface ${name}${heritage("extends", "extends", "augments")}`, this.members(node, comment));
      case "enum":
        return lines(
          `enum ${name}`,
          comment
            .all("property")
            .flatMap(({ label, value, text }) => [
              ...this.documentation(text),
              `${keyOf(label)}${value && ` = ${value}`},`,
            ]),
        );
      case "typedef": {
        const type = declaredType(comment);
        if (/^object$/i.test(type) && comment.get("property"))
          return lines(`interface ${name}`, this.members(node, comment));
        const isCall = /^function$/i.test(type) || comment.get("callback");
        return lines(`type ${name} = ${isCall ? this.signature(comment, scope, " =>") : this.type(type, scope)}`);
      }
      case "function":
        return lines(`function ${name}${this.signature(comment, scope, ":")}`);
      default: {
        const type = this.type(declaredType(comment), scope);
        if (name === "default")
          return [...this.documentation(about), `declare const $root: ${type};`, "export default $root;"];
        return lines(`${comment.get("const", "constant", "readonly") ? "const" : "let"} ${name}: ${type}`);
      }
    }
  }

  private members(node: Outline, comment: DocComment): string[] {
    const scope = node.parent as Outline;
    const isClass = !!node.find("class");
    const properties = comment
      .all("property", "prop")
      .flatMap((tag) => [...this.documentation(tag.text), this.property(tag.label, tag.type, isOptional(tag), scope)]);
    const declared = [...node.children.values()].flatMap(({ name, entries }) =>
      entries.filter(isSignature).flatMap(({ kind, comment, isInstance }) => {
        const modifier = isClass && !isInstance ? "static " : "";
        const type = declaredType(comment);
        const lines =
          kind === "member"
            ? [(comment.get("readonly") ? "readonly " : "") + this.property(name, type, false, scope)]
            : this.overloads(comment, scope).map((signature) => `${keyOf(name)}${signature};`);
        return [...this.documentation(comment.description, comment, true), ...lines.map((line) => modifier + line)];
      }),
    );
    return [...properties, ...declared];
  }

  /** A member that may be undefined is optional. */
  private property(name: string, type: string, optional: boolean, scope: Outline): string {
    const defined = type.replace(/\|undefined$/, "");
    return `${keyOf(name)}${optional || defined !== type ? "?" : ""}: ${this.type(defined, scope)};`;
  }

  /** A function's `@type` may list its call signatures, one a line. */
  private overloads(comment: DocComment, scope: Outline): string[] {
    const listed = this.type(comment.get("type")?.type ?? "", scope).match(/(?<=^ *)\(.*(?=;$)/gm);
    return listed ?? [this.signature(comment, scope, ":")];
  }

  private signature(comment: DocComment, scope: Outline, arrow: string): string {
    const returned = comment.get("returns", "return")?.type ?? "undefined";
    return `(${this.parameters(comment, scope)})${arrow} ${returned === "undefined" ? "void" : this.type(returned, scope)}`;
  }

  private parameters(comment: DocComment, scope: Outline): string {
    const tags = comment.all("param").filter(({ label }) => !label.includes("."));
    return tags.map((tag) => parameter(tag.label, this.type(tag.type, scope), isOptional(tag))).join(", ");
  }

  private type(text: string, scope: Outline): string {
    return translateType(text, (name) => this.qualify(name, scope));
  }

  /** Annotations name types from the top, while TypeScript looks from the inside out. */
  private qualify(name: string, scope: Outline): string {
    this.usesLong ||= name === "Long";
    const [first, second] = name.split(".");
    const outer = this.top.children.get(first);
    if (!outer || (second && !outer.children.has(second))) return name;
    for (let inner = scope; inner !== this.top; inner = inner.parent as Outline) {
      if (inner.children.get(first)?.entries.every(isSignature) !== false) continue;
      this.aliased.add(first);
      return aliasOf(name);
    }
    return name;
  }

  private documentation(text: string, comment?: DocComment, withCall = false): string[] {
    if (!this.options.comments) return [];
    const tags = comment?.all("deprecated", ...(withCall ? ["param", "returns", "throws"] : [])) ?? [];
    const said = tags.flatMap(({ name, label, text, rest }) => {
      if (name === "param") return text ? `@param ${label} ${text}` : [];
      return rest || name === "deprecated" ? `@${name} ${rest}` : [];
    });
    const code = docComment([text, ...said].join("\n"));
    return code ? [code.text] : [];
  }
}

const isOptional = ({ optional, type }: Tag): boolean => optional || type.endsWith("=");

const declaredType = (comment: DocComment): string =>
  comment.all("typedef", "member", "var", "type", "const", "constant").find(({ type }) => type)?.type ?? "*";
