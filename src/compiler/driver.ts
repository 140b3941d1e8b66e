import { type FileDescriptor, type MessageDescriptor, Package } from "../descriptor/model.js";
import { readDescriptorSet } from "../descriptor/read.js";
import { declareFile } from "./declare.js";
import { CompileError, type Diagnostic } from "./diagnostics.js";
import { readFromDisk, resolveOnDisk } from "./disk.js";
import { linkFile } from "./link.js";
import { type Limits, Loader } from "./load.js";
import { interpretOptions } from "./options.js";
import { Reporter } from "./reporter.js";
import { Resolver } from "./resolver.js";
import { sourceInfoOf } from "./source-info.js";
import { type ReadFile, SourceTree } from "./source-tree.js";

/** Where schemas come from. */
export interface SourceOptions extends Partial<Limits> {
  /**
   * The folders that files and imports are looked for in, in order; `google/protobuf/*` is built in, after them. By
   * default, the working folder, and then the folder of each file that lies outside it.
   */
  includePaths?: readonly string[];
  /** Reads files instead of the disk. It is given an include path joined to an import name. */
  readFile?: ReadFile;
  /** Encoded `FileDescriptorSet`s. Their files can be asked for and imported, and come before the include paths. */
  descriptorSets?: readonly Uint8Array[];
  /** Called for each warning of a schema that has no errors. */
  onWarning?: (warning: Diagnostic) => void;
}

export interface DriverOptions extends SourceOptions {
  /** As `descriptorSets`, already read. They are linked in place, so they serve only one compilation. */
  descriptors?: readonly FileDescriptor[];
}

export interface Compilation {
  /** Imports first. */
  files: FileDescriptor[];
  /** In the order in which they were asked for. */
  requested: FileDescriptor[];
  reporter: Reporter;
}

const DEFAULT_LIMITS: Limits = { maxFileBytes: 32 * 2 ** 20, maxImportDepth: 1000 };

/** Runs every pass over `inputs` and their imports. With no inputs, it takes every file of the descriptor sets. */
export function analyze(inputs: string | readonly string[], options: DriverOptions): Compilation {
  const {
    readFile,
    maxFileBytes = DEFAULT_LIMITS.maxFileBytes,
    maxImportDepth = DEFAULT_LIMITS.maxImportDepth,
  } = options;
  const reporter = new Reporter();
  const tree = new SourceTree(options.includePaths, readFile ?? readFromDisk, readFile ? undefined : resolveOnDisk);
  const compiled = new Map<string, FileDescriptor>();
  for (const file of [options.descriptors ?? [], ...(options.descriptorSets ?? []).map(readDescriptorSet)].flat()) {
    if (!compiled.has(file.name)) compiled.set(file.name, file);
  }
  const loader = new Loader(tree, compiled, { maxFileBytes, maxImportDepth }, reporter);
  const names = typeof inputs === "string" ? [inputs] : inputs.length > 0 ? inputs : [...compiled.keys()];
  const requested = new Set(names.flatMap((name) => loader.request(name) ?? []));
  const root = new Package();
  for (const file of loader.files) {
    declareFile(file, root, reporter);
    const resolver = new Resolver(file, root, reporter);
    linkFile(resolver, reporter);
    interpretOptions(resolver, standardMessage, reporter);
  }
  return { files: loader.files, requested: [...requested], reporter };
}

/** As `analyze`, but errors throw and warnings go to `onWarning`. */
export function compileFiles(inputs: string | readonly string[], options: DriverOptions): Compilation {
  const compilation = analyze(inputs, options);
  const { hasErrors, diagnostics } = compilation.reporter;
  if (hasErrors) throw new CompileError(diagnostics);
  for (const warning of diagnostics) options.onWarning?.(warning);
  return compilation;
}

export function addSourceInfo(files: FileDescriptor[]): void {
  for (const file of files) if (file.node) file.sourceCodeInfo = sourceInfoOf(file, file.node);
}

let standardFile: FileDescriptor | undefined;

function standardMessage(name: string): MessageDescriptor {
  standardFile ??= analyze("google/protobuf/descriptor.proto", { readFile: () => undefined }).files[0];
  return standardFile.scope.members.get(name) as MessageDescriptor;
}
