// One library's server and client in one process, on loopback.
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const SCHEMA = fileURLToPath(new URL("bench.proto", import.meta.url));
const IN_FLIGHT = 16;
const STREAM_LENGTH = 200;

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

export async function prepare(library) {
  const client = await libraries[library]();
  const [small, medium, large] = [1, 100, 3000].map(batchOf);
  const together = (batch) => () => Promise.all(Array.from({ length: IN_FLIGHT }, () => client.echo(batch)));
  async function stream() {
    let count = 0;
    for await (const { orders } of client.repeat({ ...small, repeat: STREAM_LENGTH })) count += orders.length;
    return count;
  }
  const jobs = {
    "100 B, one at a time": [1, () => client.echo(small)],
    [`100 B, ${IN_FLIGHT} at once`]: [IN_FLIGHT, together(small)],
    [`10 kB, ${IN_FLIGHT} at once`]: [IN_FLIGHT, together(medium)],
    "300 kB, one at a time": [1, () => client.echo(large)],
    "100 B, messages of a stream": [STREAM_LENGTH, stream],
  };
  const echoed = JSON.stringify(
    (await client.echo(large)).orders.map(({ id, customer, lines }) => [Number(id), customer, lines[2].price]),
  );
  const expected = JSON.stringify(large.orders.map(({ id, customer, lines }) => [id, customer, lines[2].price]));
  return {
    jobs: Object.fromEntries(Object.entries(jobs).map(([name, [, job]]) => [name, job])),
    output: {
      correct: echoed === expected && (await stream()) === STREAM_LENGTH,
      counts: Object.fromEntries(Object.entries(jobs).map(([name, [count]]) => [name, count])),
    },
  };
}
