import { parse } from "tagwire";
import { createClient, implement, inProcessTransport, Metadata, RpcError, Status } from "tagwire/rpc";
import { describe, expect, test, vi } from "vitest";
import { all } from "../support/iterables.js";
import { activity, Echo, echo, until } from "./support/echo.js";

const clientFor = (handlers, serverOptions?, clientOptions?) =>
  createClient(Echo, inProcessTransport(handlers ? implement(Echo, handlers) : echo, serverOptions), clientOptions);

describe("interceptors", () => {
  test("run outermost first on each side, and see every response", async () => {
    const log: string[] = [];
    const tracer = (name) =>
      async function* (call, next) {
        log.push(`${name} calls ${call.method.name}`);
        for await (const response of next(call)) {
          log.push(`${name} hears`);
          yield { text: `${response.text} ${name}` };
        }
      };
    const client = clientFor(
      undefined,
      { interceptors: ["s1", "s2"].map(tracer) },
      { interceptors: ["c1", "c2"].map(tracer) },
    );
    expect((await client.say({ text: "hi" })).text).toBe("hi s2 s1 c2 c1");
    expect(log.join()).toBe("c1 calls Say,c2 calls Say,s1 calls Say,s2 calls Say,s2 hears,s1 hears,c2 hears,c1 hears");
  });

  test("add metadata, refuse a call, and extend a handler's context", async () => {
    const authenticate = (call, next) => {
      const user = call.metadata.get("authorization");
      if (!user) throw new RpcError(Status.UNAUTHENTICATED);
      return next({ ...call, user });
    };
    const sign = (call, next) => next({ ...call, metadata: new Metadata(call.metadata).set("authorization", "ada") });
    const handlers = { say: (_, { user }) => ({ text: user }) };
    const guarded = { interceptors: [authenticate] };
    await expect(clientFor(handlers, guarded).say()).rejects.toMatchObject({ code: "unauthenticated" });
    expect((await clientFor(handlers, guarded, { interceptors: [sign] }).say()).text).toBe("ada");
  });

  test("retry a unary call, within one deadline", async () => {
    let attempts = 0;
    const say = ({ text, count }) => (++attempts < count ? Promise.reject(new RpcError(Status.UNAVAILABLE)) : { text });
    async function* retry(call, next) {
      for (;;) {
        try {
          return yield* next(call);
        } catch (error: any) {
          if (error.status !== Status.UNAVAILABLE) throw error;
          await new Promise((resolve) => setTimeout(resolve, 1));
        }
      }
    }
    const client = clientFor({ say }, {}, { interceptors: [retry] });
    expect((await client.say({ text: "third time", count: 3 })).text).toBe("third time");
    await expect(client.say({ count: 1e9 }, { timeout: 30 })).rejects.toMatchObject({ code: "deadline-exceeded" });
  });
});

describe("a client", () => {
  test("never starts a call that is already aborted or overdue, or cannot be encoded", async () => {
    const say = vi.fn();
    const client = clientFor({ say });
    await expect(client.say({}, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "cancelled" });
    await expect(client.say({}, { deadline: new Date(0) })).rejects.toMatchObject({ code: "deadline-exceeded" });
    await expect(client.say({ count: Symbol() })).rejects.toMatchObject({
      name: "EncodeError",
      path: "demo.v1.Ask.count",
    });
    await expect(client.say({}, { timeout: Number.NaN })).rejects.toMatchObject({ code: "invalid-option" });
    expect(say).not.toHaveBeenCalled();
  });

  test("applies its default timeout, and takes AbortSignal.timeout for a deadline", async () => {
    const exceeded = { code: "deadline-exceeded" };
    await expect(clientFor(undefined, {}, { timeout: 5 }).say({ hang: true })).rejects.toMatchObject(exceeded);
    await expect(clientFor(undefined).say({ hang: true }, { signal: AbortSignal.timeout(5) })).rejects.toMatchObject(
      exceeded,
    );
    await until(() => activity.running === 0);
  });

  test("meets its deadline while an endless stream is read at full speed", async () => {
    const stream = clientFor(undefined).download({ count: 2 ** 31 - 1 }, { timeout: 50 });
    await expect(all(stream)).rejects.toMatchObject({ code: "deadline-exceeded" });
  });

  test("names a request stream that is not iterable", async () => {
    await expect(clientFor(undefined).upload({ text: "a" })).rejects.toMatchObject({ code: "invalid-stream" });
  });
});

describe("handlers", () => {
  test("may be a class's methods, also with the names of Object's", async () => {
    const methods = ["ToString", "Constructor", "get_item", "Then", "ValueOf"].map(
      (name) => `rpc ${name}(M) returns (M);`,
    );
    const { root } = parse(`syntax = "proto3"; message M { string s = 1; } service S { ${methods.join(" ")} }`);
    class Handlers {
      word = "mine";
      toString() {
        return { s: this.word };
      }
      getItem() {
        return { s: "item" };
      }
    }
    const service = root.lookupService("S");
    const client: any = createClient(service, inProcessTransport(implement(service, new Handlers() as any)));
    expect([(await client.toString()).s, (await client.getItem()).s]).toEqual(["mine", "item"]);
    for (const name of ["constructor", "valueOf"])
      await expect(client[name]()).rejects.toMatchObject({ code: "unimplemented" });
  });

  test("are refused under the schema's spelling, or when served twice", () => {
    expect(() => implement(Echo, { Say: () => ({}) })).toThrow('name the handler of demo.v1.Echo.Say "say"');
    expect(() => inProcessTransport([echo, echo])).toThrow("/demo.v1.Echo/Say is served twice");
  });

  test("that return nothing fail as INTERNAL, and the server hears why", async () => {
    const onError = vi.fn();
    await expect(clientFor({ say() {} }, { onError }).say()).rejects.toMatchObject({ code: "internal" });
    expect(onError.mock.calls[0][0].message).toBe("the handler of /demo.v1.Echo/Say returned undefined, not a message");
  });

  test("are not reported for passing on the abort of their own signal", async () => {
    const onError = vi.fn();
    const say = (_, { signal }) =>
      new Promise((_, reject) => signal.addEventListener("abort", () => reject(new Error("aborted"))));
    await expect(clientFor({ say }, { onError }).say({}, { timeout: 5 })).rejects.toMatchObject({
      code: "deadline-exceeded",
    });
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(onError).not.toHaveBeenCalled();
  });
});

test.each([
  ["x-a", "line\r\nx-b: 1"],
  ["x-a", "é"],
  ["x a", "1"],
  ["x-a-bin", "text"],
  ["grpc-status", "0"],
  ["content-type", "text/html"],
])("metadata refuses %j: %j", (key, value) => {
  expect(() => new Metadata({ [key]: value })).toThrow(expect.objectContaining({ code: "invalid-metadata" }));
});

test("an address in place of a transport is refused at once", () => {
  expect(() => createClient(Echo, "127.0.0.1:8080" as never)).toThrow("expected a transport");
});
