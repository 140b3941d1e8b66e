export const SCHEMAS = {
  "package.json": "{}",
  "shop/item.proto": `syntax = "proto3"; package shop.v1;
    message Item { string name = 1; }
    message Tag { int32 weight = 1; string name = 2; }`,
  "shop/order.proto": `syntax = "proto3"; package shop.v1;
    import "shop/item.proto";
    import "google/protobuf/timestamp.proto";
    service Orders { rpc Get(Order) returns (Order); }
    // What was bought. */ still a comment
    message Order {
      string foo_bar = 20 [json_name = "other"];
      int32 count = 1;
      bool paid = 2;
      float ratio = 3;
      bytes data = 4;
      Kind kind = 5;
      optional int32 rating = 6;
      Item item = 7;
      repeated Item items = 8;
      repeated int32 sizes = 9;
      repeated bytes blobs = 10;
      map<int32, string> tags = 11;
      map<string, Item> by_name = 12;
      oneof my_res { int32 code = 13; string errorText = 14; Item gift = 15; }
      int64 big = 16;
      uint64 exact = 17 [jstype = JS_STRING];
      sint64 plain = 18 [jstype = JS_NUMBER];
      google.protobuf.Timestamp at = 19;
      Order next = 21;
      map<int64, bool> flags = 22;
      repeated bool bits = 536870911;
      enum Kind { kind_unknown = 0; KIND_GIFT = 1; }
      message Inner { message Deep {} }
    }
    message Names {
      int32 camelCase = 1; int32 foo_2x = 2; int32 package = 3; int32 js_pb_message_id = 4; int32 extension = 5;
      int32 constructor = 6; int32 __proto__ = 7;
      message name {} message Array { repeated Array items = 1; }
    }
    message Repeats { repeated string extension = 1; }
    message class { Names.Array list = 1; }`,
  "old.proto": `syntax = "proto2"; package old;
    enum Level { LOW = 3; HIGH = 4; }
    message Part { optional int32 n = 1; }
    message Record {
      required int32 id = 1;
      optional string title = 2 [default = "a\\"</script>"];
      optional Level level = 3;
      required Part part = 4;
      optional group MyGroup = 5 { optional int32 x = 6; }
      repeated int32 loose = 7;
      optional uint64 huge = 8 [default = 18446744073709551615];
      optional float step = 9 [default = 0.1];
      optional bytes raw = 10 [default = "\\001\\002"];
      extensions 100 to 1000;
    }
    extend Record { optional string nick_name = 100; repeated Part parts = 999; }
    message Holder { extend Record { optional Part name = 101; } }
    message Set { option message_set_wire_format = true; extensions 4 to max; }
    extend Set { optional Part in_set = 4; }`,
  "new.proto": `edition = "2023"; package __proto__.constructor;
    message Modern { int32 a = 1; Modern the_child = 2 [features.message_encoding = DELIMITED]; }`,
};
