import type { AnyMessage } from "./schema.js";

type Entry<Key, Value> = [key: Key, value: Value];

/** A map field. Its order is that of the keys as strings, so 10 comes before 2. */
export class FieldMap<Key = unknown, Value = unknown> {
  private readonly byKey = new Map<string, Entry<Key, Value>>();

  /** `pairs` is the map's part of its message's array, and `valueClass` is given if the values are messages. */
  constructor(
    private readonly pairs: Entry<Key, unknown>[] = [],
    private readonly valueClass?: (new (array?: unknown[]) => AnyMessage) | null,
  ) {
    for (const [key, value] of pairs) this.set(key, (valueClass ? new valueClass(value as unknown[]) : value) as Value);
  }

  get(key: Key): Value | undefined {
    return this.byKey.get(String(key))?.[1];
  }

  set(key: Key, value: Value): this {
    if (this.valueClass) requireMessage(value);
    this.byKey.set(String(key), [key, value]);
    return this;
  }

  has(key: Key): boolean {
    return this.byKey.has(String(key));
  }

  /** Says whether the key was there. */
  del(key: Key): boolean {
    return this.byKey.delete(String(key));
  }

  clear(): void {
    this.byKey.clear();
  }

  getLength(): number {
    return this.byKey.size;
  }

  forEach(visit: (value: Value, key: Key, map: this) => void, thisArg?: unknown): void {
    for (const [key, value] of this.sorted()) visit.call(thisArg, value, key, this);
  }

  keys(): IterableIterator<Key> {
    return this.sorted()
      .map(([key]) => key)
      .values();
  }

  values(): IterableIterator<Value> {
    return this.sorted()
      .map(([, value]) => value)
      .values();
  }

  entries(): IterableIterator<Entry<Key, Value>> {
    return this.sorted().values();
  }

  /** The entries, with each message as its array. */
  getEntryList(): Entry<Key, Value>[] {
    return [...this.toArray()];
  }

  toArray(): Entry<Key, Value>[] {
    return this.$sync((message) => message.toArray()) as Entry<Key, Value>[];
  }

  /** The entries, with each message passed through `convert`, which is its own `toObject` by default. */
  toObject<Converted = Value>(
    includeInstance?: boolean,
    convert?: (includeInstance: boolean | undefined, value: Value) => Converted,
  ): Entry<Key, Converted>[] {
    const ownObject = (value: Value) =>
      (value as { toObject(includeInstance?: boolean): unknown }).toObject(includeInstance);
    return this.sorted().map(([key, value]) => {
      const converted = !this.valueClass ? value : convert ? convert(includeInstance, value) : ownObject(value);
      return [key, converted as Converted];
    });
  }

  /** @internal Brings the message's array up to date. */
  $sync(arrayOf: (message: AnyMessage) => unknown[]): unknown[] {
    this.pairs.length = 0;
    for (const [key, value] of this.sorted())
      this.pairs.push([key, this.valueClass ? arrayOf(value as AnyMessage) : value]);
    return this.pairs;
  }

  private sorted(): Entry<Key, Value>[] {
    return [...this.byKey.keys()].sort().map((key) => [...(this.byKey.get(key) as Entry<Key, Value>)]);
  }
}

/** The class is not checked, because programs rely on passing one with the same fields. */
export function requireMessage(value: unknown): AnyMessage {
  if (typeof (value as AnyMessage | undefined)?.toArray === "function") return value as AnyMessage;
  throw new TypeError("expected a message, made with `new`: a plain object cannot stand in for one");
}
