// The deliberate differences in the reflection tree, as docs/migration.md lists them. Each test also fails if
// protobuf.js comes to agree.
import protobufjs from "protobufjs";
import tagwire from "tagwire";
import { expect, test } from "vitest";
import { outcome } from "./compare.js";

const types = (pb, body: string) => pb.parse(`syntax = "proto3"; ${body}`).root.resolveAll();
const hex = (type, message) => Buffer.from(type.encode(message).finish()).toString("hex");

function differs(name: string, expected: unknown, program: (pb: any) => unknown): void {
  test(name, () => {
    expect(program(tagwire)).toEqual(expected);
    expect(outcome(() => program(protobufjs))).not.toBe(outcome(() => expected));
  });
}

differs("for...in lists only a message's own fields", ["b"], (pb) => {
  const keys: string[] = [];
  for (const key in types(pb, "message M { int32 a = 1; int32 b = 2; }").M.create({ b: 1 })) keys.push(key);
  return keys;
});

differs(
  "packages in lower case are properties too",
  1,
  (pb) => types(pb, "package p.q; enum E { Z = 0; A = 1; }").p.q.E.A,
);

differs("a value added to an enum in use is known to its messages", { e: 1 }, (pb) => {
  const root = types(pb, "enum E { Z = 0; } message M { E e = 1; }");
  root.M.fromObject({});
  root.lookupEnum("E").add("A", 1);
  return { ...root.M.fromObject({ e: "A" }) };
});

differs("an option set on a field in use takes effect", ["0a0101", "0801"], (pb) => {
  const { M } = types(pb, "message M { repeated int32 r = 1; }");
  const before = hex(M, { r: [1] });
  M.fields.r.setOption("packed", false);
  return [before, hex(M, { r: [1] })];
});

differs("a type that is replaced is replaced in its users", "0a021001", (pb) => {
  const root = types(pb, "message Inner { int32 a = 1; } message M { Inner inner = 1; }");
  hex(root.M, { inner: {} });
  root.remove(root.Inner).add(new pb.Type("Inner").add(new pb.Field("b", 2, "int32")));
  return hex(root.M, { inner: { b: 1 } });
});

differs("messages stay instances when their type changes", [true, 0], (pb) => {
  const { M } = types(pb, "message M {}");
  const message = M.create();
  M.add(new pb.Field("a", 1, "int32"));
  return [message instanceof M.ctor, message.a];
});

differs("a name in a schema means what it means to protoc", ".p.T", (pb) => {
  const root = types(pb, "package p; message T {} message M { T t = 1; message Inner { message T {} } }");
  return root.lookup("p.M.t").resolvedType.fullName;
});

differs("a second field of a group's type is an ordinary message field", "1200", (pb) => {
  const { M } = pb.parse("message M { optional group G = 1 {} optional G other = 2; }").root.resolveAll();
  return hex(M, { other: {} });
});

differs("a field may be named __proto__", "0801", (pb) => {
  const type = new pb.Type("M").add(new pb.Field("__proto__", 1, "int32"));
  return hex(type, JSON.parse('{ "__proto__": 1 }'));
});

differs("removing an alias keeps the number's other name", "A", (pb) => {
  return new pb.Enum("E", { A: 1, B: 1 }, { allow_alias: true }).remove("B").valuesById[1];
});

differs("a method named End does not keep a client from ending", true, (pb) => {
  const { S } = types(pb, "message M {} service S { rpc End(M) returns (M); rpc Get(M) returns (M); }");
  const client = S.create((method, _, reply) => method.name === "Get" && reply(null, null));
  client.get({}, () => {});
  return client.rpcImpl === null;
});

differs("the generators have no source to print", true, (pb) => {
  return outcome(() => String(pb.encoder(new pb.Type("M")))).includes("use its own pbjs");
});

differs("the reflection classes need new", true, (pb) => {
  return outcome(() => pb.Type.call(Object.create(pb.Type.prototype), "T")).includes("without 'new'");
});
