// One library's server and client in one process, on loopback.
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const SCHEMA = fileURLToPath(new URL("bench.proto", import.meta.url));
const STREAM_LENGTH = 200;

/** An order is about 100 bytes. Each job makes `calls` calls at once, or reads that many messages of one stream. */
export const JOBS = {
  "0.1 kB, one at a time": { orders: 1, calls: 1 },
  "0.1 kB, 16 at once": { orders: 1, calls: 16 },
  "10 kB, 16 at once": { orders: 100, calls: 16 },
  "300 kB, one at a time": { orders: 3000, calls: 1 },
  "0.1 kB, messages of a stream": { orders: 1, calls: STREAM_LENGTH, stream: true },
};

const batchOf = (count) => ({
  orders: Array.from({ length: count }, (_, index) => ({
    id: 1_000_000 + index,
    customer: `customer-${index}@example.com`,
    paid: true,
    lines: [1, 2, 3].map((quantity) => ({ sku: `SKU-${index}-${quantity}`, quantity, price: quantity * 9.95 })),
  })),
});

const libraries = {
  async tagwire() {
    const { loadSync } = await import("tagwire");
    const { createClient, implement } = await import("tagwire/rpc");
    const { grpcTransport, serveGrpc } = await import("tagwire/rpc/grpc");
    const Orders = loadSync(SCHEMA).lookupService("bench.Orders");
    const handlers = { echo: (batch) => batch, repeat: (batch) => Array(batch.repeat).fill(batch) };
    const { address } = await serveGrpc(implement(Orders, handlers));
    return createClient(Orders, grpcTransport(address));
  },

  async "grpc-js"() {
    const grpc = await import("@grpc/grpc-js");
    const { loadSync } = await import("@grpc/proto-loader");
    const { Orders } = grpc.loadPackageDefinition(loadSync(SCHEMA)).bench;
    const server = new grpc.Server();
    server.addService(Orders.service, {
      echo: ({ request }, reply) => reply(null, request),
      repeat(call) {
        for (let sent = 0; sent < call.request.repeat; sent++) call.write(call.request);
        call.end();
      },
    });
    const port = await promisify(server.bindAsync.bind(server))("127.0.0.1:0", grpc.ServerCredentials.createInsecure());
    const client = new Orders(`127.0.0.1:${port}`, grpc.credentials.createInsecure());
    return { echo: promisify(client.echo.bind(client)), repeat: client.repeat.bind(client) };
  },
};

const summaryOf = ({ orders }) => orders.map(({ id, customer, lines }) => `${id} ${customer} ${lines[2].price}`).join();

export async function prepare(library) {
  const client = await libraries[library]();
  const jobs = {};
  const wrong = [];
  for (const [name, { orders, calls, stream }] of Object.entries(JOBS)) {
    const batch = batchOf(orders);
    jobs[name] = async () => {
      if (!stream) return Promise.all(Array.from({ length: calls }, () => client.echo(batch)));
      const replies = [];
      for await (const reply of client.repeat({ ...batch, repeat: calls })) replies.push(reply);
      return replies;
    };
    const right = (await jobs[name]()).filter((reply) => summaryOf(reply) === summaryOf(batch));
    if (right.length !== calls) wrong.push(name);
  }
  // Node's HTTP/2 and grpc-js take far longer to warm up than a codec does.
  for (let round = 0; round < 200; round++) await jobs["0.1 kB, 16 at once"]();
  return { jobs, output: wrong };
}
