import { TagwireError } from "../errors.js";

/** Gives a file's content, or undefined if there is no such file. */
export type ReadFile = (path: string) => string | Uint8Array | ArrayBuffer | undefined;

export interface Source {
  path: string;
  content: string | Uint8Array;
}

/** A folder, and the start of the import names that it serves. */
interface Mapping {
  prefix: string;
  folder: string;
}

/** Forward slashes, without `.` or empty parts. */
export function cleanPath(path: string): string {
  const parts = path.split(/[\\/]/).filter((part) => part !== "" && part !== ".");
  return (/^(?:\\\\|\/\/)/.test(path) ? "//" : /^[\\/]/.test(path) ? "/" : "") + parts.join("/");
}

const isAbsolute = (path: string): boolean => /^(?:\/|[a-z]:\/)/i.test(path);

/** Whether protoc would look for an import of this name: one relative path, in its shortest spelling. */
export function isImportName(name: string): boolean {
  return name !== "" && name === cleanPath(name) && !isAbsolute(name) && !/(?:^|\/)\.\.(?:\/|$)|\0/.test(name);
}

const join = (folder: string, rest: string): string =>
  folder && rest ? `${folder.replace(/\/$/, "")}/${rest}` : folder || rest;

/** What follows `folder` in `path`, if it lies inside. */
function inside(folder: string, path: string): string | undefined {
  if (folder === path) return "";
  const start = folder && join(folder, "/").slice(0, -1);
  const rest = path.startsWith(start) ? path.slice(start.length) : "";
  return isImportName(rest) ? rest : undefined;
}

/** The ordered include paths. */
export class SourceTree {
  private readonly mappings: Mapping[];
  private readonly isDefault: boolean;

  /** `resolve` makes a path absolute, where there is a working folder. */
  constructor(
    includePaths: readonly string[] | undefined,
    private readonly readFile: ReadFile,
    private readonly resolve = (path: string) => path,
  ) {
    this.isDefault = includePaths === undefined;
    this.mappings = [includePaths ?? "."].flat().flatMap((path) => {
      const whole = { prefix: "", folder: cleanPath(path) };
      const equals = path.indexOf("=");
      // protoc's `-I name=folder`, unless the folder's own name holds the sign.
      return equals < 0 ? whole : [{ prefix: path.slice(0, equals), folder: cleanPath(path.slice(equals + 1)) }, whole];
    });
  }

  /** Where an import of this name is looked for, in order. */
  candidates(name: string): string[] {
    if (!isImportName(name)) return [];
    return this.mappings.flatMap(({ prefix, folder }) => {
      const rest = inside(prefix, name);
      return rest === undefined ? [] : join(folder, rest);
    });
  }

  open(name: string): Source | undefined {
    for (const path of this.candidates(name)) {
      const content = this.read(path);
      if (content !== undefined) return { path, content };
    }
    return undefined;
  }

  /** Finds a file that was asked for, by its path or by its import name. `source` is missing if no folder has it. */
  openInput(input: string): { name: string; source?: Source } {
    const path = cleanPath(input);
    const content = this.read(path);
    if (content === undefined) return { name: path };
    const name = this.nameOf(path, (same) => same) ?? this.nameOf(path, (other) => cleanPath(this.resolve(other)));
    if (name !== undefined) {
      this.refuseShadow(name, path);
      return { name, source: { path, content } };
    }
    if (this.isDefault) {
      const cut = path.lastIndexOf("/") + 1;
      this.mappings.push({ prefix: "", folder: cleanPath(path.slice(0, cut)) });
      this.refuseShadow(path.slice(cut), path);
      return { name: path.slice(cut), source: { path, content } };
    }
    const source = this.open(path);
    if (source || this.mappings.length === 0) return { name: path, source };
    throw new TagwireError(
      "outside-include-paths",
      "this file is in none of the include paths; add its folder to them",
    );
  }

  private read(path: string): Source["content"] | undefined {
    let content: ReturnType<ReadFile>;
    try {
      content = this.readFile(path);
    } catch (error) {
      // So that `fs.readFileSync` itself can be the function.
      if (!/^E(?:NOENT|NOTDIR|ISDIR)$/.test((error as { code?: string })?.code ?? "")) throw error;
    }
    if (content == null) return undefined;
    if (typeof content === "string" || ArrayBuffer.isView(content)) return content;
    if (content instanceof ArrayBuffer) return new Uint8Array(content);
    throw new TagwireError("not-supported", `readFile must give text or bytes at once, and did not for ${path}`);
  }

  private nameOf(path: string, spell: (path: string) => string): string | undefined {
    for (const { prefix, folder } of this.mappings) {
      const rest = inside(spell(folder), spell(path));
      if (rest !== undefined) return join(prefix, rest);
    }
    return undefined;
  }

  private refuseShadow(name: string, path: string): void {
    for (const candidate of this.candidates(name)) {
      if (this.resolve(candidate) === this.resolve(path)) return;
      if (this.read(candidate) === undefined) continue;
      const reason = `an import of "${name}" would find ${candidate} instead; reorder the include paths`;
      throw new TagwireError("shadowed-file", reason);
    }
  }
}
