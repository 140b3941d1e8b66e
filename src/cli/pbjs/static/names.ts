import { type Code, identifier } from "../../../codec/code.js";
import { reservedWord } from "../../../reflect/codegen.js";
import type { ReflectionObject } from "../../../reflect/object.js";
import { lineage } from "../definitions.js";

/** A definition's name as an identifier. As in protobufjs-cli, a reserved word gets an underscore after it. */
export function safeName(name: string): string {
  const word = name.replace(/\W/g, "").replace(/^(?=\d|$)/, "_");
  return reservedWord.test(word) || word === "await" || word === "prototype" ? `${word}_` : word;
}

/** Where a definition is found, from the root. */
export const pathOf = (object: ReflectionObject): string[] => lineage(object).map(({ name }) => safeName(name));

/** The module's variable for a definition. With its `$`, it cannot hide a global, a helper or a parameter. */
export function variableOf(object: ReflectionObject): Code {
  const path = pathOf(object);
  return identifier(path.length > 1 ? path.join("$") : `${path[0]}$`);
}
