import { LOCAL_NAMES } from "../codec/emit-scope.js";
import type { Declaration } from "./outline.js";

// No name in a schema has a dollar sign, so adding one always frees a name.

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** What cannot name both a constant and a type. */
const KEYWORDS =
  words(`abstract any arguments as asserts async await bigint boolean break case catch class const continue
  debugger declare default delete do else enum eval export extends false finally for function global if implements import
  in infer instanceof interface intrinsic is keyof let module namespace never new null number object out package private
  protected public readonly return satisfies static string super switch symbol this throw true try type typeof undefined
  unique unknown var void while with yield`);

/** What generated code, a compiler's helpers or a CommonJS wrapper mean by these names. */
const GLOBALS = words(`Array BigInt Boolean Infinity Math NaN Number Object Promise String Symbol Uint8Array globalThis
  exports require __dirname __filename`);

const SPECIAL_EXPORTS = words("__esModule __proto__");
const SPECIAL_MEMBERS = words("create fromBinary toBinary __proto__");

export interface Binding {
  /** What other modules import. */
  exported: string;
  /** What the module's own code says. */
  local: string;
}

export interface DeclarationNames extends Binding {
  /** For a message, its input type. */
  init?: Binding;
}

/** `name`, with as many dollar signs as it takes to be new in `taken`, to which it is added. */
export function claim(name: string, taken: Set<string>): string {
  let free = name;
  while (taken.has(free)) free += "$";
  taken.add(free);
  return free;
}

/** The name by which a module can speak of `name` without hiding something else. */
export const localName = (name: string): string =>
  KEYWORDS.has(name) || GLOBALS.has(name) || LOCAL_NAMES.test(name) ? `${name}$` : name;

/** The property of a message type that holds a nested declaration. */
export const memberName = (name: string): string => (SPECIAL_MEMBERS.has(name) ? `${name}$` : name);

/** The name of a nested declaration's type, in the namespace of its message. */
export const nestedTypeName = (name: string): string => (KEYWORDS.has(name) ? `${name}$` : memberName(name));

/**
 * Names all that a file declares, by full name: `Pet.Toy` is `Pet_Toy`, and its input type `Pet_ToyInit`. Where two
 * meet, the less nested keeps the name. The result depends on this file alone, so importers can work it out too.
 */
export function nameDeclarations(declarations: Declaration[]): Map<string, DeclarationNames> {
  const names = new Map<string, DeclarationNames>();
  const taken = new Set(SPECIAL_EXPORTS);
  const bind = (name: string): Binding => {
    const exported = claim(name, taken);
    const local = localName(exported);
    return { exported, local: local === exported ? local : claim(local, taken) };
  };
  const queue = declarations.map((declaration) => ({ declaration, path: declaration.name }));
  for (const { declaration, path } of queue) {
    names.set(declaration.fullName, bind(path));
    if (declaration.kind !== "message") continue;
    for (const nested of declaration.nested) queue.push({ declaration: nested, path: `${path}_${nested.name}` });
  }
  for (const { declaration, path } of queue) {
    if (declaration.kind === "message")
      (names.get(declaration.fullName) as DeclarationNames).init = bind(`${path}Init`);
  }
  return names;
}
