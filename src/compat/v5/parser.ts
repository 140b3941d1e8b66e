import { TagwireError } from "../../errors.js";
import { hasOwn, setOwn } from "../../plan/fields.js";
import { toText } from "../../reflect/load/files.js";
import type * as ast from "../../syntax/ast.js";
import { parseLenient } from "../../syntax/lenient.js";
import { integerNotation, integerValue, literalText } from "../../syntax/literals.js";
import { SchemaError } from "../../syntax/schema-error.js";
import { settings } from "../../wire/settings.js";
import { ID_MAX } from "./constants.js";
import type { EnumJson, FieldJson, FileJson, MessageJson, Options, OptionValue, ServiceJson } from "./json.js";

/** `DotProto.Parser`: .proto text to version 5's JSON form. */
export class Parser {
  constructor(readonly proto: string | Uint8Array) {}

  static parse(proto: string | Uint8Array): FileJson {
    return parseProto(proto);
  }

  parse(): FileJson {
    return parseProto(this.proto);
  }
}

export function parseProto(proto: string | Uint8Array, file?: string): FileJson {
  if (typeof proto !== "string" && !ArrayBuffer.isView(proto)) {
    throw new TagwireError("invalid-argument", `a schema must be text or bytes, not ${typeof proto}`);
  }
  try {
    const limits = { declarations: settings.nestingLimit, values: settings.recursionLimit };
    return new Translator(parseLenient(toText(proto, file), limits, file), file).file();
  } catch (error) {
    if (error instanceof SchemaError) error.message = `Parse error at line ${error.line}: ${error.message}`;
    throw error;
  }
}

type Scope = Required<Pick<MessageJson, "messages" | "enums" | "services" | "options">>;
type Member = ast.FieldDeclaration | ast.GroupDeclaration;

const isMember = (node: ast.Statement): node is Member => node.kind === "field" || node.kind === "group";

class Translator {
  constructor(
    private readonly tree: ast.SchemaFile,
    private readonly path: string | undefined,
  ) {}

  file(): FileJson {
    const imports: string[] = [];
    const json: FileJson & Scope = { package: null, messages: [], enums: [], imports, options: {}, services: [] };
    for (const node of this.tree.body) {
      if (node.kind === "package") json.package = node.name.text;
      else if (node.kind === "import") imports.push(literalText(node.path.text));
      else if (node.kind === "syntax" || node.kind === "edition") json.syntax = node.value.text;
      else this.addTo(json, node);
    }
    return json;
  }

  /** Adds what files and messages may both hold. */
  private addTo(scope: Scope, node: ast.Statement): void {
    if (node.kind === "option") addOption(scope.options, node);
    else if (node.kind === "message") scope.messages.push(this.message(node));
    else if (node.kind === "enum") scope.enums.push(enumJson(node));
    else if (node.kind === "service") scope.services.push(serviceJson(node));
    else if (node.kind === "extend") {
      const fields = node.body.filter(isMember).map((member) => this.field(member, scope));
      scope.messages.push({ ref: node.name.text, fields });
    } else if (isMember(node)) this.refuse("a field outside a message", node);
  }

  private message({ name, body }: ast.MessageDeclaration | ast.GroupDeclaration): MessageJson {
    const fields: FieldJson[] = [];
    const oneofs = {};
    const extensions: number[][] = [];
    const json = { name: name.text, fields, enums: [], messages: [], options: {}, services: [], oneofs };
    for (const node of body) {
      if (isMember(node)) fields.push(this.field(node, json));
      else if (node.kind === "oneof") {
        const members = node.body.filter(isMember);
        for (const member of members) fields.push(this.field(member, json, node.name.text));
        const ids = members.map(({ number }) => number.value);
        setOwn(oneofs, node.name.text, ids);
      } else if (node.kind === "extensions") {
        for (const { from, to = from } of node.ranges) extensions.push([from.value, Math.min(to.value, ID_MAX)]);
      } else this.addTo(json, node);
    }
    return extensions.length ? { ...json, extensions } : json;
  }

