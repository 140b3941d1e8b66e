import { type Code, docComment, identifier, join, js, propertyKey } from "../../codec/code.js";
import { block } from "../block.js";
import type { DeclarationNames } from "../names.js";
import type { Declaration, MessageOutline } from "../outline.js";
import { type JspbFile, membersOf, RUNTIME, valuesOf } from "./file.js";
import { extensionRow, type Row, rowsOf } from "./rows.js";
import {
  accessorName,
  adderName,
  bytesGetterName,
  hasPresence,
  isList,
  isRequiredMessage,
  isShownUnset,
  objectKey,
  oneofsOf,
} from "./table.js";

/** The `_pb.d.ts` file. Everything is declared at the top under a safe name, and exported under its own. */
export function printDeclarations(output: JspbFile): string {
  return new DeclarationPrinter(output).print();
}

type Export = [local: Code, name: string];

const exportList = (exports: readonly Export[]): Code =>
  js`export ${block(exports.map(([local, name]) => js`${local} as ${identifier(name)},`))};`;

class DeclarationPrinter {
  private readonly statements: Code[] = [];

  constructor(private readonly output: JspbFile) {}

  print(): string {
    const { output } = this;
    const { file, strict } = output;
    let exports = this.declareAll(file.name, output.declarations);
    for (const [depth, name] of (strict && file.package ? file.package.split(".") : []).reverse().entries()) {
      const local = identifier(`$package${depth}`);
      this.add("", js`declare namespace ${local} ${block([exportList(exports)])}`);
      exports = [[local, name]];
    }
    const imports = [[RUNTIME, js`$`] as const, ...output.aliases].map(
      ([specifier, alias]) => js`import * as ${alias} from ${specifier};`,
    );
    return output.print([js`${imports}`, ...this.statements, exportList(exports)]);
  }

  private add(doc: string, statement: Code): void {
    this.statements.push(js`${[docComment(doc), statement]}`);
  }

  private localName(fullName: string): string {
    return (this.output.index.outlineOf(this.output.file).names.get(fullName) as DeclarationNames).local;
  }

  private typeNamed(fullName: string, asObject = false): Code {
    const { index, file } = this.output;
    if (index.fileOf(fullName) === file) return identifier(this.localName(fullName) + (asObject ? "$AsObject" : ""));
    return js`${this.output.pathTo(fullName)}${asObject ? js`.AsObject` : undefined}`;
  }

  private declareAll(scope: string, declarations: readonly Declaration[]): Export[] {
    return membersOf(scope, declarations).map(([name, declaration]) => {
      const local = this.typeNamed(declaration.fullName);
      if (declaration.kind === "message") this.message(declaration, local);
      else if (declaration.kind === "enum") this.enum(local, declaration.doc, valuesOf(declaration));
      else if (declaration.kind === "extension") {
        const row = extensionRow(declaration);
        const value = isList(row) ? js`(${this.valueType(row)})[]` : js`${this.valueType(row)} | undefined`;
        this.add(declaration.doc, js`declare const ${local}: $.ExtensionFieldInfo<${value}>;`);
      }
      return [local, name];
    });
  }

  private enum(local: Code, doc: string, values: readonly { name: string; number: number; doc?: string }[]): void {
    const members = values.flatMap(({ name, number, doc = "" }) => [
      docComment(doc),
      js`${propertyKey(name)} = ${number},`,
    ]);
    this.add(doc, js`declare enum ${local} ${block(members)}`);
  }

  private message(message: MessageOutline, local: Code): void {
    const { fullName, doc } = message;
    const rows = rowsOf(message);
    const asObject = this.typeNamed(fullName, true);
    const cases = oneofsOf(rows).map(({ enumName, cases }): Export => {
      const caseType = identifier(`${this.localName(fullName)}$${enumName}`);
      this.enum(
        caseType,
        "",
        cases.map(([name, number]) => ({ name, number })),
      );
      return [caseType, enumName];
    });
    const members = [
      ...rows.flatMap((row) => [docComment(row.doc), ...this.accessors(row)]),
      ...cases.map(([caseType, name]) => js`${identifier(`get${name}`)}(): ${caseType};`),
      ...wellKnownMembers(fullName, local),
      js`toObject(includeInstance?: boolean): ${asObject};`,
      js`static toObject(includeInstance: boolean, message: ${local}): ${asObject};`,
      js`static deserializeBinary(bytes: $.ByteSource): ${local};`,
      js`static deserializeBinaryFromReader(message: ${local}, reader: $.BinaryReader): ${local};`,
      js`static serializeBinaryToWriter(message: ${local}, writer: $.BinaryWriter): void;`,
    ];
    this.add(doc, js`declare class ${local} extends $.Message ${block(members)}`);
    this.add("", js`type ${asObject} = ${block(rows.map((row) => this.objectMember(row)))};`);
    const nested = this.declareAll(fullName, message.nested);
    const implied = [[asObject, "AsObject"] as Export, ...cases].filter(([, name]) =>
      nested.every(([, own]) => own !== name),
    );
    this.add("", js`declare namespace ${local} ${block([exportList([...implied, ...nested])])}`);
  }

