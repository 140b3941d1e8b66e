import { TagwireError } from "../../errors.js";
import { editionDefaults, type Features } from "../../reflect/features.js";
import { nested } from "../shared/nesting.js";
import { Lang } from "./constants.js";
import { Extension, ExtensionField, Field, OneOf } from "./field.js";
import type * as json from "./json.js";
import { MessageType } from "./message-type.js";
import { RpcMethod, ServiceType } from "./service.js";
import { EnumType, EnumValue, Namespace, type Reflected } from "./tree.js";
import { Util } from "./util.js";

/** What a definition inherits from those around it. */
interface Context {
  syntax: string;
  features: Features;
}

const MAX_PACKAGE_DEPTH = 100;

const PROTO2: Context = { syntax: "proto2", features: editionDefaults("proto2") };

function contextOf({ syntax, options }: Pick<json.ScopeJson, "syntax" | "options">, outer: Context): Context {
  const features = { ...(syntax && syntax !== outer.syntax ? editionDefaults(syntax) : outer.features) };
  for (const name of Object.keys(features)) features[name] = options?.[`features.${name}`] ?? features[name];
  return { syntax: syntax ?? outer.syntax, features };
}

export function invalidDefinition(what: string, scope: Namespace, definition: unknown): Error {
  const text = JSON.stringify(definition)?.slice(0, 200);
  return new TagwireError("invalid-definition", `not a valid ${what} in ${scope.toString(true)}: ${text}`);
}

function listOf<Item>(list: Item[] | undefined, scope: Namespace): Item[] {
  if (list != null && !Array.isArray(list)) throw invalidDefinition("list", scope, list);
  return list ?? [];
}

/** One addition to a builder's tree, from version 5's JSON form. It can be undone if any part of it fails. */
export class Definitions {
  /** Fields and methods whose types are still names. */
  readonly unlinked: (Field | RpcMethod)[] = [];
  private readonly added: Reflected[] = [];
  private readonly extendBlocks: [json.ExtendJson, Namespace, Context][] = [];

  /** Finds or makes the package `path` below `scope`. */
  addPackage(scope: Namespace, path: string): Namespace {
    const names = `${path}`.split(".");
    if (names.length > MAX_PACKAGE_DEPTH || !names.every((name) => Lang.NAME.test(name))) {
      throw new TagwireError("invalid-name", `illegal namespace: ${path}`);
    }
    return names.reduce((parent, name) => {
      const existing = parent.getChild(name);
      return existing instanceof Namespace ? existing : this.add(new Namespace(parent.builder, parent, name));
    }, scope);
  }

  addMembers(scope: Namespace, members: json.ScopeJson, outer = PROTO2): void {
    const context = contextOf(members, outer);
    const { messages, enums, services } = members;
    const lists = scope instanceof MessageType ? [enums, messages, services] : [messages, enums, services];
    for (const list of lists) this.addAll(scope, listOf<json.DefinitionJson>(list, scope), context);
  }

  addAll(scope: Namespace, definitions: json.DefinitionJson[], context = PROTO2): void {
    for (const definition of definitions) {
      if (typeof definition !== "object" || !definition) throw invalidDefinition("definition", scope, definition);
      if ("ref" in definition) this.extendBlocks.push([definition, scope, context]);
      else if (typeof definition.name !== "string") throw invalidDefinition("definition", scope, definition);
      else if ("values" in definition) this.addEnum(scope, definition, contextOf(definition, context));
      else if ("rpc" in definition) this.addService(scope, definition);
      else nested(definition.name, () => this.addMessage(scope, definition, contextOf(definition, context)));
    }
  }

  /** Adds the extensions, which may come before the messages that they extend. */
  finish(): void {
    for (const [{ ref, fields }, scope, context] of this.extendBlocks.splice(0)) {
      const extended = scope.resolve(`${ref}`, true);
      if (extended instanceof MessageType) {
        for (const field of listOf(fields, scope)) this.addExtension(extended, field, scope, context);
      } else if (!/^\.?google\.protobuf\./.test(ref)) {
        throw new TagwireError("unresolved-type", `extended message ${ref} is not defined`);
      }
    }
  }

  undo(): void {
    for (const child of this.added.reverse()) child.parent?.removeChild(child);
  }

  private add<Child extends Reflected>(child: Child): Child {
    child.parent?.addChild(child);
    this.added.push(child);
    if (child instanceof Field || child instanceof RpcMethod) this.unlinked.push(child);
    return child;
  }

  private addMessage(scope: Namespace, definition: json.MessageJson, context: Context): void {
    const { name, options, extensions } = definition;
    if (definition.isNamespace) {
      const namespace = this.addPackage(scope, name);
      namespace.options = { ...namespace.options, ...options };
      this.addMembers(namespace, definition, context);
      return;
    }
    const type = this.add(new MessageType(scope.builder, scope, name, options, context.syntax));
    type.isGroup = !!definition.isGroup;
    if (extensions) type.extensions = (typeof extensions[0] === "number" ? [extensions] : extensions) as number[][];
    for (const oneof of Object.keys(definition.oneofs ?? {})) this.add(new OneOf(scope.builder, type, oneof));
    for (const member of listOf(definition.fields, type)) {
      const { syntax, features } = contextOf(checkField(member, type), context);
      const field = this.add(new Field(type, propertyOf(member, type), member, type, syntax, features));
      if (member.oneof == null) continue;
      const oneof = type.getChild(member.oneof);
      if (!(oneof instanceof OneOf) || member.rule !== "optional")
        throw invalidDefinition("oneof member", type, member);
      field.oneof = oneof;
      oneof.fields.push(field);
    }
    this.addMembers(type, definition, context);
  }

  private addExtension(extended: MessageType, member: json.FieldJson, scope: Namespace, context: Context): void {
    const { syntax, features } = contextOf(checkField(member, scope), context);
    if (extended.extensions && !extended.extensions.some(([from, to]) => member.id >= from && member.id <= to)) {
      const reason = `illegal extended field id in ${extended.name}: ${member.id} (not within valid ranges)`;
      throw new TagwireError("invalid-number", reason);
    }
    const name = `${scope.fqn()}.${propertyOf(member, scope)}`;
    const extension = this.add(new Extension(scope.builder, scope, member.name));
    extension.field = this.add(new ExtensionField(extended, name, member, scope, syntax, features));
    extension.field.extension = extension;
  }

  private addEnum(scope: Namespace, { name, options, values }: json.EnumJson, context: Context): void {
    const type = this.add(new EnumType(scope.builder, scope, name, options, context.syntax));
    type.closed = context.features.enum_type === "CLOSED";
    for (const value of listOf(values, type)) {
      const id = Number(value?.id);
      if (id !== (id | 0) || typeof value.name !== "string") throw invalidDefinition("enum value", type, value);
      this.add(new EnumValue(type, value.name, id));
    }
  }

  private addService(scope: Namespace, { name, options, rpc }: json.ServiceJson): void {
    const type = this.add(new ServiceType(scope.builder, scope, name, options));
    for (const [method, signature] of Object.entries(rpc ?? {})) this.add(new RpcMethod(type, method, signature ?? {}));
  }
}

function checkField(field: json.FieldJson, scope: Namespace): json.FieldJson {
  const isNamed = typeof field?.name === "string" && field.name !== "" && typeof field.type === "string";
  if (!isNamed || !Lang.RULE.test(field.rule)) throw invalidDefinition("field", scope, field);
  return field;
}

function propertyOf({ name }: json.FieldJson, { builder }: Namespace): string {
  return builder.options.convertFieldsToCamelCase ? Util.toCamelCase(name) : name;
}
