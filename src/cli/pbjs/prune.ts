import type { Namespace } from "../../reflect/namespace.js";
import type { ReflectionObject } from "../../reflect/object.js";
import type { Root } from "../../reflect/root.js";
import { descendants, referencesOf } from "./definitions.js";

/** Removes every definition that the `wanted` ones do not need. */
export function keepOnly(root: Root, wanted: ReflectionObject[]): void {
  const kept = new Set<ReflectionObject>([root, ...wanted]);
  // A set's iterator also visits what is added on the way.
  for (const object of kept) {
    if (object.parent) kept.add(object.parent);
    for (const reference of referencesOf(object, true)) kept.add(reference);
  }
  for (const object of descendants(root)) {
    if (!kept.has(object) && kept.has(object.parent as Namespace)) object.parent?.remove(object);
  }
}
