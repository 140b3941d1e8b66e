import { type Code, identifier, join, js } from "../../codec/code.js";
import { setOwn } from "../../plan/fields.js";
import { isPackage, Namespace } from "../../reflect/namespace.js";
import type { ReflectionObject } from "../../reflect/object.js";
import { hasCode, lineage } from "./definitions.js";
import type { Flags } from "./flags.js";
import { safeName } from "./static/names.js";
import type { Unit } from "./units.js";
import { isEsm, keywordsOf, type ModuleBody } from "./wrappers.js";

/** The `json` target. */
export function printJson(unit: Unit): string {
  return JSON.stringify(unit.isBundle ? unit.root : partOf(unit.root, unit), null, 2);
}

/** A package's descriptor with only the unit's definitions. */
function partOf(scope: Namespace, unit: Unit): object {
  const nested = {};
  const holders = new Set([...unit.definitions].flatMap(lineage));
  for (const member of scope.nestedArray) {
    if (holders.has(member)) setOwn(nested, member.name, isPackage(member) ? partOf(member, unit) : member.toJSON());
  }
  return { options: scope.options, nested };
}

/** The `json-module` target. */
export function jsonModule(unit: Unit, flags: Flags): ModuleBody {
  const { root } = unit;
  const { constant } = keywordsOf(flags);
  const shared = js`$protobuf.roots[${flags.root}]`;
  const packages = new Map<Namespace, ReflectionObject[]>(unit.isBundle ? [[root, root.nestedArray]] : []);
  for (const definition of unit.definitions) {
    const parent = definition.parent as Namespace;
    packages.get(parent)?.push(definition) ?? packages.set(parent, [definition]);
  }
  // `define` keeps a package that another module has exported already, where `addJSON` would replace it.
  const additions = [...packages].map(([scope, members]) => {
    const target = scope === root ? js`$root` : js`$root.define(${literal(lineage(scope).map(({ name }) => name))})`;
    const options = scope.options && js`.setOptions(${literal(scope.options)})`;
    return js`${target}${options}.addJSON(${literal(Namespace.arrayToJSON(members) ?? {})});`;
  });
  const rootMembers = new Set([...packages.values()].flat().map((member) => lineage(member)[0]));
  const exported = isEsm(flags) ? [...rootMembers].filter(hasCode) : [];
  const local = ({ name }: ReflectionObject) => identifier(`${safeName(name)}$`);
  // An enum is exported as its values, as its declaration says.
  const locals = exported.map(
    (member) =>
      js`const ${local(member)} = $root.get(${member.name})${member instanceof Namespace ? undefined : js`.values`};`,
  );
  return {
    code: js`${[js`${constant} $root = ${shared} || (${shared} = new $protobuf.Root());`, ...additions, ...locals]}`,
    build: "light",
    imports: unit.imports(false),
    exports: exported.map((member) => js`${local(member)} as ${identifier(safeName(member.name))}`),
  };
}

/** Unlike JSON text, this keeps infinite defaults, and gives `__proto__` no special meaning. */
function literal(value: unknown): Code {
  if (typeof value !== "object" || value === null) return js`${(value ?? null) as string}`;
  if (Array.isArray(value)) return js`[${join(value.map(literal))}]`;
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => js`${key === "__proto__" ? js`[${key}]` : key}: ${literal(member)}`);
  return members.length > 0 ? js`{\n${join(members, js`,\n`)}\n}` : js`{}`;
}