  private valueType({ type, enumName, asString }: Row): Code {
    if (typeof type === "object") return this.typeNamed(type.fullName);
    return enumName ? this.typeNamed(enumName) : asString ? js`string` : scalarType(type);
  }

  private accessors(row: Row): Code[] {
    const value = this.valueType(row);
    const [get, set, has, clear] = ["get", "set", "has", "clear"].map((verb) => identifier(verb + accessorName(row)));
    if (row.key) {
      const map = js`$.Map<${scalarType(row.key)}, ${value}>`;
      return [js`${get}(): ${map};`, js`${get}(noLazyCreate: boolean): ${map} | undefined;`, js`${clear}(): this;`];
    }
    const isMessage = typeof row.type === "object";
    const shaped = (type: Code): Code => (isList(row) ? js`Array<${type}>` : type);
    const bytesAs = (suffix: string, type: Code) =>
      js`${identifier(bytesGetterName(row) + suffix)}(): ${shaped(type)};`;
    const mayBeUndefined = isMessage && !isList(row) && !isRequiredMessage(row);
    const lines = [
      js`${get}(): ${shaped(value)}${mayBeUndefined ? js` | undefined` : undefined};`,
      ...(row.type === "bytes" ? [bytesAs("_asU8", js`Uint8Array`), bytesAs("_asB64", js`string`)] : []),
      js`${set}(value${isMessage ? js`?` : undefined}: ${shaped(value)} | null | undefined): this;`,
    ];
    if (hasPresence(row)) return [...lines, js`${has}(): boolean;`, js`${clear}(): this;`];
    if (!isList(row)) return lines;
    const adder = isMessage
      ? js`(value?: ${value}, index?: number): ${value}`
      : js`(value: ${value}, index?: number): this`;
    return [...lines, js`${identifier(adderName(row))}${adder};`, js`${clear}(): this;`];
  }

  private objectMember(row: Row): Code {
    const { type, key } = row;
    const value =
      typeof type === "object"
        ? this.typeNamed(type.fullName, true)
        : type === "bytes" && !key
          ? js`string`
          : this.valueType(row);
    const name = propertyKey(objectKey(row));
    if (key) return js`${name}: Array<[${join([scalarType(key), value])}]>;`;
    if (isList(row)) return js`${name}: Array<${value}>;`;
    return isShownUnset(row) ? js`${name}: ${value};` : js`${name}?: ${value} | undefined;`;
  }
}

function scalarType(type: string): Code {
  if (type === "bytes") return js`Uint8Array | string`;
  return type === "string" ? js`string` : type === "bool" ? js`boolean` : js`number`;
}

function wellKnownMembers(fullName: string, self: Code): Code[] {
  const json = (type: Code): Code[] => [
    js`toJavaScript(): ${type};`,
    js`static fromJavaScript(value: ${type}): ${self};`,
  ];
  switch (fullName) {
    case "google.protobuf.Any":
      return [
        js`getTypeName(): string;`,
        js`pack(bytes: Uint8Array, typeName: string, prefix?: string): void;`,
        js`unpack<T>(deserialize: (bytes: Uint8Array) => T, typeName: string): T | null;`,
      ];
    case "google.protobuf.Timestamp":
      return [js`toDate(): Date;`, js`fromDate(date: Date): void;`, js`static fromDate(date: Date): ${self};`];
    case "google.protobuf.Struct":
      return json(js`{ [key: string]: $.JavaScriptValue }`);
    case "google.protobuf.ListValue":
      return json(js`$.JavaScriptValue[]`);
    case "google.protobuf.Value":
      return json(js`$.JavaScriptValue`);
    default:
      return [];
  }
}
