/** How many bytes may wait unread in each direction of a call. */
export const WINDOW = 256 * 1024;

/** What a chunk counts against the window. The surcharge bounds the number of empty ones. */
export const costOf = (chunk: Uint8Array): number => chunk.length + 64;

/** Carries chunks from a writer to a reader, and holds the writer back while a window of them is unread. */
export class Pipe implements AsyncIterableIterator<Uint8Array> {
  private readonly chunks: Uint8Array[] = [];
  private unread = 0;
  private ending: { error?: unknown } | undefined;
  private readonly changed = new Latch();

  /** Returns a promise if the writer must wait. After `close`, chunks are dropped. */
  write(chunk: Uint8Array): Promise<void> | undefined {
    if (this.ending) return undefined;
    this.chunks.push(chunk);
    this.unread += costOf(chunk);
    this.changed.release();
    return this.unread > WINDOW ? this.drained() : undefined;
  }

  /** The reader gets what was written, and then the end, or `error`. */
  close(error?: unknown): void {
    this.ending ??= { error };
    this.changed.release();
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    while (this.chunks.length === 0 && !this.ending) await this.changed.wait();
    const value = this.chunks.shift();
    if (value) {
      this.unread -= costOf(value);
      if (this.unread <= WINDOW) this.changed.release();
      return { done: false, value };
    }
    if (this.ending?.error) throw this.ending.error;
    return { done: true, value };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private async drained(): Promise<void> {
    while (this.unread > WINDOW && !this.ending) await this.changed.wait();
  }
}

/** Lets any number of waiters sleep until the next `release`. */
export class Latch {
  private promise: Promise<void> | undefined;
  private resolve: (() => void) | undefined;

  wait(): Promise<void> {
    return (this.promise ??= new Promise((resolve) => (this.resolve = resolve)));
  }

  release(): void {
    this.resolve?.();
    this.promise = this.resolve = undefined;
  }
}
