import { type Code, identifier, join, js } from "../../../codec/code.js";
import { TagwireError } from "../../../errors.js";
import { Enum } from "../../../reflect/enum.js";
import type { Namespace } from "../../../reflect/namespace.js";
import type { ReflectionObject } from "../../../reflect/object.js";
import { Service } from "../../../reflect/service.js";
import { own } from "../../../reflect/tables.js";
import { Type } from "../../../reflect/type.js";
import { descendants, hasCode, lineage } from "../definitions.js";
import type { Flags } from "../flags.js";
import type { Unit } from "../units.js";
import type { ModuleBody } from "../wrappers.js";
import { annotate, deprecation, key, oneLine, prose } from "./annotations.js";
import { messageClass } from "./message.js";
import { pathOf, safeName, variableOf } from "./names.js";
import { Scope } from "./scope.js";
import { serviceClass } from "./service.js";

// Static code calls `Reader` and `Writer` rather than the codec, because all that it may count on is the minimal build.

/** The `static` and `static-module` targets. */
export function staticModule(unit: Unit, flags: Flags): ModuleBody {
  const scope = new Scope(unit, flags);
  const objects = objectsOf(unit)
    .filter(hasCode)
    .filter((object) => flags.service || !lineage(object).some((outer) => outer instanceof Service));
  refuseClashes(objects);
  for (const { name } of objects) scope.definedNames.add(name);
  const parts = objects.flatMap((object) => define(object, scope));
  const shared = js`$protobuf.roots[${flags.root}]`;
  const head = js`${scope.constant} $Reader = $protobuf.Reader, $Writer = $protobuf.Writer, $util = $protobuf.util;
    ${scope.constant} $has = Object.prototype.hasOwnProperty;
    ${scope.constant} $root = ${shared} || (${shared} = {});`;
  return {
    code: join([head, ...scope.helpers, ...parts], js`\n\n`),
    build: "minimal",
    imports: unit.imports(true),
    exports: objects
      .filter(({ parent }) => parent === unit.root)
      .map((object) => js`${variableOf(object)} as ${identifier(safeName(object.name))}`),
  };
}

/** The unit's definitions with the packages around them, parents first. */
function objectsOf(unit: Unit): ReflectionObject[] {
  if (unit.isBundle) return descendants(unit.root);
  return [
    ...new Set([...unit.definitions].flatMap((definition) => [...lineage(definition), ...descendants(definition)])),
  ];
}

function refuseClashes(objects: ReflectionObject[]): void {
  const byPath = new Map<string, ReflectionObject>();
  for (const object of objects) {
    const path = pathOf(object).join(".");
    const other = byPath.get(path);
    if (other) throw new TagwireError("duplicate-name", `${other} and ${object} would both be ${path} in static code`);
    byPath.set(path, object);
  }
}

function define(object: Namespace | Enum, scope: Scope): (Code | undefined)[] {
  const parent = object.parent?.parent ? variableOf(object.parent) : js`$root`;
  const place = js`${parent}, ${safeName(object.name)}`;
  const assign = (value: Code) => js`${scope.constant} ${variableOf(object)} = ${value};`;
  const declare = (value: Code) => assign(js`${scope.use("define")}(${place}, ${value})`);
  if (object instanceof Type) return messageClass(object, declare, scope);
  if (object instanceof Service) return serviceClass(object, declare, scope);
  if (object instanceof Enum) return [enumObject(object, declare, scope)];
  // Packages are shared with the other modules of the root, never replaced.
  const documentation = annotate(scope, `@namespace ${pathOf(object).join(".")}`);
  return [js`${[documentation, assign(js`${scope.use("namespace")}(${place})`)]}`];
}

function enumObject(source: Enum, declare: (value: Code) => Code, scope: Scope): Code {
  const values = Object.entries(source.values);
  const documentation = annotate(
    scope,
    prose(source.comment),
    `@enum {number} ${pathOf(source).join(".")}`,
    ...values.map(
      ([name, number]) => `@property {number} ${key(name)}=${number} ${oneLine(own(source.comments, name))}`,
    ),
    deprecation(source),
  );
  const pairs = values.map(([name, number]) => js`[${name}, ${number}]`);
  return js`${[documentation, declare(js`${scope.use("enum")}([\n${join(pairs, js`,\n`)}\n])`)]}`;
}
