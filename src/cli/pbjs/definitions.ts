import { Enum } from "../../reflect/enum.js";
import { Field } from "../../reflect/field.js";
import { isPackage, Namespace } from "../../reflect/namespace.js";
import type { ReflectionObject } from "../../reflect/object.js";
import { Service } from "../../reflect/service.js";
import { Type } from "../../reflect/type.js";

// A definition is a message, an enum, a service or an extension.

/** Everything below `scope`, parents first. */
export function descendants(scope: ReflectionObject): ReflectionObject[] {
  return scope instanceof Namespace ? scope.nestedArray.flatMap((member) => [member, ...descendants(member)]) : [];
}

/** The definitions that stand directly in a package. */
export function topLevel(scope: Namespace): ReflectionObject[] {
  return scope.nestedArray.flatMap((member) => (isPackage(member) ? topLevel(member) : member));
}

/** The enclosing objects, outermost first, without the root and with `object` itself. */
export function lineage(object: ReflectionObject): ReflectionObject[] {
  return object.parent ? [...lineage(object.parent), object] : [];
}

export const outermost = (definition: ReflectionObject): ReflectionObject =>
  lineage(definition).find((object) => !isPackage(object)) ?? definition;

/** The definitions that a resolved definition names. With `extensions`, a message also names those that extend it. */
export function referencesOf(definition: ReflectionObject, extensions: boolean): ReflectionObject[] {
  let named: (ReflectionObject | null | undefined)[] = [];
  if (definition instanceof Field) named = [definition.resolvedType, definition.extensionField?.parent];
  else if (definition instanceof Service) {
    named = definition.methodsArray.flatMap((method) => [method.resolvedRequestType, method.resolvedResponseType]);
  } else if (definition instanceof Type) {
    named = definition.fieldsArray.flatMap(({ resolvedType, declaringField }) =>
      declaringField && !extensions ? [] : [resolvedType, declaringField],
    );
  }
  return named.filter((object) => object != null);
}

export const hasCode = (object: ReflectionObject): object is Namespace | Enum =>
  object instanceof Namespace || object instanceof Enum;
