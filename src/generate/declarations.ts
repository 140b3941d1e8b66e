import { type Code, docComment, join, js, propertyKey } from "../codec/code.js";
import { block } from "./block.js";
import { printCodec } from "./codec.js";
import { decodedType, inputType } from "./field-types.js";
import { hasNestedTypes, printDecodedType, printInitType, printNestedTypes } from "./message-types.js";
import type { Module } from "./module.js";
import { type Binding, memberName } from "./names.js";
import {
  type Declaration,
  type EnumOutline,
  type ExtensionOutline,
  type MessageOutline,
  type ServiceOutline,
  saysDeprecated,
} from "./outline.js";
import { printRow } from "./rows.js";

const PURE = js`/* @__PURE__ */`;

/** Adds a file's declarations to its module. With `tablesOnly`, messages get no code of their own. */
export function addDeclarations(module: Module, declarations: Declaration[], tablesOnly: boolean): void {
  // Only a service needs other constants at once.
  for (const declaration of declarations) {
    if (declaration.kind === "message") addMessage(module, declaration, tablesOnly);
    else if (declaration.kind === "enum") addEnum(module, declaration);
    else if (declaration.kind === "extension") addExtension(module, declaration);
  }
  for (const declaration of declarations) if (declaration.kind === "service") addService(module, declaration);
}

function addMessage(module: Module, message: MessageOutline, tablesOnly: boolean): void {
  const { fullName, doc, nested, plan } = message;
  addDeclarations(module, nested, tablesOnly);
  const names = module.namesOf(fullName);
  const initDoc = `The input form of \`${message.name}\`.${saysDeprecated(doc) ? "\n\n@deprecated" : ""}`;
  module.exportType(names, doc, (name) => printDecodedType(name, message, module));
  module.exportType(names.init as Binding, initDoc, (name) => printInitType(name, message, module));
  if (hasNestedTypes(message)) {
    module.exportType(names, "", (name) => js`declare namespace ${name} ${printNestedTypes(message, module)}`);
  }
  const type = (): Code => {
    const members = nested.flatMap(({ name, fullName, doc }) => [
      docComment(doc),
      js`readonly ${propertyKey(memberName(name))}: typeof ${module.type(fullName)};`,
    ]);
    const own = js`${module.runtimeType("GeneratedType")}<${module.type(fullName)}, ${module.initType(fullName)}>`;
    return nested.length > 0 ? js`${own} & ${block(members)}` : own;
  };
  module.exportConstant(names, doc, type, () => {
    const fields = [...message.fields.map((field) => field.plan), ...plan.fields.filter((field) => field.extension)];
    const rows = fields.map((field) => js`${printRow(field, module)},`);
    const members = nested.map(({ name, fullName }) => js`${propertyKey(memberName(name))}: ${module.value(fullName)}`);
    const details = join([
      plan.messageSet ? js`messageSet: true` : undefined,
      plan.reservedNames.length > 0
        ? js`reservedNames: [${join(plan.reservedNames.map((name) => js`${name}`))}]`
        : undefined,
    ]);
    const args = [
      js`${fullName}`,
      rows.length > 0 ? js`() => [\n${rows}\n]` : js`() => []`,
      tablesOnly ? module.runtime("interpreted") : printCodec(plan, module),
      nested.length > 0 ? js`{ ${join(members)} }` : details.text ? js`{}` : undefined,
      details.text ? js`{ ${details} }` : undefined,
    ];
    return js`${PURE} ${module.runtime("message")}(${join(args)})`;
  });
}

function addEnum(module: Module, { fullName, doc, values, plan }: EnumOutline): void {
  const names = module.namesOf(fullName);
  const members = (print: (key: Code, number: number) => Code): Code =>
    block(values.flatMap(({ name, number, doc }) => [docComment(doc), print(propertyKey(name), number)]));
  const type = (): Code => members((key, number) => js`readonly ${key}: ${number};`);
  module.exportConstant(names, doc, module.dialect === "ts" ? undefined : type, () => {
    return js`${members((key, number) => js`${key}: ${number},`)}${module.hasTypes ? js` as const` : undefined}`;
  });
  module.exportType(names, doc, (name) => {
    const undeclared = plan.closed ? undefined : js` | ${module.runtimeType("UnknownEnumValue")}`;
    return js`type ${name} = (typeof ${name})[keyof typeof ${name}]${undeclared};`;
  });
}

function addExtension(module: Module, { fullName, doc, plan: { extendee, field } }: ExtensionOutline): void {
  const type = (): Code => {
    const args = [module.type(extendee), decodedType(field, module), inputType(field, module)];
    return js`${module.runtimeType("Extension")}<${join(args)}>`;
  };
  module.exportConstant(module.namesOf(fullName), doc, type, () => {
    return js`${PURE} ${module.runtime("extension")}(${extendee}, () => ${printRow(field, module)})`;
  });
}

function addService(module: Module, { fullName, doc, methods }: ServiceOutline): void {
  const type = (): Code => {
    const members = methods.flatMap(({ key, doc, method: { kind, request, response } }) => {
      const types = [request, response].map(({ $plan }) => js`typeof ${module.type($plan.fullName)}`);
      const description = js`${module.runtimeType("MethodDescription")}<${kind}, ${join(types)}>`;
      return [docComment(doc), js`readonly ${propertyKey(key)}: ${description};`];
    });
    return js`${module.runtimeType("ServiceDescription")}<${block(members)}>`;
  };
  module.exportConstant(module.namesOf(fullName), doc, type, () => {
    const members = methods.map(({ key, method: { name, kind, request, response, idempotency } }) => {
      const facts = [
        js`name: ${name}`,
        js`kind: ${kind}`,
        js`request: ${module.value(request.$plan.fullName)}`,
        js`response: ${module.value(response.$plan.fullName)}`,
        idempotency && js`idempotency: ${idempotency}`,
      ];
      return js`${propertyKey(key)}: { ${join(facts)} },`;
    });
    return block([js`typeName: ${fullName},`, js`methods: ${block(members)},`]);
  });
}
