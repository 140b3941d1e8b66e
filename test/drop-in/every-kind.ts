const SCALARS =
  "double float int32 uint32 sint32 fixed32 sfixed32 int64 uint64 sint64 fixed64 sfixed64 bool string bytes";

/** Every kind of value in every shape. */
function everyKind(header: string, label: string, extra: string): string {
  let id = 0;
  const each = (write) => [...SCALARS.split(" "), "Kind", "Leaf"].map((type) => `${write(type)} = ${++id};`).join("\n");
  const keys = SCALARS.split(" ").slice(2, -1);
  return `${header}
    enum Kind { ZERO = 0; ONE = 1; BELOW = -1; }
    message Leaf { ${label} int32 n = 1; ${label} Leaf next = 2; }
    message Singular { ${each((type) => `${label} ${type} one_${type}`)} }
    message Lists { ${each((type) => `repeated ${type} many_${type}`)} }
    message Choice { oneof choice { ${each((type) => `${type} as_${type}`)} } }
    message Values { ${each((type) => `map<string, ${type}> of_${type}`)} }
    message Keys { ${keys.map((type) => `map<${type}, Leaf> by_${type} = ${++id};`).join("\n")} }
    ${extra}`;
}

export const SCHEMAS = {
  proto2: everyKind(
    'syntax = "proto2";',
    "optional",
    `message Old {
      optional sint64 big = 9 [default = -5]; required string name = 1; optional Kind kind = 2 [default = ONE];
      optional bytes raw = 3 [default = "a b"]; repeated int32 tight = 4 [packed = true]; optional double top = 8 [default = inf];
      optional group Part = 5 { optional bool on = 1 [default = true]; } repeated group Row = 6 { optional Leaf leaf = 1; }
      extensions 100 to 200;
    }
    extend Old { optional int32 more = 100; repeated Leaf leaves = 101; }`,
  ),
  proto3: everyKind(
    'syntax = "proto3";',
    "",
    "message New { optional int32 n = 3; optional string s = 2; optional Kind k = 4; repeated sint32 loose = 1 [packed = false]; }",
  ),
  editions: everyKind(
    'edition = "2023";',
    "",
    `message Mixed {
      int32 bare = 1 [features.field_presence = IMPLICIT]; int32 needed = 2 [features.field_presence = LEGACY_REQUIRED];
      Leaf group = 3 [features.message_encoding = DELIMITED]; repeated int32 loose = 4 [features.repeated_field_encoding = EXPANDED];
      enum Shut { option features.enum_type = CLOSED; A = 1; B = 2; } Shut shut = 5; repeated Shut shuts = 6;
    }`,
  ),
};

export const OPTIONS = [
  undefined,
  ...[String, Number, BigInt].map((longs) => ({ longs })),
  ...[String, Array].map((bytes) => ({ bytes })),
  ...["defaults", "arrays", "objects", "oneofs", "json"].map((name) => ({ [name]: true })),
  { enums: String },
  { longs: String, enums: String, bytes: String, defaults: true, oneofs: true, json: true },
  { longs: Number, bytes: Array, defaults: true },
];
