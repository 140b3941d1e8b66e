import { TagwireError } from "../../errors.js";
import { asPromise } from "../../minimal/as-promise.js";
import { isString } from "../../plan/fields.js";
import { parseJsonFile } from "../../syntax/decode-source.js";
import { asNative } from "../../wire/native-errors.js";
import { settings } from "../../wire/settings.js";
import type { INamespace } from "../json.js";
import type { Root } from "../root.js";
import { readSourceSync, toText } from "./files.js";
import type { IParseOptions, ParsedFile } from "./parse.js";

export type LoadCallback = (error: Error | null, root?: Root) => void;

/** What the full build adds to loading. The light build reads only JSON descriptors. */
export const loadSupport: {
  parse?(source: string, root: Root, options?: IParseOptions, file?: string): ParsedFile;
  /** The descriptor that is used instead of a file. */
  common?(file: string): INamespace | null;
  /** The text that is used when a file cannot be read. */
  builtin?(file: string): string | undefined;
} = {};

interface Import {
  /** The importing file; empty for one that the caller named. */
  origin: string;
  target: string;
  weak: boolean;
  depth: number;
}

type Read = (file: string, callback: (error: unknown, contents?: string | Uint8Array | INamespace) => void) => void;

/** `google/protobuf/any.proto` is one file, wherever it is imported from. Empty for a file outside that folder. */
function wellKnownName(file: string): string {
  const slashed = file.replace(/\\/g, "/");
  const start = slashed.lastIndexOf("google/protobuf/");
  return start < 0 ? "" : slashed.slice(start);
}

const commonFile = (file: string) => loadSupport.common?.(file);

/** One call of `load` or `loadSync`. It keeps its own stack, so a chain of imports takes none of the engine's. */
class Loading {
  private readonly stack: Import[] = [];
  private readonly seen: Set<string>;
  private readonly parsed: ParsedFile[] = [];
  /** Built-in files that were not found. They go last, since another import may yet find the user's own copy. */
  private readonly builtins: string[] = [];
  private unanswered = 0;
  private running = false;
  private failure: unknown = null;

  constructor(
    private readonly root: Root,
    private readonly options: IParseOptions | undefined,
    private readonly read: Read,
    private readonly done: (error: Error | null) => void,
  ) {
    this.seen = new Set(root.files);
  }

  start(files: string | string[]): void {
    this.run(() => this.push("", isString(files) ? [files] : files, false, 0));
  }

  /** Does `step`, then all that can be done without waiting. `read` may call back at once, and so into this. */
  private run(step: () => void): void {
    if (this.failure) return;
    const nested = this.running;
    let complete = false;
    this.running = true;
    try {
      step();
      complete = !nested && this.advance();
    } catch (error) {
      this.failure ??= error;
    }
    this.running = nested;
    if (!nested && (complete || this.failure)) this.done(this.failure as Error | null);
  }

  /** Returns whether everything is loaded. */
  private advance(): boolean {
    while (!this.failure) {
      const next = this.stack.pop();
      if (next) this.request(next);
      else if (this.unanswered) break;
      else if (this.builtins.length) this.addBuiltin(this.builtins.shift() as string);
      else return this.resolve();
    }
    return false;
  }

  private push(origin: string, targets: string[] = [], weak: boolean, depth: number): void {
    for (const target of [...targets].reverse()) this.stack.push({ origin, target, weak, depth });
  }

  /** Returns whether `file` is new. */
  private claim(file: string): boolean {
    if (this.seen.has(file)) return false;
    this.seen.add(file);
    this.root.files.push(file);
    return true;
  }

