import protobufjs from "protobufjs";
import theirDescriptor from "protobufjs/ext/descriptor.js";
import theirLight from "protobufjs/light.js";
import protobufjs7 from "protobufjs7";
import * as named from "tagwire";
import * as descriptor from "tagwire/ext/descriptor";
import * as light from "tagwire/light";
import { expect, test } from "vitest";
import { declaredIn } from "./declared.js";

function instances(pb) {
  const type = new pb.Type("T");
  const field = new pb.Field("f", 1, "string");
  return {
    ReflectionObject: type,
    NamespaceBase: type,
    Namespace: new pb.Namespace("n"),
    Root: new pb.Root(),
    Type: type,
    FieldBase: field,
    Field: field,
    MapField: new pb.MapField("m", 1, "string", "string"),
    OneOf: new pb.OneOf("o"),
    Enum: new pb.Enum("E"),
    Service: new pb.Service("S"),
    Method: new pb.Method("m", "rpc", "T", "T"),
    Message: type.create(),
    Reader: new pb.Reader(new Uint8Array()),
    BufferReader: new pb.BufferReader(Buffer.alloc(0)),
    Writer: new pb.Writer(),
    BufferWriter: new pb.BufferWriter(),
    "rpc.Service": new pb.rpc.Service(() => {}),
    "util.EventEmitter": new pb.util.EventEmitter(),
    "util.LongBits": new pb.util.LongBits(0, 0),
    "util.ProtocolError": new pb.util.ProtocolError("", { instance: {} }),
  };
}

function exists(library, path: string): boolean {
  const [owner, member] = path.split("#");
  if (member) return member in instances(library)[owner];
  const names = path.split(".");
  const holder = names.slice(0, -1).reduce((object, name) => object?.[name], library);
  return !!holder && (names.at(-1) as string) in holder;
}

test.each([
  ["protobufjs", protobufjs, []],
  // The linked list that version 7 writes into.
  ["protobufjs7", protobufjs7, ["Writer#head", "Writer#tail"]],
])("all that %s declares, and has, is there", (name, peer, absent) => {
  const paths = declaredIn(`${name}/index.d.ts`)
    .uses.filter(({ runtime, path }) => runtime && exists(peer, path))
    .map(({ path }) => path);
  expect(paths.length).toBeGreaterThan(300);
  expect(paths.filter((path) => !exists(named, path))).toEqual(absent);
  expect(paths.filter((path) => !exists(named.default, path))).toEqual(absent);
});

test("the light build has all but the parser", () => {
  // protobuf.js has one object for all its builds, to which ext/descriptor adds itself.
  const parser = ["tokenize", "parse", "common"];
  expect(Object.keys(theirLight).filter((name) => !(name in light) && name !== "descriptor")).toEqual(parser);
  expect([light.build, light.default.Root]).toEqual(["light", named.Root]);
});

test("ext/descriptor has every message and enum", () => {
  const names = Object.keys(theirDescriptor).filter((name) => /^[A-Z]/.test(name));
  expect(names.length).toBeGreaterThan(20);
  expect(names.filter((name) => !(name in descriptor && name in descriptor.default))).toEqual([]);
});
