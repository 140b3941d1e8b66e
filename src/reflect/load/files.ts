// Where schema files come from. Nothing here knows the reflection tree, and nothing imports a Node module.
import { TagwireError } from "../../errors.js";
import { asPromise } from "../../minimal/as-promise.js";
import { decodeSource } from "../../syntax/decode-source.js";
import { type FileContents, settings } from "../../wire/settings.js";

export type FetchCallback = (error: Error, contents?: string) => void;

export interface IFetchOptions {
  /** Gives bytes rather than text. */
  binary?: boolean;
  /** Uses HTTP even where there is a file system. */
  xhr?: boolean;
}

type FileSystem = typeof import("node:fs");
type Contents = string | Uint8Array;

/** Cocos Creator's native runtime. */
declare const jsb: { fileUtils?: { getStringFromFile(path: string): string; isFileExist?(path: string): boolean } };

/** Asks at run time, so that bundlers find no import of `fs`. `getBuiltinModule` came with Node 20.16. */
function findFileSystem(): FileSystem | null {
  if (!globalThis.process?.versions?.node) return null;
  const commonJs = typeof module === "object" ? module : undefined;
  return process.getBuiltinModule?.("fs") ?? commonJs?.require?.("fs") ?? null;
}

/** @internal `util.fs` reads and writes this. */
export const platform = { fs: /* @__PURE__ */ findFileSystem() };

function notFound(file: string, detail = ""): never {
  throw new TagwireError("file-not-found", `${detail || "no such file"}: ${file}`);
}

function unsupported(file: string): never {
  throw new TagwireError("not-supported", `not supported: cannot read ${file} this way; see configure({ readFile })`);
}

/** Refuses a file of `size` bytes or characters if that is past `util.schemaSizeLimit`. */
function checkSize(size: number, file = "the schema"): void {
  const limit = settings.schemaSizeLimit;
  if (size > limit) throw new TagwireError("too-large", `${file} is larger than util.schemaSizeLimit (${limit} bytes)`);
}

/** @internal Refuses a huge or endless file before it is read. */
export function checkSizeOnDisk(fs: FileSystem, file: string): void {
  let size = 0;
  try {
    const stats = fs.statSync(file);
    size = stats.isCharacterDevice() ? Infinity : stats.size;
  } catch {
    // Reading it will say what is wrong.
  }
  checkSize(size, file);
}

function received(contents: FileContents | null | undefined, file: string): Contents {
  if (typeof contents === "string") return contents;
  if (!contents) notFound(file);
  return ArrayBuffer.isView(contents) ? contents : new Uint8Array(contents);
}

/** Contents as source text: see `decodeSource`. */
export function toText(contents: Contents, file?: string): string {
  checkSize(contents.length, file);
  return decodeSource(contents, file);
}

export function engineFiles() {
  return typeof jsb === "object" ? jsb?.fileUtils : undefined;
}

/** As `readSourceSync`, but bytes stay bytes. */
export function readNow(file: string): Contents {
  const { readFile } = settings;
  if (readFile) {
    const contents = readFile(file);
    if (!isPromise(contents)) return received(contents, file);
    // The caller gets the error below; the promise's own must not end the process.
    contents.then(undefined, () => {});
    throw new TagwireError("not-supported", `not supported: readFile gave a promise for ${file}; use load`);
  }
  const engine = engineFiles();
  // The engine gives an empty string for a file that is not there.
  if (engine) return engine.getStringFromFile(file) || (engine.isFileExist?.(file) ? "" : notFound(file));
  const fs = platform.fs ?? unsupported(file);
  checkSizeOnDisk(fs, file);
  return fs.readFileSync(file);
}

function isPromise(value: unknown): value is PromiseLike<FileContents | null | undefined> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

async function readLater(file: string, overHttp?: boolean): Promise<Contents> {
  const { readFile } = settings;
  if (readFile) return received(await readFile(file), file);
  if (engineFiles()) return readNow(file);
  const { fs } = platform;
  if (!fs || overHttp) return download(file);
  checkSizeOnDisk(fs, file);
  return asPromise(fs.readFile, fs, file).catch((error) => {
    // Electron has both a file system and a page's own URLs.
    if (typeof XMLHttpRequest === "undefined") throw error;
    return download(file);
  });
}

async function download(url: string): Promise<Contents> {
  if (typeof XMLHttpRequest === "undefined") {
    const response = await (globalThis.fetch ?? unsupported)(url);
    return response.ok ? readBody(response, url) : notFound(url, `status ${response.status}`);
  }
  const request = new XMLHttpRequest();
  let size = 0;
  await new Promise<void>((resolve) => {
    request.onprogress = ({ loaded, total }) => {
      size = Math.max(loaded, total);
      if (size > settings.schemaSizeLimit) resolve(request.abort());
    };
    request.onreadystatechange = () => request.readyState === 4 && resolve();
    request.open("GET", url);
    request.responseType = "arraybuffer";
    request.send();
  });
  checkSize(size, url);
  // A file: URL succeeds with status 0, and so does a failed connection, but without a response.
  const { status } = request;
  if (status !== 0 && status !== 200) notFound(url, `status ${status}`);
  return received("response" in request ? request.response : (request as XMLHttpRequest).responseText, url);
}

/** Stops the download once it passes the limit. A polyfill may have no stream to count. */
async function readBody(response: Response, url: string): Promise<Contents> {
  const reader = response.body?.getReader?.();
  if (!reader) return received(await response.arrayBuffer(), url);
  const chunks: BlobPart[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if ((size += next.value.length) > settings.schemaSizeLimit) await reader.cancel();
    checkSize(size, url);
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** A file's text: from the `readFile` hook if one is set, else from `jsb.fileUtils`, else from the disk. */
export function readSourceSync(file: string): string {
  return toText(readNow(file), file);
}

/** Reads a file as `readSourceSync` does or, where there is no disk, over HTTP. */
export function fetch(path: string, options: IFetchOptions, callback: FetchCallback): void;
export function fetch(path: string, callback: FetchCallback): void;
export function fetch(path: string, options?: IFetchOptions): Promise<string | Uint8Array>;
export function fetch(path: string, second?: IFetchOptions | FetchCallback, third?: FetchCallback) {
  const [options, callback] = typeof second === "function" ? [undefined, second] : [second, third];
  const contents = readLater(path, options?.xhr).then((read) => (options?.binary ? read : toText(read, path)));
  if (!callback) return contents;
  contents.then((text) => callback(null as never, text as string), callback);
  return undefined;
}
