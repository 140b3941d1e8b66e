import { EventEmitter, once } from "node:events";
import { RpcError, Status } from "tagwire/rpc";

/** The handlers of the Store service. They know nothing of the transport. */
export class MemoryStore {
  /** Oldest write first. */
  #entries = new Map();
  #revision = 0;
  #changes = new EventEmitter().setMaxListeners(0);

  set({ key, value }) {
    if (key === "") throw new RpcError(Status.INVALID_ARGUMENT, "the key is empty");
    const entry = { key, value, revision: ++this.#revision };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    this.#changes.emit("change");
    return entry;
  }

  get({ key }) {
    const entry = this.#entries.get(key);
    if (!entry) throw new RpcError(Status.NOT_FOUND, `there is no key "${key}"`);
    return entry;
  }

  // A slow watcher skips to each key's latest value, so nothing queues up for it.
  async *watch({ prefix }, { signal, sendHeaders }) {
    sendHeaders();
    for (let seen = 0; ; ) {
      if (seen === this.#revision) await once(this.#changes, "change", { signal });
      const fresh = [...this.#entries.values()].filter(
        ({ key, revision }) => revision > seen && key.startsWith(prefix),
      );
      seen = this.#revision;
      yield* fresh;
    }
  }
}
