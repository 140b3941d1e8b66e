import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileError } from "./errors.js";

export type Content = string | Uint8Array;

/** Whether a path stands for standard input or standard output. */
export const isStandardStream = (path: string | undefined): path is undefined | "-" =>
  path === undefined || path === "-";

let staged = 0;

/** A file that is written beside its destination and takes its place on `commit`. */
export class StagedFile {
  private descriptor: number | undefined;
  private temporary: string | undefined;
  private destination: string;

  constructor(private readonly path: string) {
    this.destination = path;
    this.attempt(() => {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      // A device or a pipe, such as /dev/stdout, cannot be replaced; a folder fails here, before anything has changed.
      if (existing && !existing.isFile()) {
        this.descriptor = fs.openSync(path, "w");
        return;
      }
      if (existing) this.destination = fs.realpathSync(path);
      const temporary = join(
        dirname(this.destination),
        `.${basename(path).slice(0, 64)}.${process.pid}-${staged++}.tmp`,
      );
      this.descriptor = fs.openSync(temporary, "wx", existing?.mode);
      this.temporary = temporary;
    });
  }

  write(content: Content): void {
    this.attempt(() => fs.writeFileSync(this.descriptor as number, content));
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) this.attempt(() => fs.closeSync(descriptor));
  }

  commit(): void {
    this.close();
    const { temporary } = this;
    if (temporary) this.attempt(() => fs.renameSync(temporary, this.destination));
    this.temporary = undefined;
  }

  /** Leaves the destination as it was. Does nothing after `commit`. */
  discard(): void {
    this.close();
    if (this.temporary) fs.rmSync(this.temporary, { force: true });
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw fileError("write", this.path, error);
    }
  }
}

/**
 * Writes files, making their folders, and returns how many changed. None is replaced until all are written, and one
 * that already has its content is not touched, so that file watchers stay quiet.
 */
export function writeFiles(files: Iterable<readonly [path: string, content: Content]>): number {
  const pending: StagedFile[] = [];
  try {
    for (const [path, content] of files) {
      if (holds(path, content)) continue;
      makeFolder(dirname(path));
      const file = new StagedFile(path);
      pending.push(file);
      file.write(content);
      file.close();
    }
    for (const file of pending) file.commit();
    return pending.length;
  } finally {
    for (const file of pending) file.discard();
  }
}

function holds(path: string, content: Content): boolean {
  try {
    const existing = fs.statSync(path);
    return (
      existing.isFile() &&
      existing.size === Buffer.byteLength(content) &&
      fs.readFileSync(path).equals(Buffer.from(content))
    );
  } catch {
    return false;
  }
}

function makeFolder(path: string): void {
  try {
    fs.mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError("write", path, error);
  }
}
