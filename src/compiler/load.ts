import { FileDescriptor } from "../descriptor/model.js";
import { TagwireError } from "../errors.js";
import { toText } from "../reflect/load/files.js";
import { builtinSource } from "../syntax/builtins.js";
import { parseStrict } from "../syntax/strict.js";
import { lowerFile } from "./lower.js";
import { importSpan, type Reporter } from "./reporter.js";
import { cleanPath, isImportName, type Source, type SourceTree } from "./source-tree.js";

export interface LoaderOptions {
  tree: SourceTree;
  /** The files of descriptor sets, by name. */
  compiled: Map<string, FileDescriptor>;
  /** Whether those come before the include paths, rather than after them. */
  compiledFirst: boolean;
  maxImportDepth: number;
}

/** Finds, parses and orders the files of one compilation. */
export class Loader {
  /** Imports first. */
  readonly files: FileDescriptor[] = [];
  private readonly opened = new Map<string, FileDescriptor | undefined>();
  private readonly visited = new Set<FileDescriptor>();

  constructor(
    private readonly options: LoaderOptions,
    private readonly reporter: Reporter,
  ) {}

  /** Loads a file that was asked for, and all that it imports. */
  request(input: string): FileDescriptor | undefined {
    try {
      const { name, source } = this.isCompiledFirst(input) ? { name: input } : this.options.tree.openInput(input);
      const file = this.open(name, source);
      if (!file)
        return this.reporter.error(newFile(input), "file-not-found", "no such file", { hint: this.tried(name) });
      file.requested = true;
      if (!this.visited.has(file)) this.loadImports(file);
      return file;
    } catch (error) {
      if (!(error instanceof TagwireError)) throw error;
      return this.reporter.error(newFile(input), error.code, error.message);
    }
  }

  private open(name: string, source?: Source): FileDescriptor | undefined {
    if (this.opened.has(name)) return this.opened.get(name);
    const file = this.read(name, source);
    if (file) file.file = file;
    this.opened.set(name, file);
    return file;
  }

  private isCompiledFirst(name: string): boolean {
    return this.options.compiledFirst && this.options.compiled.has(name);
  }

  private read(name: string, known?: Source): FileDescriptor | undefined {
    const { tree, compiled } = this.options;
    const file = newFile(name);
    try {
      const source = this.isCompiledFirst(name) ? undefined : (known ?? tree.open(name));
      if (!source && compiled.has(name)) return compiled.get(name);
      const content = source?.content ?? builtinSource(name);
      if (content === undefined) return undefined;
      file.diskPath = source?.path;
      parseInto(file, toText(content, source?.path), this.reporter);
    } catch (error) {
      if (!(error instanceof TagwireError)) throw error;
      file.incomplete = true;
      this.reporter.error(file, error.code, error.message);
    }
    return file;
  }

  /** Depth first, on a stack of its own. */
  private loadImports(first: FileDescriptor): void {
    const chain = [first];
    const inChain = new Set(chain);
    this.visited.add(first);
    while (chain.length > 0) {
      const file = chain[chain.length - 1];
      const index = file.imports.length;
      const name = file.dependency[index] ?? file.optionDependency[index - file.dependency.length];
      if (name === undefined) {
        inChain.delete(chain.pop() as FileDescriptor);
        file.incomplete ||= file.imports.some((imported) => !imported || imported.incomplete);
        this.files.push(file);
        continue;
      }
      const imported = this.openImport(name, chain, inChain);
      file.imports.push(imported);
      if (!imported || this.visited.has(imported)) continue;
      this.visited.add(imported);
      inChain.add(imported);
      chain.push(imported);
    }
  }

  private openImport(name: string, chain: FileDescriptor[], inChain: Set<FileDescriptor>): FileDescriptor | undefined {
    const file = chain[chain.length - 1];
    const at = importSpan(file, file.imports.length);
    const { maxImportDepth } = this.options;
    if (chain.length > maxImportDepth) {
      const message = `imports nest deeper than maxImportDepth, which is ${maxImportDepth}`;
      return this.reporter.error(file, "too-deep", message, { at });
    }
    const imported = this.open(name);
    if (!imported) {
      const hint = () => this.importHint(name, file);
      return this.reporter.error(file, "import-not-found", `cannot find "${name}"`, { at, hint });
    }
    if (!inChain.has(imported)) return imported;
    const hint = () => [...chain.slice(chain.indexOf(imported)), imported].map((link) => link.name).join(" -> ");
    return this.reporter.error(file, "import-cycle", `"${name}" imports itself`, { at, hint });
  }

  private importHint(name: string, importer: FileDescriptor): string | undefined {
    const beside = importer.name.replace(/[^/]*$/, "") + cleanPath(name);
    const meant = [cleanPath(name), beside].find((other) => other !== name && this.options.tree.open(other));
    if (meant) return `imports start at an include path and use forward slashes: write "${meant}"`;
    return isImportName(name) ? this.tried(name) : 'an import is a relative path without ".", ".." or backslashes';
  }

  private tried(name: string): string | undefined {
    const paths = this.options.tree.candidates(name);
    if (this.options.compiled.size > 0) paths.unshift("the descriptor sets");
    return paths.length > 0 ? `tried ${paths.join(", ")}` : undefined;
  }
}

function newFile(name: string): FileDescriptor {
  const file = new FileDescriptor();
  file.name = name;
  return (file.file = file);
}

/** Mistakes after which the parser has skipped a statement. */
const LOSSY = /^(?:unexpected-|unterminated-|invalid-number|too-deep)/;

function parseInto(file: FileDescriptor, source: string, reporter: Reporter): void {
  const { file: node, problems } = parseStrict(source);
  file.node = node;
  for (const { code, message, start, end } of problems) {
    reporter.report("error", file, code, message, { at: { start, end } });
    file.incomplete ||= LOSSY.test(code);
  }
  lowerFile(file, node, reporter);
}
