import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import { TagwireError } from "../../errors.js";
import { mockService } from "../../mock/service.js";
import { Service } from "../../reflect/service.js";
import type { ServerInterceptor } from "../../rpc/dispatcher.js";
import type { Route } from "../../rpc/handlers.js";
import { httpHandler, nodeListener } from "../../rpc/http/index.js";
import { isOrigin } from "../../rpc/origin.js";
import { pathOf } from "../../rpc/service.js";
import { describeSystemError, isSystemError, usageError } from "../errors.js";
import { addMockFlags, type MockFlags } from "../mock-flags.js";
import { wholeNumber } from "../payload/flags.js";
import { loadSchema, namespacesIn } from "../schema.js";
import { addSchemaFlags, append, type SchemaFlags } from "../schema-flags.js";
import { colorsFor } from "../terminal.js";

interface Flags extends SchemaFlags, MockFlags {
  port: number;
  allowOrigin?: string[];
}

const HOST = "127.0.0.1";
const MAX_PORT = 65_535;
const LOCAL_ORIGIN = /^https?:\/\/(([\w-]+\.)*localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

export function define(command: Command): void {
  addMockFlags(addSchemaFlags(command).requiredOption("--mock", "answer every method with sample messages"))
    .option("--port <port>", "0 for any free one", wholeNumber, 8080)
    .option("--allow-origin <origin>", "let pages from here call, besides those on localhost; repeatable", append)
    .action(serve);
}

async function serve(flags: Flags): Promise<void> {
  if (flags.port > MAX_PORT) throw usageError(`--port must be at most ${MAX_PORT}`);
  const { allowOrigin = [] } = flags;
  if (!allowOrigin.every(isOrigin)) {
    throw usageError("--allow-origin takes an origin such as https://app.example.com, with no path or wildcard");
  }
  const services = namespacesIn(loadSchema(flags))
    .filter((namespace) => namespace instanceof Service)
    .map((service) => mockService(service, flags));
  const routes = services.flatMap((service) => service.$routes);
  if (routes.length === 0) throw usageError("the schema has no service with a method to serve");
  const handler = httpHandler(services, {
    allowedOrigins: (origin) => LOCAL_ORIGIN.test(origin) || allowOrigin.includes(origin),
    interceptors: [logCall],
  });
  const server = createServer(nodeListener(handler));
  try {
    await once(server.listen(flags.port, HOST), "listening");
  } catch (cause) {
    if (!isSystemError(cause)) throw cause;
    const fault = `cannot listen on port ${flags.port}: ${describeSystemError(cause)}; choose another with --port`;
    throw new TagwireError("cannot-listen", fault, { cause });
  }
  process.stdout.write(greeting(`http://${HOST}:${(server.address() as AddressInfo).port}`, routes));
}

const logCall: ServerInterceptor = (call, next) => {
  process.stderr.write(`${new Date().toTimeString().slice(0, 8)} ${pathOf(call.service, call.method)}\n`);
  return next(call);
};

function greeting(url: string, routes: readonly Route[]): string {
  const { bold, dim } = colorsFor(process.stdout);
  const unary = routes.find(({ method }) => method.kind === "unary");
  return [
    `Serving samples over Connect and gRPC-Web at ${bold(url)}`,
    ...routes.map(({ path, method }) => `  ${path} ${dim(method.kind)}`),
    ...(unary ? [`Try: curl ${url}${unary.path} -H 'content-type: application/json' -d '{}'`] : []),
    "",
  ].join("\n");
}
