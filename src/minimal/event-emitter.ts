import { callable } from "./callable.js";

// biome-ignore lint/suspicious/noExplicitAny: protobuf.js's signature
export type EventEmitterListener = (...args: any[]) => void;

export class Emitter {
  private _listeners: Record<string, { fn: EventEmitterListener; ctx: unknown }[]> = Object.create(null);

  /** Adds a listener, to be called on `ctx` or else on this emitter. */
  on(evt: string, fn: EventEmitterListener, ctx?: unknown): this {
    (this._listeners[evt] ??= []).push({ fn, ctx: ctx || this });
    return this;
  }

  /** Removes one listener, or all of an event's, or all. */
  off(evt?: string, fn?: EventEmitterListener): this {
    if (evt === undefined) this._listeners = Object.create(null);
    else if (fn === undefined) this._listeners[evt] = [];
    else if (this._listeners[evt]) this._listeners[evt] = this._listeners[evt].filter((entry) => entry.fn !== fn);
    return this;
  }

  emit(evt: string, ...args: unknown[]): this {
    for (const { fn, ctx } of this._listeners[evt] ?? []) fn.apply(ctx, args);
    return this;
  }
}

/** A minimal event emitter. */
export const EventEmitter = /* @__PURE__ */ callable("EventEmitter", Emitter);
export type EventEmitter = Emitter;
