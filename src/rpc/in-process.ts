import { Dispatcher, type Implementations, type ServerOptions } from "./dispatcher.js";
import { Lifetime } from "./lifetime.js";
import { Metadata } from "./metadata.js";
import { Pipe } from "./pipe.js";
import { binaryFormat, type Transport } from "./transport.js";

/** Calls handlers in this process. Messages are still encoded, so calls behave as they do over a network. */
export function inProcessTransport(services: Implementations, options: ServerOptions = {}): Transport {
  const dispatcher = new Dispatcher(services, options);
  return {
    $format: binaryFormat,
    $open(call) {
      const requests = new Pipe();
      const responses = new Pipe();
      const lifetime = new Lifetime(call.lifetime.deadline);
      call.lifetime.onEnd(() => {
        lifetime.cancel();
        responses.close();
      });
      void dispatcher.serve({
        path: call.path,
        readMetadata: () => new Metadata(call.metadata),
        lifetime,
        format: binaryFormat,
        connection: options.maxCallsPerConnection === undefined ? undefined : dispatcher,
        requests,
        sendHeaders: (headers) => call.onHeaders?.(new Metadata(headers)),
        send: (response) => responses.write(response),
        finish(outcome) {
          call.onOutcome(outcome);
          responses.close();
        },
      });
      return { send: (request) => requests.write(request), endRequests: () => requests.close(), responses };
    },
  };
}
