export const SHOP = {
  "shop/pet.proto": `syntax = "proto3";
package shop;
import "common/owner.proto";
import "google/protobuf/descriptor.proto";
import "google/protobuf/timestamp.proto";

/// An animal
/// for sale.
message Pet {
  enum Kind {
    DOG = 0; // Barks.
    CAT = 1;
    DODO = 2 [deprecated = true];
  }
  message Toy {
    string name = 1;
    message Part { int64 serial = 1; }
    repeated Part parts = 2;
  }
  // What it answers to.
  string name = 1;
  Kind kind = 2;
  repeated Toy toys = 3;
  uint64 chip_id = 4;
  optional int32 age = 5;
  // Where it lives.
  oneof home {
    common.Owner owner = 6;
    int32 cage = 7;
  }
  map<int32, Toy> toys_by_shelf = 8;
  google.protobuf.Timestamp born = 9;
  bytes photo = 10 [deprecated = true, json_name = "picture"];
  int64 price = 11 [jstype = JS_STRING];
  Pet mother = 12;
}

extend google.protobuf.FieldOptions { Pet.Toy favourite_toy = 50000; }

message Unused { string never_bundled = 1; }

service Shop {
  // Finds one.
  rpc GetPet(common.Owner) returns (Pet) { option idempotency_level = NO_SIDE_EFFECTS; }
  rpc Watch(common.Owner) returns (stream Pet);
}`,
  "common/owner.proto": `syntax = "proto2";
package common;
option optimize_for = CODE_SIZE;
message Owner {
  required string name = 1;
  optional Tier tier = 2 [default = GOLD];
  optional sint64 credit = 3 [default = -9007199254740993];
  optional bytes seal = 4 [default = "a\\377"];
  optional float ratio = 5 [default = -inf];
  optional group Address = 6 { optional string city = 1; }
  extensions 100 to 200;
}
enum Tier { BASIC = 1; GOLD = 2; }
extend Owner { repeated int64 lucky_numbers = 100; }`,
};

export const AWKWARD_NAMES = `Object Error Array Uint8Array String Symbol NaN undefined class default function type any
  await eval arguments exports require module bytes pos end field1 list index create toBinary constructor prototype
  toString hasOwnProperty __proto__ __esModule Init Timestamp _ Outer_Array OuterInit`.split(/\s+/);

const each = (print: (name: string, number: number) => string) =>
  AWKWARD_NAMES.map((name, index) => print(name, index + 1)).join("\n");

/** Each name as a message, a nested message, a field, a oneof member, an enum value, an extension and a method. */
export const AWKWARD = {
  "names.proto": `syntax = "proto2";
import "other.proto";
import "google/protobuf/timestamp.proto";
${each((name) => `message ${name} { repeated int32 n = 1; optional .${name} again = 2; optional bytes b = 3 [default = "x"]; }`)}
/* Ends early: *\\/ </script> \u2028 */
// */ throw 1; /*
// @ts-expect-error
message Outer {
  ${each((name) => `message ${name} { optional int32 n = 1; enum E { A = 0; } }`)}
  optional google.protobuf.Timestamp real = 1000;
  optional double nan = 1001 [default = nan, json_name = "\\"*/\\n"];
  optional string text = 1002 [default = "\\"\`\${x}</script>{"];
  extensions 2000 to max;
}
message Fields { ${each((name, number) => `optional .${name} ${name} = ${number} [json_name = "f${number}"];`)} }
message Lists { ${each((name, number) => `repeated .other.${name} ${name} = ${number} [json_name = "f${number}"];`)} }
message Choice { oneof valueOf { ${each((name, number) => `int32 ${name} = ${number} [json_name = "f${number}"];`)} } }
message Values { enum E { ${each((name, number) => `${name} = ${number};`)} } optional E e = 1; }
message Extensions { extend Outer { ${each((name, number) => `optional int32 ${name} = ${2000 + number};`)} } }
message Nothing {}
service Calls { ${each((name) => `rpc ${name}(.${name}) returns (.other.${name});`)} }`,
  "other.proto": `syntax = "proto3"; package other; import "empty.proto"; ${each((name) => `message ${name} { int32 n = 1; }`)}`,
  "empty.proto": 'syntax = "proto3";',
};
