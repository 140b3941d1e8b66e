import { TagwireError } from "../errors.js";
import { iterate, type Source } from "../stream/chunks.js";
import type { Lifetime } from "./lifetime.js";
import { RpcError, type Status } from "./status.js";

export type Awaitable<T> = T | PromiseLike<T>;

/**
 * Wraps a call, on the client or the server. `next` makes the call, and the result is its responses: one, or a stream.
 * To change the call, pass `next` a copy. To refuse it, throw.
 */
export type Interceptor<Call> = (
  call: Call,
  next: (call: Call) => AsyncIterable<object>,
) => Awaitable<AsyncIterable<object>>;

/** Runs `last` inside the interceptors, the first of them outermost. */
export function intercept<Call>(
  interceptors: readonly Interceptor<Call>[],
  last: (call: Call) => AsyncIterable<object>,
): (call: Call) => AsyncIterable<object> {
  return interceptors.reduceRight<typeof last>(
    (next, interceptor) => (call) => lazily(() => interceptor(call, next)),
    last,
  );
}

export const DONE = { done: true, value: undefined } as const;

type AnyIterator<T> = Iterator<T> | AsyncIterator<T>;

export function iteratorOf<T>(source: Source<T>): AnyIterator<T> {
  const iterable = typeof source === "object" && source !== null ? iterate(source) : {};
  if (Symbol.asyncIterator in iterable) return (iterable as AsyncIterable<T>)[Symbol.asyncIterator]();
  if (Symbol.iterator in iterable) return (iterable as Iterable<T>)[Symbol.iterator]();
  throw new TagwireError("invalid-stream", "a stream of messages must be an iterable, such as an array or a generator");
}

/** Never wait for this: a generator that is in the middle of an `await` closes only after it. */
export async function abandon(iterator: Awaitable<AnyIterator<unknown>> | undefined): Promise<void> {
  try {
    await (await iterator)?.return?.();
  } catch {
    // The call is over, and its outcome already decided.
  }
}

/** The messages that `open` gives on first use. Unlike a generator, it passes `return` on while `next` is pending. */
export function lazily<T>(open: () => Awaitable<Source<T>>): AsyncIterableIterator<T> {
  let iterator: Promise<AnyIterator<T>> | undefined;
  const start = async (): Promise<AnyIterator<T>> => iteratorOf(await open());
  return {
    next: async () => (await (iterator ??= start())).next(),
    async return() {
      void abandon(iterator);
      return DONE;
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** A source that can be read again, as an interceptor that retries will. */
export class Just<T> implements AsyncIterable<T> {
  constructor(private readonly message: T) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    yield this.message;
  }
}

/** The one message on a side of a call that does not stream. Throws `status` for any other number. */
export async function only<T>(messages: Iterable<T> | AsyncIterable<T>, status: Status): Promise<T> {
  let found: { message: T } | undefined;
  for await (const message of messages) {
    if (found) throw new RpcError(status, "expected one message, got more");
    found = { message };
  }
  if (!found) throw new RpcError(status, "expected one message, got none");
  return found.message;
}

const MESSAGES_BETWEEN_CLOCK_READS = 64;
const LONGEST_TURN_MS = 20;

/** Sends each message when the one before has been taken. Closes the source if the call ends first. */
export async function pump<T>(lifetime: Lifetime, source: Source<T>, send: (message: T) => unknown): Promise<void> {
  const iterator = iteratorOf(source);
  let turnStart = Date.now();
  try {
    for (let count = 1; !lifetime.ended; count++) {
      const next = await lifetime.guard(iterator.next());
      if (next.done) return;
      if (lifetime.ended) break;
      const sending = send(next.value);
      if (sending) await lifetime.guard(sending);
      // An endless source with a fast reader would otherwise starve timers, sockets and its own cancellation.
      if (count % MESSAGES_BETWEEN_CLOCK_READS === 0 && Date.now() - turnStart > LONGEST_TURN_MS) {
        await new Promise((resolve) => setTimeout(resolve));
        turnStart = Date.now();
      }
    }
    throw lifetime.reason();
  } catch (error) {
    void abandon(iterator);
    throw error;
  }
}
