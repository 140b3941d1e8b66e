// What generated files call.
import { hasOwn, setOwn } from "../../plan/fields.js";
import { accessorsFor } from "./accessors.js";
import { Message, staticsFor } from "./message.js";
import { forgetPlans } from "./plans.js";
import { ExtensionFieldInfo, fieldOf, type MessageClass, type Row, Schema } from "./schema.js";
import { wellKnownMembers } from "./well-known.js";

type Namespace = Record<string, unknown>;

/** Makes a message class. `nested` holds its messages, enums and extensions. */
export function $message(fullName: string, rows: readonly Row[], nested: object = {}, messageSet = false): unknown {
  const schema = new Schema(fullName, rows, messageSet);
  const Class = class extends Message {} as unknown as MessageClass<Message>;
  define(Class, { $schema: schema, name: fullName.slice(fullName.lastIndexOf(".") + 1) }, false);
  const { statics, methods } = wellKnownMembers(Class);
  const cases = Object.fromEntries(schema.oneofs.map((oneof) => [oneof.enumName, Object.fromEntries(oneof.cases)]));
  define(Class, { ...staticsFor(Class), ...cases, ...statics, ...nested }, true);
  // Enumerable, as programs list a message's getters with `for...in`.
  define(Class.prototype, { ...accessorsFor(schema), ...methods }, true);
  return Class;
}

// Assignment would fail for a nested definition called `name` or `length`.
function define(target: object, members: object, enumerable: boolean): void {
  for (const [key, value] of Object.entries(members)) {
    Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
  }
}

export function $extension(row: Row): ExtensionFieldInfo {
  return new ExtensionFieldInfo(fieldOf(row));
}

/** Makes an extension part of what its message reads and writes. */
export function $extend(Extendee: MessageClass, extension: ExtensionFieldInfo): void {
  Extendee.$schema.extend(extension);
  forgetPlans();
}

/** The object at a dotted path below `root`, made if need be. */
export function $namespace(root: object, path: string): Namespace {
  let namespace = root as Namespace;
  for (const name of path.split(".").filter(Boolean)) {
    if (!hasOwn(namespace, name) || Object(namespace[name]) !== namespace[name]) setOwn(namespace, name, {});
    namespace = namespace[name] as Namespace;
  }
  return namespace;
}

const published = /* @__PURE__ */ new WeakSet<object>();

/** Puts a file's exports under the global `proto`, and adds to them what is already loaded from the same package. */
export function $publish(exports: Namespace, packageName: string): void {
  const shared = $namespace(globalThis, `proto.${packageName}`);
  for (const [name, value] of Object.entries(exports)) {
    // google-protobuf's own classes find each other through the global, so one that is there must stay.
    if (hasOwn(shared, name) && !published.has(shared[name] as object)) continue;
    setOwn(shared, name, value);
    published.add(value as object);
  }
  for (const [name, value] of Object.entries(shared)) if (!hasOwn(exports, name)) setOwn(exports, name, value);
}
