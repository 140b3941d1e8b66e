import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { loadSync } from "tagwire";
import { implement, RpcError } from "tagwire/rpc";
import { vi } from "vitest";

export const echoPath = fileURLToPath(new URL("echo.proto", import.meta.url));
export const Echo = loadSync(echoPath).lookupService("demo.v1.Echo");

/** What the handlers have seen. */
export const activity = { running: 0, produced: 0, context: undefined as any };

/** The service's behaviour, for our servers and the peers' alike. `failure` makes the library's own error. */
export function echoHandlers(failure: (status: number, message: string) => Error) {
  function enter(context) {
    activity.running++;
    activity.context = context;
    for (const key of ["x-text", "x-data-bin"]) {
      const value = context.metadata.get(key);
      if (value === undefined) continue;
      context.headers.set(key, value);
      context.trailers.set(key.replace("x-", "x-last-"), value);
    }
  }
  async function obey({ fail, hang, crash, text }, { signal }) {
    if (crash) throw new Error("the password is hunter2");
    if (fail) throw failure(fail, text);
    if (hang && !signal.aborted) await once(signal, "abort");
  }
  async function upload(asks, context) {
    enter(context);
    try {
      const reply = { text: "", index: 0, data: new Uint8Array() };
      for await (const ask of asks) {
        await obey(ask, context);
        Object.assign(reply, { text: reply.text + ask.text, index: reply.index + 1, data: ask.data });
      }
      return reply;
    } finally {
      activity.running--;
    }
  }
  return {
    say: (ask, context) => upload([ask], context),
    upload,
    async *download(ask, context) {
      enter(context);
      try {
        for (let index = 0; index < ask.count; index++) {
          activity.produced++;
          yield { text: ask.text, index, data: ask.data };
        }
        await obey(ask, context);
      } finally {
        activity.running--;
      }
    },
    async *chat(asks, context) {
      enter(context);
      try {
        for await (const ask of asks) {
          await obey(ask, context);
          yield { text: ask.text.toUpperCase() };
        }
      } finally {
        activity.running--;
      }
    },
  };
}

export const echo = implement(
  Echo,
  echoHandlers((status: any, message) => new RpcError(status, message)),
);

export const until = (check: () => unknown) => vi.waitUntil(check, { timeout: 60_000, interval: 2 });

/** Waits for every handler to finish. One that never does fails this test, and not those after it. */
export const idle = () => until(() => activity.running === 0).finally(() => (activity.running = 0));

/** Waits until `count` has started to grow and then stopped, and returns it. */
export async function plateau(count: () => number): Promise<number> {
  await until(count);
  for (let last = -1; last !== count(); await new Promise((resolve) => setTimeout(resolve, 60))) last = count();
  return count();
}
