// proto3-json-serializer, as Google's client libraries use it.
const { fromProto3JSON, toProto3JSON } = require("proto3-json-serializer");
const protobuf = require("protobufjs");

const Item = protobuf.loadSync("shop.proto").lookupType("shop.v1.Item");
const message = fromProto3JSON(Item, {
  displayName: "Stühl",
  priceCents: "9007199254740993",
  state: "SOLD",
  photo: "AP8=",
  sizes: [0.5, "Infinity"],
  spareParts: { leg: { city: "Oslo" } },
  stock: 0,
  added: "2020-01-02T03:04:05.678Z",
  warranty: "1.500s",
  extra: { list: [1, "two", null, { three: true }] },
  detail: { "@type": "type.googleapis.com/shop.v1.Item", displayName: "inner" },
  mask: "a,b.c",
  serial: "7",
});
const bytes = Item.encode(message).finish();
console.log(bytes.toString("hex"));
for (const numericEnums of [false, true])
  console.log(JSON.stringify(toProto3JSON(Item.decode(bytes), { numericEnums })));
