import { classes } from "./classes.js";
import { Enum } from "./enum.js";
import type { NamespaceBase } from "./namespace.js";
import type { ReflectionObject } from "./object.js";
import { append, type Loose } from "./tables.js";
import type { Type } from "./type.js";

type Filter = (object: ReflectionObject) => boolean;

const isNamespace = (object: ReflectionObject | null): object is NamespaceBase => !!object && "nestedArray" in object;
const isType = (object: ReflectionObject): boolean => object instanceof classes.Type;
const isTypeOrEnum = (object: ReflectionObject): boolean => isType(object) || object instanceof Enum;

/** Follows `path` down from `scope`, a level for each name. */
function follow(scope: ReflectionObject, path: readonly string[]): ReflectionObject | null {
  let found: ReflectionObject | null = scope;
  for (const name of path) {
    if (!isNamespace(found)) return null;
    found = found.get(name);
  }
  return found;
}

type Holders = Map<string, NamespaceBase[]>;

/** For each scope that has been searched since any tree last changed, who holds each name below it, outermost first. */
let indexes: WeakMap<NamespaceBase, Holders> | undefined;

export function forgetLookups(): void {
  indexes = undefined;
}

function addHolders(holders: Holders, scope: NamespaceBase): Holders {
  for (const child of scope.nestedArray) {
    if (!isNamespace(child)) continue;
    for (const table of ["nested", "fields", "oneofs", "methods"]) {
      for (const name of Object.keys((child as Loose)[table] ?? {})) append(holders, name, child);
    }
    addHolders(holders, child);
  }
  return holders;
}

/** The first match at any depth below `scope`. Levels may be left out between the names of `path`, too. */
function search(scope: NamespaceBase, path: readonly string[]): ReflectionObject | null {
  const first = scope.get(path[0]);
  if (first) return path.length === 1 ? first : isNamespace(first) ? search(first, path.slice(1)) : null;
  if (!scope.nested) return null;
  if (!(indexes ??= new WeakMap()).has(scope)) indexes.set(scope, addHolders(new Map(), scope));
  const holders = indexes.get(scope) as Holders;
  // A match has every name of the path, so the rarest one leaves the fewest places to try.
  const rarest = path.map((name) => holders.get(name) ?? []).reduce((a, b) => (b.length < a.length ? b : a));
  let tried: NamespaceBase | undefined;
  for (const holder of rarest) {
    // A holder of the first name hides those inside it, so no part of the tree is searched twice.
    let start: NamespaceBase | undefined;
    for (let outer: NamespaceBase | null = holder; outer && outer !== scope; outer = outer.parent) {
      if (outer.get(path[0])) start = outer;
    }
    const found = start && start !== tried && search((tried = start), path);
    if (found) return found;
  }
  return null;
}

/** protobuf.js's order: anywhere below `scope`, then as a definition's full name, then anywhere below each ancestor. */
export function lookup(
  scope: NamespaceBase,
  path: readonly string[],
  filter: Filter,
  skipAncestors = false,
): ReflectionObject | null {
  const accept = (found: ReflectionObject | null) => (found && filter(found) ? found : null);
  if (path.length === 0) return scope;
  if (path[0] === "") return lookup(scope.root, path.slice(1), filter);
  let found = accept(search(scope, path));
  const named = found ? null : follow(scope.root, path);
  if (named && isTypeOrEnum(named)) found = accept(named);
  for (let outer = scope.parent; outer && !found && !skipAncestors; outer = outer.parent) {
    found = accept(search(outer, path));
  }
  return found;
}

/** What a name in a schema means: by protoc's rule, innermost scope first, and failing that by protobuf.js's search. */
function findReference(
  scope: NamespaceBase | null,
  name: string,
  filter: Filter,
  searching = true,
): ReflectionObject | null {
  if (!scope) return null;
  const path = name.includes(".") ? name.split(".") : [name];
  const absolute = path[0] === "";
  const names = absolute ? path.slice(1) : path;
  for (let outer: NamespaceBase | null = absolute ? scope.root : scope; outer; outer = outer.parent) {
    const found = follow(outer, names);
    if (found && filter(found)) return found;
  }
  // An empty path would find the scope itself.
  return searching && /[^.]/.test(name) ? lookup(scope, path, filter) : null;
}

export const findType = (scope: NamespaceBase | null, name: string, searching?: boolean) =>
  findReference(scope, name, isType, searching) as Type | null;

export const findTypeOrEnum = (scope: NamespaceBase | null, name: string) =>
  findReference(scope, name, isTypeOrEnum) as Type | Enum | null;
