import type { Loose } from "../../reflect/tables.js";

type Outcome<Value> =
  { state: "pending" } | { state: "fulfilled"; value: Value } | { state: "rejected"; reason: Loose };
type ErrorClass = abstract new (...args: never[]) => Error;
type Recover<Result> = (reason: Loose) => Result | PromiseLike<Result>;

/**
 * A promise with the everyday methods of bluebird 2, which protob's calls returned. As there, a rejection that nothing
 * handles is printed, and does not end the process.
 */
export class CallPromise<Value> extends Promise<Value> {
  #outcome: Outcome<Value> = { state: "pending" };
  #handled = false;

  constructor(executor: ConstructorParameters<typeof Promise<Value>>[0]) {
    let settle!: Parameters<typeof executor>;
    super((...functions) => {
      settle = functions;
    });
    new Promise<Value>(executor).then(
      (value) => {
        this.#outcome = { state: "fulfilled", value };
        settle[0](value);
      },
      (reason) => {
        this.#outcome = { state: "rejected", reason };
        if (!this.#handled) this.#reportUnlessHandled(reason);
        settle[1](reason);
      },
    );
  }

  #reportUnlessHandled(reason: unknown): void {
    super.then(undefined, () => {
      setTimeout(() => this.#handled || console.error("Possibly unhandled", reason), 0);
    });
  }

  // biome-ignore lint/suspicious/noThenProperty: this is a promise
  override then<Result = Value, Recovered = never>(
    onValue?: ((value: Value) => Result | PromiseLike<Result>) | null,
    onError?: Recover<Recovered> | null,
  ): CallPromise<Result | Recovered> {
    this.#handled = true;
    return super.then(onValue, onError) as CallPromise<Result | Recovered>;
  }

  /** Error classes before the handler limit what it catches. */
  override catch<Result = never>(recover?: Recover<Result> | null): CallPromise<Value | Result>;
  override catch<Result = never>(...args: [...ErrorClass[], Recover<Result>]): CallPromise<Value | Result>;
  override catch<Result>(...args: unknown[]): CallPromise<Value | Result> {
    const recover = args.pop() as Recover<Result> | undefined;
    return this.then(undefined, (reason) => {
      if (recover && (!args.length || args.some((type) => reason instanceof (type as ErrorClass))))
        return recover(reason);
      throw reason;
    });
  }

  declare caught: this["catch"];
  declare lastly: this["finally"];

  tap(visit: (value: Value) => unknown): CallPromise<Value> {
    return this.then((value) => Promise.resolve(visit(value)).then(() => value));
  }

  /** Ends a chain: a failure is thrown as an uncaught exception. */
  done(onValue?: (value: Value) => unknown, onError?: Recover<unknown>): void {
    this.then(onValue, onError).then(undefined, throwLater);
  }

  nodeify(callback?: (error: Loose, value?: Value) => void): this {
    if (callback) this.done((value) => callback(null, value), callback);
    return this;
  }

  inspect(): Outcome<Value> {
    return { ...this.#outcome };
  }

  isPending(): boolean {
    return this.#outcome.state === "pending";
  }

  isFulfilled(): boolean {
    return this.#outcome.state === "fulfilled";
  }

  isRejected(): boolean {
    return this.#outcome.state === "rejected";
  }

  value(): Value {
    if (this.#outcome.state === "fulfilled") return this.#outcome.value;
    throw new TypeError(`a ${this.#outcome.state} promise has no value`);
  }

  reason(): Loose {
    if (this.#outcome.state === "rejected") return this.#outcome.reason;
    throw new TypeError(`a ${this.#outcome.state} promise has no reason`);
  }
}

CallPromise.prototype.caught = CallPromise.prototype.catch;
CallPromise.prototype.lastly = CallPromise.prototype.finally;

function throwLater(reason: unknown): void {
  setTimeout(() => {
    throw reason;
  }, 0);
}
