import protobuf from "tagwire";
import { compile } from "tagwire/compiler";
import { scratch } from "../support/files.js";

export const SCALARS =
  "int32 uint32 sint32 fixed32 sfixed32 int64 uint64 sint64 fixed64 sfixed64 bool string bytes float double".split(" ");
export const KEYS = ["string", "bool", "int32", "uint32", "sint64", "fixed64"];

export const folder = scratch({
  "all.proto": `syntax = "proto3";
    package t;
    ${["any", "duration", "field_mask", "struct", "timestamp", "wrappers"].map((name) => `import "google/protobuf/${name}.proto";`).join("\n")}
    enum Color { option allow_alias = true; NONE = 0; RED = 1; CRIMSON = 1; DARK = -5; }
    message All {
      ${SCALARS.map((type, i) => `${type} one_${type} = ${i + 1}; repeated ${type} many_${type} = ${i + 21};`).join("\n")}
      ${KEYS.map((type, i) => `map<${type}, string> by_${type} = ${i + 41};`).join("\n")}
      Color color = 50;
      repeated Color colors = 51;
      All child = 52;
      repeated All children = 53;
      map<string, All> named = 54;
      optional int32 maybe = 55;
      oneof choice { int32 number = 56; string word = 57; All nested = 58; }
    }
    message Known {
      google.protobuf.Any any = 1;
      google.protobuf.Duration duration = 2;
      google.protobuf.FieldMask mask = 3;
      google.protobuf.Struct struct = 4;
      google.protobuf.Value value = 5;
      google.protobuf.Timestamp time = 6;
      google.protobuf.Int64Value count = 7;
    }
    message Named { string line_2 = 1; bytes raw = 2 [json_name = "blob"]; }
    message Holder { google.protobuf.Struct s = 1; }
    message Odd { string constructor = 1; int32 toString = 2; string quoted = 3 [json_name = "a\\"é"]; }`,
  "old.proto": `syntax = "proto2";
    package o;
    enum Closed { ONE = 1; }
    message Old {
      required int32 id = 1;
      optional group Part = 2 { optional int32 x = 1; }
      optional Closed closed = 3;
      optional Old next = 4;
      optional Bag bag = 5;
      optional int32 last = 300;
      extensions 100 to 199;
      reserved "gone";
    }
    message Bag { option message_set_wire_format = true; extensions 4 to max; }
    message Empty {}`,
  "more.proto": `syntax = "proto2";
    package o;
    import "old.proto";
    extend Old { optional int64 weight = 100 [default = 7]; repeated string tags = 101; optional Item item = 102; }
    message Item { extend Bag { optional Item message_set_extension = 10; } optional int32 q = 1; }`,
});

export const FILES = ["all.proto", "old.proto", "more.proto"];
export const compiled = compile(FILES, { includePaths: [folder] });
export const loaded = protobuf.loadSync(FILES.map((file) => `${folder}/${file}`)).resolveAll();
export const roots = Object.entries({ compiled, loaded });

export const typeIn = (root, name: string): any => root.lookupType(name);
export const All = typeIn(compiled, "t.All");
export const Known = typeIn(compiled, "t.Known");
export const Old = typeIn(compiled, "o.Old");
/** The same type where its extensions are not known, as in a generated module. */
export const BareOld = typeIn(compile(["old.proto"], { includePaths: [folder] }), "o.Old");
export const extension = (name: string): any => compiled.lookup(`o.${name}`);