  private field(node: Member, scope: Scope, oneof?: string): FieldJson {
    const options = optionsOf(node.options?.items ?? []);
    const rule = node.label?.text ?? "optional";
    const json: FieldJson = { rule, type: node.type.text, name: node.name.text, options, id: node.number.value };
    if (node.kind === "group") {
      scope.messages.push({ ...this.message(node), isGroup: true });
      Object.assign(json, { type: json.name, name: json.name.toLowerCase() });
    } else if (node.map) Object.assign(json, { rule: "map", type: node.map.value.text, keytype: node.map.key.text });
    if (oneof) json.oneof = oneof;
    else if (json.rule === "optional") {
      const { edition } = this.tree;
      if (!node.label && edition === "proto2") this.refuse(`illegal field rule: ${node.type.text}`, node);
      // The JSON form has no other way to tell `optional` from no label.
      if (node.label && edition === "proto3") options.proto3_optional = true;
    }
    return json;
  }

  private refuse(reason: string, { start }: ast.Span): never {
    throw new SchemaError("unexpected-token", reason, this.tree.source, start, this.path);
  }
}

function enumJson({ name, body }: ast.EnumDeclaration): EnumJson {
  const values = body.filter((node) => node.kind === "value");
  return {
    name: name.text,
    values: values.map((value) => ({ name: value.name.text, id: value.number.value })),
    options: optionsIn(body),
  };
}

function serviceJson({ name, body }: ast.ServiceDeclaration): ServiceJson {
  const rpc = {};
  for (const node of body) {
    if (node.kind !== "rpc") continue;
    setOwn(rpc, node.name.text, {
      request: node.request.type.text,
      response: node.response.type.text,
      request_stream: !!node.request.stream,
      response_stream: !!node.response.stream,
      options: optionsIn(node.body),
    });
  }
  return { name: name.text, rpc, options: optionsIn(body) };
}

const optionsIn = (body: ast.Statement[]): Options => optionsOf(body.filter((node) => node.kind === "option"));

function optionsOf(list: ast.Option[]): Options {
  const options = {};
  for (const option of list) addOption(options, option);
  return options;
}

function addOption(options: Options, { name, value }: ast.Option): void {
  addValue(options, name.map((part) => (part.isExtension ? `(${part.text})` : part.text)).join("."), value);
}

function addValue(options: Options, key: string, value: ast.Value): void {
  if (value.kind === "aggregate") {
    for (const { name, bracketed, value: inner } of value.entries) {
      addValue(options, `${key}.${bracketed ? `(${name.text})` : name.text}`, inner);
    }
  } else if (value.kind === "list") {
    if (!hasOwn(options, key) && value.items[0]?.kind !== "aggregate") setOwn(options, key, []);
    for (const item of value.items) addValue(options, key, item);
  } else {
    const plain = value.kind === "string" ? literalText(value.text) : scalarOf(value, key === "default");
    const earlier = hasOwn(options, key) ? options[key] : undefined;
    if (Array.isArray(earlier)) earlier.push(plain);
    else setOwn(options, key, earlier === undefined ? plain : [earlier, plain]);
  }
}

/** With `exact`, an integer that a number would round stays a decimal string. */
function scalarOf({ kind, text, negative }: ast.Scalar, exact: boolean): OptionValue {
  const sign = negative ? -1 : 1;
  if (kind === "float") return sign * Number.parseFloat(text);
  if (kind === "integer") {
    const rounded = Number(integerNotation(text));
    const digits = exact && !Number.isSafeInteger(rounded) ? integerValue(text) : undefined;
    return digits ? `${negative ? "-" : ""}${digits}` : sign * rounded;
  }
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  return text === "inf" ? sign * Infinity : text === "nan" ? Number.NaN : text;
}