  private request(wanted: Import): void {
    const { origin, target, depth } = wanted;
    const resolved = origin && commonFile(wellKnownName(target)) ? target : this.root.resolvePath(origin, target);
    if (!resolved) return;
    const name = wellKnownName(resolved);
    const file = commonFile(name) ? name : resolved;
    const common = commonFile(file);
    if (depth > settings.recursionLimit && !this.seen.has(file)) {
      throw new TagwireError("too-deep", `max depth exceeded: ${origin} is imported through too many files`);
    }
    if (!this.claim(file)) return;
    if (common) this.addDescriptor(common);
    else this.fetch(file, wanted);
  }

  private fetch(file: string, wanted: Import): void {
    this.unanswered++;
    this.read(file, (error, contents = "") =>
      this.run(() => {
        this.unanswered--;
        if (error) this.unreadable(file, error, wanted);
        else this.add(file, contents, wanted.depth);
      }),
    );
  }

  private unreadable(file: string, error: unknown, { origin, weak }: Import): void {
    const name = wellKnownName(file);
    if (!loadSupport.builtin?.(name)) {
      if (weak) return;
      // Node's own error is kept, since programs match on its code.
      const missing = error as TagwireError;
      if (origin && /^(?:ENOENT|file-not-found)$/.test(missing.code)) missing.message += ` (imported by ${origin})`;
      throw error;
    }
    const { files } = this.root;
    files.splice(files.lastIndexOf(file), 1);
    if (!this.builtins.includes(name)) this.builtins.push(name);
  }

  private addBuiltin(name: string): void {
    if (this.root.files.some((file) => wellKnownName(file) === name)) return;
    this.root.files.push(name);
    this.add(name, loadSupport.builtin?.(name) as string, 0);
  }

  private add(file: string, contents: string | Uint8Array | INamespace, depth: number): void {
    if (isString(contents) || ArrayBuffer.isView(contents)) {
      const source = toText(contents, file);
      if (/^\s*\{/.test(source)) this.addDescriptor(parseDescriptor(source, file));
      else this.addSchema(source, file, depth);
    } else this.addDescriptor(contents);
  }

  private addSchema(source: string, file: string, depth: number): void {
    if (!loadSupport.parse) throw new TagwireError("not-supported", `the light build cannot parse ${file}`);
    const parsed = loadSupport.parse(source, this.root, this.options, file);
    this.parsed.push(parsed);
    this.push(file, parsed.weakImports, true, depth + 1);
    this.push(file, parsed.imports, false, depth + 1);
  }

  private addDescriptor({ options, nested }: INamespace): void {
    if (options) this.root.setOptions(options);
    this.root.addJSON(nested);
  }

  private resolve(): true {
    try {
      this.root.resolveAll();
    } catch (error) {
      if (!this.root.deferred.length) for (const file of this.parsed) file.resolveReferences();
      throw error;
    }
    return true;
  }
}

function parseDescriptor(source: string, file: string): INamespace {
  try {
    return parseJsonFile(source, file) as INamespace;
  } catch (error) {
    throw error instanceof TagwireError && error.code === "invalid-json" ? asNative(error, SyntaxError) : error;
  }
}

/** Loads through `root.fetch`. As in protobuf.js, a `fetch` that answers at once has `callback` called at once. */
export function loadInto(
  root: Root,
  files: string | string[],
  options?: IParseOptions,
  callback?: LoadCallback,
): Promise<Root> | Root {
  if (!callback) return asPromise(loadInto, null, root, files, options);
  let fetched = false;
  const read: Read = (file, answer) => {
    fetched = true;
    root.fetch(file, answer);
  };
  new Loading(root, options, read, (error) => {
    const report = () => callback(error, error ? undefined : root);
    if (fetched) report();
    else Promise.resolve().then(report);
  }).start(files);
  return root;
}

export function loadIntoSync(root: Root, files: string | string[], options?: IParseOptions): Root {
  let failure: unknown;
  const read: Read = (file, answer) => {
    try {
      answer(null, readSourceSync(file));
    } catch (error) {
      answer(error);
    }
  };
  new Loading(root, options, read, (error) => (failure = error)).start(files);
  if (failure) throw failure;
  return root;
}
