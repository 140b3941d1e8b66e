import { roots } from "../minimal/roots.js";
import type { Constructor } from "../minimal/types.js";
import { hasOwn } from "../plan/fields.js";
import { classes } from "./classes.js";
import { Enum } from "./enum.js";
import type { Message } from "./message.js";
import type { ReflectionObject } from "./object.js";
import type { Root } from "./root.js";
import { defineHidden, type Loose } from "./tables.js";
import type { Type } from "./type.js";

export type TypeDecorator<T extends Message<T>> = (target: Constructor<T>) => void;
export type FieldDecorator = (prototype: object, fieldName: string) => void;
export type OneOfDecorator = (prototype: object, oneofName: string) => void;

let decoratedEnums = 0;

/** The root of all decorated classes: `roots.decorated`. */
export function decorateRoot(): Root {
  return (roots.decorated ??= new classes.Root());
}

/** The type of a decorated class, made on first use. */
export function decorateType<T extends Message<T>>(ctor: Constructor<T>, typeName?: string): Type {
  const root = decorateRoot();
  if (!hasOwn(ctor, "$type")) {
    const type = new classes.Type(typeName || ctor.name);
    root.add(type);
    type.ctor = ctor;
    defineHidden(ctor, "$type", type);
  }
  const type: Type = (ctor as Loose).$type;
  if (typeName && type.name !== typeName) {
    root.remove(type);
    type.name = typeName;
    root.add(type);
  }
  return type;
}

/** The reflected form of a TypeScript enum, made on first use. */
export function decorateEnum(object: object): Enum {
  if (!hasOwn(object, "$type")) {
    const reflected = new Enum(`Enum${decoratedEnums++}`, object as Enum["values"]);
    decorateRoot().add(reflected);
    Object.defineProperty(object, "$type", { value: reflected });
  }
  return (object as Loose).$type;
}

export function decoratedTypeName(type: string | object): string {
  if (typeof type === "function") return decorateType(type as Constructor<Message>).name;
  return type && typeof type === "object" ? decorateEnum(type).name : type;
}

export function memberDecorator(create: (name: string) => ReflectionObject): FieldDecorator {
  return (prototype, name) => {
    decorateType(prototype.constructor as Constructor<Message>).add(create(name));
  };
}
