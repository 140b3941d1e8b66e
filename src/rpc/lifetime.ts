import { RpcError, Status } from "./status.js";

/** `setTimeout` fires at once when given more. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * The time during which a call is open. Every wait goes through `guard`, so none outlasts the call. It stands in for an
 * `AbortController`, which costs several microseconds in Node and is made only when someone asks for the signal.
 */
export class Lifetime {
  ended = false;
  /** Why the call was cut short, if it was. */
  failure: { readonly error: unknown } | undefined;
  private readonly listeners = new Set<() => void>();
  private controller: AbortController | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `deadline` is in milliseconds since the epoch. */
  constructor(
    readonly deadline?: number,
    signal?: AbortSignal,
  ) {
    if (signal) follow(signal, this);
    if (deadline !== undefined) this.watchDeadline(deadline);
  }

  /** Aborted when the call ends, for whatever reason. */
  get signal(): AbortSignal {
    if (this.controller === undefined) {
      const controller = (this.controller = new AbortController());
      this.onEnd(() => controller.abort(this.reason()));
    }
    return this.controller.signal;
  }

  /** Runs `listener` when the call ends, or now if it has. */
  onEnd(listener: () => void): void {
    if (this.ended) listener();
    else this.listeners.add(listener);
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    clearTimeout(this.timer);
    for (const listener of this.listeners) listener();
    this.listeners.clear();
  }

  fail(error: unknown): void {
    if (this.ended) return;
    this.failure = { error };
    this.end();
  }

  /** Ends the call because the other side no longer wants it. */
  cancel(): void {
    if (this.ended) return;
    // The client's timer and ours race at a deadline.
    this.fail(this.isOverdue() ? deadlineExceeded() : new RpcError(Status.CANCELLED, "the call was cancelled"));
  }

  /** What to throw at whoever still uses the call. */
  reason(): unknown {
    return this.failure ? this.failure.error : new RpcError(Status.CANCELLED, "the call has ended");
  }

  /** Settles as `pending` does, unless the call ends first. */
  guard<T>(pending: T | PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const interrupt = (): void => reject(this.reason());
      this.onEnd(interrupt);
      Promise.resolve(pending).then(
        (value) => {
          this.listeners.delete(interrupt);
          resolve(value);
        },
        (error) => {
          this.listeners.delete(interrupt);
          reject(error);
        },
      );
    });
  }

  private isOverdue(): boolean {
    return this.deadline !== undefined && Date.now() >= this.deadline;
  }

  private watchDeadline(deadline: number): void {
    if (this.ended) return;
    if (this.isOverdue()) this.fail(deadlineExceeded());
    else this.timer = setTimeout(() => this.watchDeadline(deadline), Math.min(deadline - Date.now(), LONGEST_TIMER));
  }
}

function deadlineExceeded(cause?: unknown): RpcError {
  return new RpcError(Status.DEADLINE_EXCEEDED, "the deadline passed", cause === undefined ? {} : { cause });
}

/** Whole milliseconds until `deadline`, for a header that must be positive. */
export const timeLeft = (deadline: number): number => Math.max(1, Math.ceil(deadline - Date.now()));

// One listener serves all the calls that share a signal, because Node warns of a leak past ten.
const followers = /* @__PURE__ */ new WeakMap<AbortSignal, Set<Lifetime>>();

function follow(signal: AbortSignal, lifetime: Lifetime): void {
  if (signal.aborted) {
    lifetime.fail(abortError(signal));
    return;
  }
  const lifetimes = followers.get(signal) ?? new Set();
  followers.set(signal, lifetimes.add(lifetime));
  signal.addEventListener("abort", failFollowers);
  lifetime.onEnd(() => {
    lifetimes.delete(lifetime);
    if (lifetimes.size === 0) signal.removeEventListener("abort", failFollowers);
  });
}

function failFollowers(this: AbortSignal): void {
  for (const lifetime of followers.get(this) ?? []) lifetime.fail(abortError(this));
}

function abortError({ reason }: AbortSignal): RpcError {
  const timedOut =
    reason instanceof RpcError ? reason.status === Status.DEADLINE_EXCEEDED : reason?.name === "TimeoutError";
  return timedOut
    ? deadlineExceeded(reason)
    : new RpcError(Status.CANCELLED, "the call was cancelled", { cause: reason });
}
