import * as timers from "node:timers/promises";
import type {
  ServerOptions as GrpcJsServerOptions,
  Server,
  ServerCredentials,
  ServerDuplexStream,
  ServerUnaryCall,
  sendUnaryData,
  UntypedHandleCall,
} from "@grpc/grpc-js";
import { TagwireError } from "../../errors.js";
import { iterate } from "../../stream/chunks.js";
import { Dispatcher, type Implementations, type ServerOptions } from "../dispatcher.js";
import type { Route } from "../handlers.js";
import { Lifetime, LONGEST_TIMER } from "../lifetime.js";
import { Latch } from "../pipe.js";
import { streamsRequests, streamsResponses } from "../service.js";
import { messageOf, type Outcome } from "../status.js";
import { grpcTrailersOf } from "../status-trailers.js";
import { addressOf, binaryFormat, type IncomingCall, type Responder } from "../transport.js";
import { fromGrpcMetadata, grpc, toBuffer, toGrpcLimit, toGrpcMetadata } from "./library.js";

export interface GrpcServerOptions extends ServerOptions {
  /** `"127.0.0.1"` by default. */
  host?: string;
  /** A free one by default. */
  port?: number;
  /** Without them there is no TLS. */
  credentials?: ServerCredentials;
  /** Passed to grpc-js's `Server`. */
  serverOptions?: GrpcJsServerOptions;
}

export interface GrpcServer {
  readonly port: number;
  /** For `grpcTransport`. */
  readonly address: string;
  /** Stops listening, gives open calls `grace` milliseconds (none by default), and then cuts them off. */
  close(grace?: number): Promise<void>;
}

const KEEPALIVE_MS = 60_000;

/** Starts a gRPC server. */
export async function serveGrpc(services: Implementations, options: GrpcServerOptions = {}): Promise<GrpcServer> {
  const { host = "127.0.0.1", credentials = grpc().ServerCredentials.createInsecure() } = options;
  const dispatcher = new Dispatcher(services, options);
  const server = new (grpc().Server)({
    "grpc.max_receive_message_length": toGrpcLimit(dispatcher.maxMessageSize),
    // The dispatcher refuses calls past the limit. This also bounds those whose request has yet to arrive.
    "grpc.max_concurrent_streams": Math.min(2 * dispatcher.maxCallsPerConnection + 1, 2 ** 31 - 1),
    "grpc.keepalive_time_ms": KEEPALIVE_MS,
    ...options.serverOptions,
  });
  addRoutes(server, dispatcher);
  const wanted = addressOf(host, options.port ?? 0);
  const port = await new Promise<number>((resolve, reject) => {
    server.bindAsync(wanted, credentials, (cause, bound) => {
      if (!cause) return resolve(bound);
      server.forceShutdown();
      reject(new TagwireError("cannot-listen", `cannot listen on ${wanted}: ${messageOf(cause)}`, { cause }));
    });
  });
  return { port, address: addressOf(host, port), close: (grace = 0) => shutDown(server, grace) };
}

async function shutDown(server: Server, grace: number): Promise<void> {
  if (grace > 0) {
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, Math.min(grace, LONGEST_TIMER));
      server.tryShutdown(() => resolve(clearTimeout(timer)));
    });
  }
  server.forceShutdown();
}

/** Adds services to a grpc-js server of your own, whose `grpc.max_receive_message_length` still applies. */
export function addGrpcServices(server: Server, services: Implementations, options: ServerOptions = {}): void {
  addRoutes(server, new Dispatcher(services, options));
}

/** grpc-js has a class for each kind of call, and each has a part of this. */
type SurfaceCall = ServerDuplexStream<Buffer, Uint8Array> & ServerUnaryCall<Buffer, Uint8Array>;

function addRoutes(server: Server, dispatcher: Dispatcher): void {
  const unchanged = (bytes: Buffer): Buffer => bytes;
  for (const route of dispatcher.routes.values()) {
    const method = {
      path: route.path,
      requestStream: streamsRequests(route.method),
      responseStream: streamsResponses(route.method),
      requestSerialize: toBuffer,
      responseSerialize: toBuffer,
      requestDeserialize: unchanged,
      responseDeserialize: unchanged,
    };
    const handle = (call: SurfaceCall, reply?: sendUnaryData<Uint8Array>): void =>
      void dispatcher.serve(incomingCall(route, call, reply));
    server.addService({ method }, { method: handle as UntypedHandleCall });
  }
}

function incomingCall({ path, method }: Route, call: SurfaceCall, reply?: sendUnaryData<Uint8Array>): IncomingCall {
  const deadline = Number(call.getDeadline());
  const lifetime = new Lifetime(deadline === Infinity ? undefined : deadline);
  if (call.cancelled) lifetime.cancel();
  call.on("cancelled", () => lifetime.cancel());
  const address = call.getPeer();
  const peer = address === "unknown" ? undefined : address;
  const { send, finish } = reply ? singleSender(reply) : streamSender(call);
  return {
    path,
    readMetadata: () => fromGrpcMetadata(call.metadata),
    lifetime,
    format: binaryFormat,
    peer,
    connection: peer,
    requests: streamsRequests(method) ? requestsOf(call) : [call.request],
    sendHeaders: (headers) => call.sendMetadata(toGrpcMetadata(headers)),
    send,
    finish,
  };
}

/** Node's HTTP/2 client cancels by ending its requests and, a moment later, resetting the stream. */
const RESET_GRACE_MS = 2;

/** Holds back the end of the requests, so that a cancelled upload does not look complete. */
async function* requestsOf(call: SurfaceCall): AsyncGenerator<Uint8Array> {
  yield* iterate(call);
  await timers.setTimeout(RESET_GRACE_MS);
  // A busy process runs the timer before it reads what has arrived. The reset takes two turns to come through.
  for (let turn = 0; turn < 2; turn++) await timers.setImmediate();
}

type Sender = Omit<Responder, "sendHeaders">;

function singleSender(reply: sendUnaryData<Uint8Array>): Sender {
  let response: Uint8Array | undefined;
  return {
    send: (bytes) => void (response = bytes),
    finish(outcome) {
      const status = statusOf(outcome);
      reply(outcome.error ? status : null, response, status.metadata);
    },
  };
}

function streamSender(call: SurfaceCall): Sender {
  const drained = new Latch();
  call.on("drain", () => drained.release());
  return {
    send: (bytes) => (call.write(bytes) ? undefined : drained.wait()),
    finish(outcome) {
      const status = statusOf(outcome);
      if (outcome.error) call.emit("error", status);
      else call.end(status.metadata);
    },
  };
}

function statusOf(outcome: Outcome) {
  return {
    code: outcome.error?.status,
    details: outcome.error?.message,
    metadata: toGrpcMetadata(grpcTrailersOf(outcome)),
  };
}
