import { existsSync, type FSWatcher, watch } from "node:fs";
import { basename, dirname, resolve } from "node:path";

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MILLISECONDS = 50;

/** Notices a change to any file that it is told of, also to one that does not exist yet. */
export class FileWatcher {
  private readonly folders = new Map<string, { names: Set<string>; watcher: FSWatcher }>();
  private timer: NodeJS.Timeout | undefined;

  /** After a change, forgets all its files and calls `onChange`. */
  constructor(private readonly onChange: () => void) {}

  add(file: string): void {
    let path = resolve(file);
    while (!existsSync(dirname(path)) && dirname(path) !== path) path = dirname(path);
    // The folder is watched because saving often replaces the file.
    const folder = dirname(path);
    const names = this.folders.get(folder)?.names ?? new Set();
    names.add(basename(path));
    if (this.folders.has(folder)) return;
    const watcher = watch(folder, (_, name) => {
      if (name === null || names.has(name)) this.changed();
    });
    this.folders.set(folder, { names, watcher: watcher.on("error", () => this.changed()) });
  }

  private changed(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const { watcher } of this.folders.values()) watcher.close();
      this.folders.clear();
      this.onChange();
    }, SETTLE_MILLISECONDS);
  }
}
