import { parse, Writer } from "tagwire";
import { compile } from "tagwire/compiler";
import { inMemory } from "../fuzz/subjects.js";

export const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join(" ");

export const nest = (open: string, depth: number, close: string, core = "") =>
  open.repeat(depth) + core + close.repeat(depth);

/** `core`, inside `depth` levels that `wrap` makes. */
export function nestValue(depth: number, wrap: (inner: any) => unknown, core: unknown = {}): any {
  for (let level = 0; level < depth; level++) core = wrap(core);
  return core;
}

export const repeated = (hex: string, count: number) => Buffer.from(hex.repeat(count), "hex");

/** `core`, inside `depth` levels. Each is a length-delimited field for each of `heads`: the hex before its length. */
export function nestBytes(heads: string[], depth: number, core: Uint8Array = Buffer.of()): Uint8Array {
  const parts = [core];
  let size = core.length;
  for (let level = 0; level < depth * heads.length; level++) {
    const head = Buffer.from(heads.at(-1 - (level % heads.length)), "hex");
    const length = Writer.create().uint32(size).finish();
    parts.push(length, head);
    size += head.length + length.length;
  }
  return Buffer.concat(parts.reverse());
}

export const PROTO2 = 'syntax = "proto2"; import "google/protobuf/descriptor.proto";';
export const compileText = (text: string) => compile("a.proto", inMemory({ "a.proto": text }));
export const parseText = (text: string) => parse(text).root.resolveAll();

export const NODE = `syntax = "proto2";
  import "google/protobuf/any.proto";
  import "google/protobuf/field_mask.proto";
  import "google/protobuf/struct.proto";
  import "google/protobuf/timestamp.proto";
  message Node {
    optional Node next = 1;
    repeated Node list = 2;
    map<string, Node> named = 3;
    optional group Part = 4 { optional Node node = 1; }
    optional google.protobuf.Any any = 5;
    optional google.protobuf.Value value = 6;
    repeated int32 numbers = 7 [packed = true];
    oneof choice { Node left = 8; Node right = 9; }
    optional int64 big = 10;
    optional double real = 11;
    optional string text = 12;
    map<int64, int32> counts = 13;
    repeated Kind kinds = 14 [packed = true];
    optional bytes data = 16;
    optional google.protobuf.Timestamp time = 17;
    optional google.protobuf.FieldMask mask = 18;
    optional Needy needy = 19;
    extensions 100 to 199;
  }
  message Needy { required int32 id = 1; repeated Needy list = 2; }
  enum Kind { ONE = 1; }
  extend Node { repeated int32 extra = 100; }
  service Echo { rpc Say(Node) returns (Node); }`;
