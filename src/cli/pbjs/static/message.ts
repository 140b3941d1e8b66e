import { type Code, identifier, join, js, member } from "../../../codec/code.js";
import { TagwireError } from "../../../errors.js";
import type { FieldPlan } from "../../../plan/plan.js";
import type { Type } from "../../../reflect/type.js";
import {
  annotate,
  builtIn,
  deprecation,
  formOf,
  key,
  memberType,
  objectTypes,
  oneofType,
  prose,
  readsAsNull,
  realOneofs,
  unknownsProperty,
} from "./annotations.js";
import { fromObjectFunction, toObjectFunction } from "./convert.js";
import { decodeFunction } from "./decode.js";
import { encodeFunction } from "./encode.js";
import { pathOf, safeName, variableOf } from "./names.js";
import { type Scope, slot } from "./scope.js";
import { verifyFunction } from "./verify.js";

const ANY_OBJECT = "Object.<string,*>";

/** A message's class. `declare` gives the constructor its place. */
export function messageClass(type: Type, declare: (value: Code) => Code, scope: Scope): (Code | undefined)[] {
  const plan = type.$plan;
  const fields = plan.declaredFields ?? plan.fields;
  if ([...fields, ...plan.oneofs].some(({ property }) => property === "__proto__")) {
    throw new TagwireError("unsupported", `static code cannot have a field named __proto__ (${plan.fullName})`);
  }
  const name = pathOf(type).join(".");
  const containers = fields
    .filter(({ shape }) => shape !== "singular")
    .map((field) => js`${slot(field, js`this`)} = ${field.shape === "map" ? js`{}` : js`[]`};`);
  const documentation = annotate(
    scope,
    prose(type.comment),
    `@class ${name}`,
    `@param {${name}.$Properties} [properties] Fields to set`,
    unknownsProperty(scope),
    deprecation(type),
  );
  const construct = js`function ${identifier(safeName(type.name))}(properties) {
    ${[...containers, js`if (properties) ${scope.use("assign")}(this, properties);`]}
  }`;
  return [
    ...objectTypes(type, fields, scope),
    js`${[documentation, declare(construct)]}`,
    js`${[...fields.map((field) => fieldDefault(field, type, scope)), ...oneofAccessors(type, scope)]}`,
    ...functionsOf(type, scope),
  ];
}

function fieldDefault(field: FieldPlan, type: Type, scope: Scope): Code {
  const source = type.fields[field.property];
  const documentation = annotate(
    scope,
    prose(source.comment),
    `@member {${memberType(field, type, scope)}} ${pathOf(type).join(".")}#${key(field.property)}`,
    deprecation(source),
  );
  const value =
    field.shape === "singular"
      ? scope.literal(field, readsAsNull(field, type, scope) ? null : field.defaultValue)
      : member(js`$util`, field.shape === "map" ? "emptyObject" : "emptyArray");
  return js`${[documentation, js`${slot(field, js`${variableOf(type)}.prototype`)} = ${value};`]}`;
}

function oneofAccessors(type: Type, scope: Scope): (Code | undefined)[] {
  const documented = realOneofs(type);
  return type.$plan.oneofs.flatMap((oneof) => {
    const members = join(oneof.fields.map(({ property }) => js`${property}`));
    const tag = `@member {${oneofType(oneof)}|undefined} ${pathOf(type).join(".")}#${key(oneof.property)}`;
    return [
      documented.includes(oneof) ? annotate(scope, prose(type.oneofs[oneof.property].comment), tag) : undefined,
      js`${scope.use("oneof")}(${variableOf(type)}.prototype, ${oneof.property}, [${members}]);`,
    ];
  });
}

function functionsOf(type: Type, scope: Scope): Code[] {
  const { flags } = scope;
  const plan = type.$plan;
  const self = variableOf(type);
  const name = pathOf(type).join(".");
  const decoded = `${name} & ${name}.$Shape`;
  // A subclass may have its own `encode` and `decode`.
  const receiver = js`(typeof this === "function" ? this : ${self})`;
  const functions: Code[] = [];
  const add = (label: string, code: Code, summary: string, ...tags: string[]): void => {
    const isStatic = label !== "toJSON";
    const documentation = annotate(scope, summary, `@function ${name}${isStatic ? "." : "#"}${label}`, ...tags);
    functions.push(js`${[documentation, js`${member(isStatic ? self : js`${self}.prototype`, label)} = ${code};`]}`);
  };
  const writing = [
    `@param {${name}${formOf(".$Properties", scope)}} message`,
    "@param {$protobuf.Writer} [writer]",
    "@returns {$protobuf.Writer}",
  ];
  const source = `@param {$protobuf.Reader|${builtIn("Uint8Array", scope)}} reader`;

  if (flags.create) {
    add(
      "create",
      js`function create(properties) {\nreturn new ${self}(properties);\n}`,
      "Makes a message with these fields.",
      `@type {{\n  (properties: ${name}.$Shape): ${decoded};\n  (properties?: ${name}.$Properties): ${name};\n}}`,
    );
  }
  if (flags.encode) add("encode", encodeFunction(plan, scope), "Writes a message, without verifying it.", ...writing);
  if (flags.encode && flags.delimited) {
    const code = js`function encodeDelimited(message, writer) {
      return ${receiver}.encode(message, (writer || $Writer.create()).fork()).ldelim();
    }`;
    add("encodeDelimited", code, "Writes a message after its length.", ...writing);
  }
  if (flags.decode) {
    const summary = "Reads a message. Throws if the bytes are malformed or a required field is missing.";
    add(
      "decode",
      decodeFunction(plan, self, scope),
      summary,
      source,
      "@param {number} [length]",
      `@returns {${decoded}}`,
    );
  }
  if (flags.decode && flags.delimited) {
    const code = js`function decodeDelimited(reader) {
      if (!(reader instanceof $Reader)) reader = $Reader.create(reader);
      return ${receiver}.decode(reader, reader.size());
    }`;
    add("decodeDelimited", code, "Reads a message after its length.", source, `@returns {${decoded}}`);
  }
  if (flags.verify) {
    const summary = "Tells why an object is not a valid message, or null if it is one.";
    add("verify", verifyFunction(plan, scope), summary, `@param {${ANY_OBJECT}} message`, "@returns {string|null}");
  }
  if (flags.convert) {
    add(
      "fromObject",
      fromObjectFunction(plan, self, scope),
      "Makes a message from a plain object, converting each value to its field's type.",
      `@param {${ANY_OBJECT}} object`,
      `@returns {${name}}`,
    );
    add(
      "toObject",
      toObjectFunction(plan, scope),
      "Makes a plain object from a message.",
      `@param {${name}} message`,
      "@param {$protobuf.IConversionOptions} [options]",
      `@returns {${ANY_OBJECT}}`,
    );
  }
  if (flags.convert && !type.get("toJSON")) {
    const code = js`function toJSON() {\nreturn ${self}.toObject(this, $util.toJSONOptions);\n}`;
    add("toJSON", code, "Converts with `util.toJSONOptions`.", `@returns {${ANY_OBJECT}}`);
  }
  if (flags.typeurl) {
    const code = js`function getTypeUrl(prefix) {
      return (prefix === undefined ? "type.googleapis.com" : prefix) + ${`/${plan.fullName}`};
    }`;
    add("getTypeUrl", code, "The type's URL in an Any.", "@param {string} [prefix]", "@returns {string}");
  }
  return functions;
}
