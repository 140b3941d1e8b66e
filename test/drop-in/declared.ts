import { readFileSync } from "node:fs";
import ts from "typescript5";
import { repoPath } from "../support/protoc.js";

/** One use of something that protobuf.js declares. */
export interface Use {
  /** Such as `util.base64.test`, or `Type#encode` for a member of instances. */
  path: string;
  /** Whether it must exist at run time. */
  runtime: boolean;
  /** A TypeScript statement that makes full use of the declaration. */
  code: string;
}

const has = (node, flag: ts.ModifierFlags) => !!(ts.getCombinedModifierFlags(node) & flag);
const texts = (nodes) => (nodes ?? []).map((node) => node.getText());
const generics = (list: string[]) => (list.length ? `<${list.join(", ")}>` : "");

/** Calls `target` with every parameter, and with the required ones alone, for the declared result. */
function call(node, target: string, outerGenerics: string[], self: string[], result = node.type?.getText()): string {
  const parameters = node.parameters.filter((parameter) => parameter.name.getText() !== "this");
  const declared = parameters.map((parameter) => parameter.getText().replace(/^(\w+)\?:/, "$1:"));
  const pass = (list) => list.map((parameter) => (parameter.dotDotDotToken ? "..." : "") + parameter.name.getText());
  const required = parameters.filter((parameter) => !parameter.questionToken);
  const typeParameters = generics([...outerGenerics, ...texts(node.typeParameters)]);
  return `(function ${typeParameters}(${[...self, ...declared]}): ${result === "this" ? "typeof self" : result} { ${target}(${pass(required)}); return ${target}(${pass(parameters)}); });`;
}

function access(target: string, type: string, writable: boolean, typeParameters = "", self = ""): string {
  const write = writable ? `${target} = value;` : "";
  return `(function ${typeParameters}(value: ${type}, ${self}) { const read: ${type} = ${target}; ${write} });`;
}

function* members(node, path: string): Generator<Use> {
  const isClass = ts.isClassDeclaration(node);
  const outer = texts(node.typeParameters);
  const instance = path + generics((node.typeParameters ?? []).map((parameter) => parameter.name.text));
  for (const member of node.members) {
    if (has(member, ts.ModifierFlags.Protected) || ts.isConstructSignatureDeclaration(member)) continue;
    if (ts.isConstructorDeclaration(member)) {
      if (!path.endsWith("Base"))
        yield { path, runtime: true, code: call(member, `new ${instance}`, outer, [], instance) };
      continue;
    }
    const name = member.name.getText();
    const isStatic = has(member, ts.ModifierFlags.Static);
    const bound = member.parameters?.find((parameter) => parameter.name.getText() === "this");
    const self = bound ? `self: ${bound.type.getText()} & Pick<typeof ${path}, "${name}">` : `self: ${instance}`;
    const target = isStatic && !bound ? `${path}.${name}` : `self.${name}`;
    const type = member.type.getText() + (member.questionToken ? " | undefined" : "");
    yield {
      path: `${path}${isStatic ? "." : "#"}${name}`,
      runtime: isClass && !(member.questionToken && name[0] === "$"),
      code: member.parameters
        ? call(member, target, isStatic ? [] : outer, isStatic && !bound ? [] : [self])
        : access(target, type, !has(member, ts.ModifierFlags.Readonly), generics(outer), self),
    };
  }
}

function* uses(statements, prefix: string): Generator<Use> {
  for (const node of statements) {
    const declaration = node.declarationList?.declarations[0] ?? node;
    if (!declaration.name || ts.isNamespaceExportDeclaration(node) || ts.isImportEqualsDeclaration(node)) continue;
    const path = prefix + declaration.name.text;
    if (ts.isModuleDeclaration(node)) yield* uses(node.body.statements, `${path}.`);
    else if (ts.isFunctionDeclaration(node)) yield { path, runtime: true, code: call(node, path, [], []) };
    else if (ts.isVariableStatement(node)) {
      // An import cannot be assigned to.
      const writable = !!prefix && !(node.declarationList.flags & ts.NodeFlags.Const);
      yield { path, runtime: true, code: access(path, declaration.type.getText(), writable) };
    } else if (ts.isTypeAliasDeclaration(node)) {
      const alias = path + generics((node.typeParameters ?? []).map((parameter) => parameter.name.text));
      const code = `(function ${generics(texts(node.typeParameters))}(value: ${node.type.getText()}): ${alias} { return value; });`;
      yield { path, runtime: false, code };
    } else {
      if (!node.typeParameters) yield { path, runtime: false, code: `(function (value: ${path}) {});` };
      yield* members(node, path);
    }
  }
}

/** Everything in a declaration file of a development dependency, and the names that it exports. */
export function declaredIn(file: string): { names: string[]; uses: Use[] } {
  const text = readFileSync(repoPath(`node_modules/${file}`), "utf8");
  const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const all = [...uses(statements, "")];
  for (const use of all) {
    use.code = use.code.replace(/\/\*[\s\S]*?\*\//g, "").replace(/\s+/g, " ");
    // Inside a namespace, its own types go unqualified.
    if (use.path.startsWith("common."))
      use.code = use.code.replace(/(?<!\.)\bI(Value|Struct|ListValue)\b/g, "common.$&");
  }
  return { names: [...new Set(all.map(({ path }) => path.split(/[.#]/)[0]))], uses: all };
}
