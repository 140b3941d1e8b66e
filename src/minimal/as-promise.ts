// biome-ignore-all lint/suspicious/noExplicitAny: protobuf.js's signatures

export type asPromiseCallback = (error: Error | null, ...params: any[]) => void;

/** Calls `fn` on `ctx` with `params` and a Node-style callback, and promises the callback's first result. */
export function asPromise(fn: (...params: any[]) => unknown, ctx: any, ...params: any[]): Promise<any> {
  return new Promise((resolve, reject) => {
    fn.call(ctx || null, ...params, (error: unknown, result: unknown) => (error ? reject(error) : resolve(result)));
  });
}
