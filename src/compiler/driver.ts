import { type FileDescriptor, type MessageDescriptor, Package } from "../descriptor/model.js";
import { readDescriptorSet } from "../descriptor/read.js";
import { checkFile } from "./checks/index.js";
import { declareFile } from "./declare.js";
import { CompileError, type Diagnostic } from "./diagnostics.js";
import { readFromDisk, resolveOnDisk } from "./disk.js";
import { linkFile } from "./link.js";
import { Loader } from "./load.js";
import { interpretOptions } from "./options.js";
import { Reporter } from "./reporter.js";
import { Resolver } from "./resolver.js";
import { type ReadFile, SourceTree } from "./source-tree.js";

/** Where schemas come from. */
export interface SourceOptions {
  /**
   * The folders that files and imports are looked for in, in order; `google/protobuf/*` is built in, after them. By
   * default, the working folder, and then the folder of each file that lies outside it.
   */
  includePaths?: readonly string[];
  /** Reads files instead of the disk. It is given an include path joined to an import name. */
  readFile?: ReadFile;
  /** Encoded `FileDescriptorSet`s. Their files can be asked for and imported; as in protoc, `includePaths` come first. */
  descriptorSets?: readonly Uint8Array[];
  /** How long a chain of imports may be. The default is 1,000. */
  maxImportDepth?: number;
  /** Called for each warning of a schema that has no errors. */
  onWarning?: (warning: Diagnostic) => void;
}

export interface DriverOptions extends SourceOptions {
  /** As `descriptorSets`, already read. They are linked in place, so they serve only one compilation. */
  descriptors?: readonly FileDescriptor[];
  /** Told of each path before it is tried. */
  onRead?: (path: string) => void;
}

export interface Compilation {
  /** Imports first. */
  files: FileDescriptor[];
  /** In the order in which they were asked for. */
  requested: FileDescriptor[];
  reporter: Reporter;
}

/** Runs every pass over `inputs` and their imports. With no inputs, it takes every file of the descriptor sets. */
export function analyze(inputs: string | readonly string[], options: DriverOptions): Compilation {
  const { includePaths, readFile, maxImportDepth = 1000 } = options;
  const reporter = new Reporter();
  const read: ReadFile = (path) => {
    options.onRead?.(path);
    return (readFile ?? readFromDisk)(path);
  };
  const tree = new SourceTree(includePaths, read, readFile ? undefined : resolveOnDisk);
  const compiled = new Map<string, FileDescriptor>();
  for (const file of [options.descriptors ?? [], ...(options.descriptorSets ?? []).map(readDescriptorSet)].flat()) {
    if (!compiled.has(file.name)) compiled.set(file.name, file);
  }
  const compiledFirst = !includePaths || inputs.length === 0;
  const loader = new Loader({ tree, compiled, compiledFirst, maxImportDepth }, reporter);
  const names = typeof inputs === "string" ? [inputs] : inputs.length > 0 ? inputs : [...compiled.keys()];
  const requested = new Set(names.flatMap((name) => loader.request(name) ?? []));
  const root = new Package();
  for (const file of loader.files) {
    declareFile(file, root, reporter);
    const resolver = new Resolver(file, root, reporter);
    linkFile(resolver, reporter);
    interpretOptions(resolver, standardMessage, reporter);
    checkFile(resolver, reporter);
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

let standardFile: FileDescriptor | undefined;

function standardMessage(name: string): MessageDescriptor {
  standardFile ??= analyze("google/protobuf/descriptor.proto", { readFile: () => undefined }).files[0];
  return standardFile.scope.members.get(name) as MessageDescriptor;
}
