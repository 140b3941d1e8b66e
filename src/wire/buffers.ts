/** The native text methods of Node's `Buffer`. They skip the argument handling of `toString` and `write`. */
export interface NativeText {
  utf8Slice(start: number, end: number): string;
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  utf8Write(text: string, offset: number, length: number): number;
  latin1Write(text: string, offset: number, length: number): number;
}

/** Node's `Buffer`, where there is a native one. Read from `globalThis` so that bundlers add no polyfill. */
export const NodeBuffer: BufferConstructor | undefined = /* @__PURE__ */ (() =>
  globalThis.Buffer?.prototype.utf8Write ? globalThis.Buffer : undefined)();

/** Uninitialised bytes: a `Buffer` in Node. */
export function allocate(size: number): Uint8Array {
  return NodeBuffer ? NodeBuffer.allocUnsafe(size) : new Uint8Array(size);
}

export type ViewClass = new (buffer: ArrayBufferLike, offset: number, length: number) => Uint8Array;

/** Constructs what `allocate` returns, as a view. Calling it is about twice as fast as `subarray`. */
export const NativeView: ViewClass = /* @__PURE__ */ (() =>
  (NodeBuffer as { [Symbol.species]?: ViewClass } | undefined)?.[Symbol.species] ?? NodeBuffer ?? Uint8Array)();
