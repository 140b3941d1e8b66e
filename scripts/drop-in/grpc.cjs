// @grpc/proto-loader, @grpc/grpc-js and @grpc/reflection, on loopback.
const { promisify } = require("node:util");
const grpc = require("@grpc/grpc-js");
const loader = require("@grpc/proto-loader");
const { ReflectionService } = require("@grpc/reflection");
const { FileDescriptorProto, FileDescriptorSet } = require("protobufjs/ext/descriptor");

const print = (value) => console.log(JSON.stringify(value));

const item = {
  display_name: "Stühl",
  price_cents: "9007199254740993",
  state: "SOLD",
  photo: "AP8=",
  sizes: [0.5, 2],
  spare_parts: { leg: { city: "Oslo" } },
  stock: 0,
  copy_of: { display_name: "original" },
  added: { seconds: 5 },
  extra: { fields: { on: { boolValue: true } } },
  detail: { "@type": "type.googleapis.com/shop.v1.Item", display_name: "inner" },
};

const handlers = {
  get: (call, reply) => reply(null, call.request),
  list(call) {
    for (const stock of [1, 2]) call.write({ ...call.request, stock });
    call.end();
  },
  sum: async (call, reply) => reply(null, { stock: (await call.toArray()).length }),
  chat: (call) => call.on("data", (request) => call.write(request)).on("end", () => call.end()),
};

async function callEachKind(client) {
  print(await promisify(client.get).call(client, item));
  print(await client.list(item).toArray());
  print(await new Promise((resolve) => client.sum((error, reply) => resolve(error ?? reply)).end(item)));
  const chat = client.chat();
  chat.write({});
  print(await chat.end(item).toArray());
}

/** Learns the schema from the server, and calls it with that alone. */
async function callByReflection(address, options) {
  const schema = require.resolve("@grpc/reflection/build/proto/grpc/reflection/v1/reflection.proto");
  const { ServerReflection } = grpc.loadPackageDefinition(loader.loadSync(schema)).grpc.reflection.v1;
  const reflection = new ServerReflection(address, grpc.credentials.createInsecure());
  const call = reflection.serverReflectionInfo();
  call.write({ listServices: "*" });
  const [services, files] = await call.end({ fileContainingSymbol: "shop.v1.Shop" }).toArray();
  reflection.close();
  print(services.listServicesResponse);
  const file = files.fileDescriptorResponse.fileDescriptorProto.map((bytes) => FileDescriptorProto.decode(bytes));
  print(file.map(({ name, dependency, messageType }) => [name, dependency, messageType.map((type) => type.name)]));
  const learnt = loader.loadFileDescriptorSetFromBuffer(FileDescriptorSet.encode({ file }).finish(), options);
  const client = new (grpc.loadPackageDefinition(learnt).shop.v1.Shop)(address, grpc.credentials.createInsecure());
  const reply = await promisify(client.get).call(client, { state: "SOLD", sizes: [1], city: "Oslo" });
  print([reply.state, reply.sizes, reply.city]);
  client.close();
}

async function main() {
  const text = { keepCase: true, longs: String, enums: String, bytes: String, defaults: true, oneofs: true };
  for (const options of [text, { keepCase: true, longs: String, json: true }]) {
    const definition = await loader.load("shop.proto", options);
    const { Shop } = grpc.loadPackageDefinition(definition).shop.v1;
    print([
      Shop.service.Get.path,
      Shop.service.Get.options,
      definition["shop.v1.Item"].type.field.map(({ name }) => name),
    ]);
    const server = new grpc.Server();
    server.addService(Shop.service, handlers);
    new ReflectionService(definition).addToServer(server);
    const port = await promisify(server.bindAsync).call(server, "127.0.0.1:0", grpc.ServerCredentials.createInsecure());
    const client = new Shop(`127.0.0.1:${port}`, grpc.credentials.createInsecure());
    await callEachKind(client);
    await callByReflection(`127.0.0.1:${port}`, options);
    client.close();
    server.forceShutdown();
  }
}

main();
