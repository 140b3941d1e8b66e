import { TagwireError } from "../../errors.js";
import type { MessagePlan } from "../../plan/plan.js";
import { own } from "../../reflect/tables.js";
import { schemaOf } from "./access.js";
import { type BundleFile, type Declaration, readBundleFile } from "./bundle.js";
import { DOC_NUMBER, ORIGINAL_DOC_KEYS } from "./constants.js";
import { Enum } from "./enum.js";
import { preloadedFiles } from "./generated/preloaded.js";
import type { MessageClass } from "./message.js";
import { Origin } from "./origin.js";
import { Schema } from "./schema.js";
import { declareService, type ServiceClass, serviceClass } from "./service.js";

export type RegisteredType = MessageClass | Enum | ServiceClass;

const DOC_FIELD = { name: "doc", number: DOC_NUMBER, label: "LABEL_OPTIONAL", type: "TYPE_STRING" };

/** The types of a registry, from one `reset` to the next. It starts with descriptor.proto and plugin.proto. */
export class Catalog {
  /** By full name, in the order of registration. */
  readonly types = new Map<string, RegisteredType>();
  /** Dropped whenever anything is registered. */
  readonly plans = new Map<Schema, MessagePlan>();
  private readonly files = new Set<string>();
  private readonly preloaded = new Set<string>();

  constructor() {
    const files = JSON.parse(preloadedFiles);
    for (const type of files[0].message_type) if (own(ORIGINAL_DOC_KEYS, type.name)) type.field.push(DOC_FIELD);
    this.register(files);
    for (const name of this.types.keys()) this.preloaded.add(name);
  }

  /** Registers all of the files or, if one is at fault, none. */
  register(bundle: readonly unknown[]): void {
    const files = importsFirst(bundle.map(readBundleFile), this.files);
    this.checkExtendees(files);
    this.plans.clear();
    const origins = files.map((file) => new Origin(this, file));
    for (const origin of origins) {
      this.files.add(origin.file.name);
      for (const declaration of origin.file.types) this.declare(declaration, origin);
    }
    for (const origin of origins) {
      for (const extension of origin.file.extensions) {
        this.schema(extension.extendee, extension.name).extend(extension, origin);
      }
    }
  }

  /** `user` is what refers to the type, for the error. */
  schema(name: string, user: string): Schema {
    const type = this.types.get(name);
    if (!type?.isMessage()) throw notFound("Message", name, user);
    return schemaOf(type);
  }

  enum(name: string, user: string): Enum {
    const type = this.types.get(name);
    if (!(type instanceof Enum)) throw notFound("Enum", name, user);
    return type;
  }

  private checkExtendees(files: BundleFile[]): void {
    const kinds = new Map(files.flatMap(({ types }) => types.map(({ fullName, kind }) => [fullName, kind])));
    for (const { extendee, name } of files.flatMap(({ extensions }) => extensions)) {
      const isMessage = kinds.has(extendee) ? kinds.get(extendee) === "message" : this.types.get(extendee)?.isMessage();
      if (!isMessage) throw notFound("Message", extendee, name);
    }
  }

  private declare(declaration: Declaration, origin: Origin): void {
    const { fullName } = declaration;
    const known = this.types.get(fullName);
    if (known && this.preloaded.has(fullName)) {
      // A bundle may bring an older descriptor.proto, or a fork. It can add fields, but every bundle needs the rest.
      if (declaration.kind === "message" && known.isMessage()) schemaOf(known).addFields(declaration.fields, origin);
    } else if (declaration.kind === "message") {
      const schema = known?.isMessage() ? schemaOf(known) : new Schema(fullName, this);
      schema.declare(declaration, origin);
      this.types.set(fullName, schema.Class);
    } else if (declaration.kind === "enum") {
      const type = known instanceof Enum ? known : new Enum();
      type.declare(declaration, origin);
      this.types.set(fullName, type);
    } else {
      const type = known?.isService() ? (known as ServiceClass) : serviceClass();
      declareService(type, declaration, origin);
      this.types.set(fullName, type);
    }
  }
}

function notFound(kind: string, name: string, user: string): Error {
  return new TagwireError("unresolved-type", `${kind} ${name} not found for ${user}`);
}

/** Of two files with one name, the later is kept. */
function importsFirst(files: BundleFile[], registered: ReadonlySet<string>): BundleFile[] {
  const byName = new Map(files.map((file) => [file.name, file]));
  const seen = new Set<BundleFile>();
  const ordered: BundleFile[] = [];
  const stack = files
    .filter((file) => !file.name || byName.get(file.name) === file)
    .map((file) => ({ file, ready: false }));
  stack.reverse();
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { file, ready } = top;
    if (ready) ordered.push(file);
    if (seen.has(file)) continue;
    seen.add(file);
    stack.push({ file, ready: true });
    for (const name of [...file.dependencies].reverse()) {
      const dependency = byName.get(name);
      if (dependency) stack.push({ file: dependency, ready: false });
      // A string, as protob threw: programs compare it.
      else if (!registered.has(name)) throw `Dependency not found: ${name}`;
    }
  }
  return ordered;
}
