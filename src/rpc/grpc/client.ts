import type { Channel, ChannelCredentials, ChannelOptions } from "@grpc/grpc-js";
import { DEFAULT_MAX_MESSAGE_SIZE, limitOf } from "../../stream/limit.js";
import type { Lifetime } from "../lifetime.js";
import { Pipe } from "../pipe.js";
import { streamsRequests } from "../service.js";
import { Status } from "../status.js";
import { grpcOutcome } from "../status-trailers.js";
import {
  binaryFormat,
  type Exchange,
  type OutgoingCall,
  type Transport,
  type TransportOptions,
  transportClosed,
} from "../transport.js";
import { fromGrpcMetadata, grpc, toBuffer, toGrpcLimit, toGrpcMetadata } from "./library.js";

export interface GrpcTransportOptions extends TransportOptions {
  /** Passed to grpc-js, such as `"grpc.keepalive_time_ms"`. */
  channelOptions?: ChannelOptions;
}

export interface GrpcTransport extends Transport {
  /** Cancels the open calls and disconnects. Later calls fail. */
  close(): void;
}

/** The shortest time between pings that other gRPC servers allow by default. */
const KEEPALIVE_MS = 5 * 60 * 1000;

/** Calls a gRPC server, such as `"localhost:50051"`, through `@grpc/grpc-js`. Without credentials there is no TLS. */
export function grpcTransport(
  address: string,
  credentials: ChannelCredentials = grpc().credentials.createInsecure(),
  options: GrpcTransportOptions = {},
): GrpcTransport {
  const channel = new (grpc().Channel)(address, credentials, {
    "grpc.max_receive_message_length": toGrpcLimit(limitOf(options, "maxMessageSize", DEFAULT_MAX_MESSAGE_SIZE)),
    "grpc.keepalive_time_ms": KEEPALIVE_MS,
    ...options.channelOptions,
  });
  const open = new Set<Lifetime>();
  let closed = false;
  return {
    $format: binaryFormat,
    $open(call) {
      if (closed) throw transportClosed();
      open.add(call.lifetime);
      call.lifetime.onEnd(() => open.delete(call.lifetime));
      return startCall(channel, call);
    },
    close() {
      closed = true;
      for (const lifetime of open) lifetime.fail(transportClosed());
      channel.close();
    },
  };
}

// A channel's calls read on demand and serve all four kinds, where grpc-js's Client would add a Node stream to each.
function startCall(channel: Channel, call: OutgoingCall): Exchange {
  const { lifetime } = call;
  const wire = channel.createCall(call.path, lifetime.deadline ?? Infinity, null, null, null);
  const responses = new Pipe();
  let finished = false;
  const read = (): void => {
    if (!finished) wire.startRead();
  };
  wire.start(toGrpcMetadata(call.metadata), {
    onReceiveMetadata: (headers) => call.onHeaders?.(fromGrpcMetadata(headers)),
    onReceiveMessage(response: Buffer) {
      const room = responses.write(response);
      if (room) room.then(read);
      else read();
    },
    onReceiveStatus({ code, details, metadata }) {
      finished = true;
      if (!lifetime.ended) call.onOutcome(grpcOutcome(code, details, fromGrpcMetadata(metadata)));
      responses.close();
    },
  });
  read();
  lifetime.onEnd(() => {
    if (!finished) wire.cancelWithStatus(Status.CANCELLED, "the call was cancelled");
  });
  return {
    send(request) {
      if (streamsRequests(call.method)) {
        return new Promise((resolve) => wire.sendMessageWithContext({ callback: () => resolve() }, toBuffer(request)));
      }
      wire.sendMessageWithContext({}, toBuffer(request));
      return undefined;
    },
    endRequests: () => wire.halfClose(),
    responses,
  };
}
