import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { generateInto, project, typeErrors } from "../generate/project.js";
import { echoPath } from "./support/echo.js";

const PROGRAM = `
import { mock, mockService } from "tagwire/mock";
import { createClient, type Handlers, implement, inProcessTransport, type ServerInterceptor } from "tagwire/rpc";
import { httpHandler, httpTransport } from "tagwire/rpc/http";
import { websocketTransport } from "tagwire/rpc/websocket";
import { decodeDelimited, encodeDelimited } from "tagwire/stream";
import { Ask, Echo, type Reply } from "./echo_pb.js";

type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
const is = <Expected>() => <Actual>(value: Actual, ..._proof: Same<Actual, Expected> extends true ? [] : [never]) => value;

const service = implement(Echo, {
  say: (ask, { metadata }) => ({ text: is<Ask>()(ask).text, data: is<Uint8Array | undefined>()(metadata.get("a-bin")) }),
  async *download({ count }) {
    yield { index: is<number>()(count) };
  },
  async upload(asks) {
    let index = 0;
    for await (const ask of asks) index += is<Ask>()(ask).count;
    return { index };
  },
  async *chat(asks) {
    for await (const { text } of asks) yield { text };
  },
});
const pass: ServerInterceptor = (call, next) => next(call);
const client = createClient(Echo, inProcessTransport(service, { interceptors: [pass] }));
const replies = [is<Reply>()(await client.say({ text: "a" })), is<Reply>()(await client.upload([{ count: 1 }, { count: 2 }]))];
for await (const reply of client.download({ count: 4 })) replies.push(is<Reply>()(reply));
for await (const reply of client.chat(decodeDelimited(Ask, encodeDelimited(Ask, [{ text: "b" }])))) replies.push(is<Reply>()(reply));
console.log(replies.map(({ text, index }) => text + index).join());

export function neverRun(): Handlers<typeof Echo>[] {
  is<Ask>()(mock(Ask));
  httpHandler([service, mockService(Echo)]);
  createClient(Echo, httpTransport("/api")).say();
  createClient(Echo, websocketTransport("/rpc")).say();
  // @ts-expect-error: no such method
  client.shout({});
  // @ts-expect-error: no such field
  client.say({ txet: "a" });
  // @ts-expect-error: a count is a number
  client.upload([{ count: "1" }]);
  // @ts-expect-error: it takes a stream
  client.upload({ count: 1 });
  return [
    // @ts-expect-error: no such method
    { shout: () => ({}) },
    // @ts-expect-error: an index is a number
    { say: () => ({ index: "1" }) },
    // @ts-expect-error: it must give a stream
    { download: () => ({ index: 1 }) },
    // @ts-expect-error: it must give one message
    { async *say() {} },
  ];
}
`;

const folder = project({ "echo.proto": readFileSync(echoPath), "main.ts": PROGRAM });
generateInto(folder, folder, ["echo.proto"]);

test("a generated service gives a fully typed client and handlers", () => {
  expect(typeErrors(folder)).toBe("");
});

test("that program runs", () => {
  const outfile = join(folder, "bundle.mjs");
  buildSync({ entryPoints: [join(folder, "main.ts")], bundle: true, format: "esm", outfile });
  expect(execFileSync(process.execPath, [outfile], { encoding: "utf8" })).toBe("a0,3,4,b0\n");
});

test("a page's client bundles without eval or WebAssembly", () => {
  const contents = `
    export { createClient } from "tagwire/rpc";
    export { httpTransport } from "tagwire/rpc/http";
    export { websocketTransport } from "tagwire/rpc/websocket";
    export { Echo } from "./echo_pb.js";`;
  const [{ text }] = buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    format: "esm",
    write: false,
  }).outputFiles;
  expect(text).toContain("application/connect+");
  expect(text.match(/new Function|WebAssembly/g)).toBeNull();
});
