import { TagwireError } from "../../errors.js";
import { isObject } from "../../plan/fields.js";
import type { MessagePlan } from "../../plan/plan.js";
import { platform } from "../../reflect/load/files.js";
import { path as paths } from "../../reflect/load/path.js";
import { own } from "../../reflect/tables.js";
import { parseJsonFile } from "../../syntax/decode-source.js";
import { nested } from "../shared/nesting.js";
import type { BuilderOptions } from "./constants.js";
import { Definitions, invalidDefinition } from "./definitions.js";
import type { DefinitionJson, FileJson } from "./json.js";
import { Message } from "./message.js";
import type { MessageType } from "./message-type.js";
import { parseProto } from "./parser.js";
import { Service } from "./service.js";
import { type Built, BuiltEnum, Namespace } from "./tree.js";
import { Util } from "./util.js";

/** A path, or one below a `root` that imports are then relative to. */
export type FileName = string | { root: string; file: string };

export const pathOf = (file: FileName): string => (typeof file === "string" ? file : `${file.root}/${file.file}`);

/** Holds the definitions of any number of files, and builds classes from them. */
export class Builder {
  static readonly Message = Message;
  static readonly Enum = BuiltEnum;
  static readonly Service = Service;

  /** The root of the reflection tree. */
  readonly ns: Namespace = new Namespace(this, null, "");
  /** Where `create` adds definitions. */
  ptr: Namespace = this.ns;
  /** The paths that have been loaded. */
  readonly files: Record<string, true> = Object.create(null);
  /** What imports are relative to, when the file does not come with a root. */
  importRoot: string | null = null;
  /** @internal Dropped whenever anything is defined. */
  readonly plans = new Map<MessageType, MessagePlan>();
  private unlinked: Definitions["unlinked"] = [];
  private result: Built;

  constructor(readonly options: BuilderOptions = {}) {}

  /** Moves to the root. */
  reset(): this {
    this.ptr = this.ns;
    return this;
  }

  /** Moves into a package, making it if need be. */
  define(name: string): this {
    return this.change((definitions) => {
      this.ptr = definitions.addPackage(this.ptr, name);
    });
  }

  /** Adds messages, enums, services and extend blocks to the current package. */
  create(json?: DefinitionJson | DefinitionJson[]): this {
    return this.change((definitions) => definitions.addAll(this.ptr, [json ?? []].flat()));
  }

  /** Adds a file and its imports, unless it has been added. A file that fails leaves nothing behind. */
  import(json: FileJson, file?: FileName): this {
    const root = typeof file === "object" && file ? file.root : this.importRoot;
    return this.reset().addFile(json, file ? pathOf(file) : undefined, root);
  }

  /** Resolves the type names of what has been added. */
  resolveAll(): this {
    // What fails stays on the list, since a later file may bring the missing type.
    const pending = this.unlinked;
    this.unlinked = [];
    let done = 0;
    try {
      for (; done < pending.length; done++) pending[done].link();
    } finally {
      this.unlinked = pending.slice(done);
    }
    return this;
  }

  /** Packages, classes and enums as nested objects, or the part at `path`. Null if there is none. */
  build<Result = Built>(path?: string | readonly string[]): Result {
    this.reset().resolveAll();
    let found = (this.result ??= this.ns.build());
    for (const name of typeof path === "string" ? path.split(".") : (path ?? [])) found = own(found, name) ?? null;
    return found;
  }

  /** A reflection object, or null. Without a path, the root. */
  lookup<Result = Built>(path?: string, excludeNonNamespace?: boolean): Result {
    return (path ? this.ns.resolve(path, excludeNonNamespace) : this.ns) as Result;
  }

  toString(): string {
    return "Builder";
  }

  private addFile(json: FileJson, path: string | undefined, root: string | null): this {
    if (!isObject(json as unknown) || Array.isArray(json)) throw invalidDefinition("file", this.ns, json);
    const key = path && keyOf(path);
    if (key && this.files[key]) return this;
    if (key) this.files[key] = true;
    try {
      for (const entry of [json.imports ?? []].flat()) nested("An import", () => this.addImport(entry, path, root));
      return this.change((definitions) => {
        const scope = json.package ? definitions.addPackage(this.ns, json.package) : this.ns;
        definitions.addMembers(scope, json);
        // Options cannot be undone, so whatever may fail comes first.
        definitions.finish();
        scope.options = { ...scope.options, ...json.options };
      });
    } catch (error) {
      if (key) delete this.files[key];
      throw error;
    }
  }

  private addImport(entry: string | FileJson, importer: string | undefined, root: string | null): void {
    if (typeof entry !== "string") {
      this.addFile(entry, undefined, root);
      return;
    }
    if (entry === "google/protobuf/descriptor.proto") return;
    const folder = root ?? (importer === undefined ? undefined : folderOf(importer));
    if (folder === undefined) throw new TagwireError("no-import-root", `cannot determine import root of '${entry}'`);
    const path = `${folder}/${entry}`;
    if (this.files[keyOf(path)]) return;
    const contents = Util.fetch(path);
    if (contents == null) {
      // Quoted apart, because tools take a bundle that holds `import '` for an ES module.
      const files = [path, importer].map((file) => `'${file}'`).join(" in ");
      throw new TagwireError("file-not-found", `failed to import ${files}: file not found`);
    }
    const json = /\.json$/i.test(path) ? (parseJsonFile(contents, path) as FileJson) : parseProto(contents, path);
    this.addFile(json, path, root);
  }

  private change(add: (definitions: Definitions) => void): this {
    const definitions = new Definitions();
    try {
      add(definitions);
      definitions.finish();
    } catch (error) {
      definitions.undo();
      throw error;
    }
    for (const member of definitions.unlinked) this.unlinked.push(member);
    this.plans.clear();
    this.result = undefined;
    return this;
  }
}

function folderOf(path: string): string {
  const end = Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\"));
  return end < 0 ? "." : path.slice(0, end);
}

/** The same for every spelling of a path. */
function keyOf(path: string): string {
  return Util.IS_NODE && platform.fs ? paths.resolve(`${process.cwd()}/`, path) : paths.normalize(path);
}
