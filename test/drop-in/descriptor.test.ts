import { readFileSync } from "node:fs";
import { join } from "node:path";
import protobufjs from "protobufjs";
import theirDescriptor from "protobufjs/ext/descriptor.js";
import tagwire from "tagwire";
import ourDescriptor from "tagwire/ext/descriptor";
import { expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { protoc, repoPath } from "../support/protoc.js";
import { agree, FIELD_MEMBERS, pick, show } from "./compare.js";

const descriptorOf = (pb) => (pb === protobufjs ? theirDescriptor : ourDescriptor);

const SOURCES = {
  proto2: `syntax = "proto2"; package a.b; option java_package = "j"; option optimize_for = CODE_SIZE;
    message Pet {
      option deprecated = true;
      required string pet_name = 1 [default = "x\\ty", ctype = CORD]; optional int64 age = 2 [default = -5, jstype = JS_STRING];
      optional Kind kind = 3 [default = CAT]; repeated int32 tight = 4 [packed = true]; repeated int32 loose = 5;
      optional double top = 6 [default = inf]; optional bool on = 7 [default = true, deprecated = true];
      optional group Part = 8 { optional Pet owner = 1; } map<string, Pet> by_name = 9; map<int32, Kind> kinds = 10;
      oneof home { string city = 11 [json_name = "town"]; Inner inner = 12; }
      optional bytes raw = 13 [default = "a b"]; optional float small = 14 [default = 1.5];
      message Inner {}
      extensions 100 to 200, 1000 to max; reserved 20 to 30, 40; reserved "gone";
    }
    enum Kind { option allow_alias = true; NONE = 0; CAT = 1; FELINE = 1 [deprecated = true]; reserved 5 to 6; reserved "DOG"; }
    
    service Shop { option deprecated = true; rpc Get(Pet) returns (stream Pet.Inner) { option idempotency_level = IDEMPOTENT; } }`,
  proto3: `syntax = "proto3";
    message M { int32 line_2 = 1; optional string may_be = 2; repeated int32 tight = 3; repeated int32 loose = 4 [packed = false];
      repeated M many = 5; map<bool, bytes> flags = 6; oneof o { M m = 7; } E e = 8; enum E { Z = 0; } }`,
  2023: `edition = "2023"; package e; option features.field_presence = IMPLICIT;
    message M { int32 bare = 1; int32 needed = 2 [features.field_presence = LEGACY_REQUIRED]; M group = 3 [features.message_encoding = DELIMITED];
      repeated int32 loose = 4 [features.repeated_field_encoding = EXPANDED]; enum E { option features.enum_type = CLOSED; A = 1; } }`,
  2024: `edition = "2024"; local message M { export enum E { E_A = 0; } E e = 1; }`,
};

const everything = (scope) => [
  scope,
  ...(scope.nestedArray ?? []).flatMap(everything),
  ...(scope.fieldsArray ?? []),
  ...(scope.oneofsArray ?? []),
  ...(scope.methodsArray ?? []),
];
const sorted = (value) => show(value, { sorted: true });

function compiled(source: string): Buffer {
  const folder = scratch({ "a.proto": source });
  expect(protoc(["-I.", "-oset.bin", "a.proto"], { cwd: folder }).ok).toBe(true);
  return readFileSync(join(folder, "set.bin"));
}

for (const [edition, source] of Object.entries(SOURCES)) {
  agree(`toDescriptor of each object in ${edition}`, (pb, see) => {
    for (const keepCase of [false, true]) {
      const root = pb.parse(source, { keepCase }).root.resolveAll();
      for (const object of everything(root)
        .filter((each) => each.toDescriptor)
        .reverse()) {
        for (const given of [edition, undefined]) see(() => [object, given, object.toDescriptor(given).toJSON()]);
      }
    }
  });

  agree(`fromDescriptor of protoc's set in ${edition}`, (pb, see) => {
    const bytes = compiled(source);
    const set = descriptorOf(pb).FileDescriptorSet.decode(bytes);
    for (const input of [bytes, pb.Reader.create(bytes), set, descriptorOf(pb).FileDescriptorSet.toObject(set)]) {
      see(() => JSON.parse(JSON.stringify(pb.Root.fromDescriptor(input))));
    }
    for (const keepCase of [false, true]) {
      const root = pb.Root.fromDescriptor(bytes, { keepCase });
      see(() => [root.files, everything(root).map((object) => [object, object.filename])]);
      for (const field of everything(root).filter((object) => object instanceof pb.Field))
        see(() => sorted(pick(field, FIELD_MEMBERS)));
      see(() => root.toDescriptor(edition).toJSON());
    }
    for (const context of [
      undefined,
      edition,
      { edition, keepCase: true, features: edition === "2023" ? { field_presence: "IMPLICIT" } : undefined },
    ]) {
      const [type] = set.file[0].messageType;
      see(() => pb.Type.fromDescriptor(type, context).toJSON());
      for (const field of type.field) see(() => pb.Field.fromDescriptor(field, context).toJSON());
      for (const oneof of type.oneofDecl) see(() => pb.OneOf.fromDescriptor(oneof, context).toJSON());
      for (const kind of set.file[0].enumType) see(() => pb.Enum.fromDescriptor(kind, context).toJSON());
      for (const service of set.file[0].service) see(() => pb.Service.fromDescriptor(service, context).toJSON());
    }
  });
}

agree("faulty and sparse descriptors", (pb, see) => {
  const valid = { name: "f", number: 1, label: 1, type: 9 };
  for (const change of [
    { number: undefined },
    { name: "" },
    { label: 7 },
    { label: undefined },
    { type: 99 },
    { type: 11 },
    { type: 11, typeName: "a b" },
    { extendee: "a;b" },
    { extendee: ".M" },
    { defaultValue: "" },
    { type: 5, defaultValue: "0x10" },
    { type: 1, defaultValue: "nan" },
    { type: 8, defaultValue: "false" },
    { defaultValue: "true" },
    { defaultValue: "12" },
  ]) {
    see(() => [change, pb.Field.fromDescriptor({ ...valid, ...change }).toJSON()]);
  }
  see(() => [pb.Enum, pb.OneOf, pb.Service].map((kind) => kind.fromDescriptor({}).name.replace(/\d+/, "")));
  see(() => pb.Enum.fromDescriptor({ name: "E", value: [{}, { number: 2 }] }).toJSON());
  see(() => pb.Method.fromDescriptor({ name: "M", inputType: "A", outputType: "B", clientStreaming: true }).toJSON());
  see(() => pb.Method.fromDescriptor({ name: "M", inputType: "A()", outputType: "B" }));
  see(() => [
    pb.Root.fromDescriptor({}).toJSON(),
    pb.Root.fromDescriptor({ file: [{}] }).toJSON(),
    new pb.Root().toDescriptor().toJSON(),
  ]);
  see(() => pb.Root.fromDescriptor({ file: [{ syntax: "editions", edition: 5 }] }));
  see(() => pb.parse("message M {}").root.toDescriptor("2000"));
});

test("Google's APIs, from protoc's set, come out as in protobuf.js", () => {
  const folder = scratch();
  const files = ["pubsub/v1/pubsub", "firestore/v1/firestore", "api/service"].map((name) => `google/${name}.proto`);
  protoc([`-I${repoPath("node_modules/google-proto-files")}`, "--include_imports", "-oset.bin", ...files], {
    cwd: folder,
  });
  const bytes = readFileSync(join(folder, "set.bin"));
  const [theirs, ours] = [protobufjs, tagwire].map((pb) => pb.Root.fromDescriptor(bytes));
  expect(everything(ours).length).toBeGreaterThan(1500);
  // protobuf.js loses repeated options, and lists extensions among the fields: google.protobuf has both.
  const apis = (root) => JSON.parse(JSON.stringify({ ...root.get("google").nested, protobuf: undefined }));
  expect(apis(ours)).toEqual(apis(theirs));
  const described = (root) =>
    root
      .toDescriptor("proto3")
      .toJSON()
      .file.filter((file) => file.package !== "google.protobuf");
  expect(described(ours)).toEqual(described(theirs));
});

test("extensions are described as protoc describes them, and survive a round trip", () => {
  const source = `syntax = "proto2"; package p;
    message M { extensions 5 to 9; message N { extend M { optional int32 inner = 5; } } } extend M { repeated M outer = 6; }`;
  const set = tagwire.parse(source).root.resolveAll().toDescriptor("proto2");
  const bytes = ourDescriptor.FileDescriptorSet.encode(set).finish();
  const folder = scratch({ "set.bin": bytes });
  const decoded = protoc(["--descriptor_set_in=set.bin", "--decode=p.M", "p.proto"], {
    cwd: folder,
    input: Buffer.from("28073200", "hex"),
  });
  expect(decoded.stdout.toString(), decoded.stderr).toBe("[p.M.N.inner]: 7\n[p.outer] {\n}\n");
  expect(tagwire.Root.fromDescriptor(bytes).toDescriptor("proto2").toJSON()).toEqual(set.toJSON());
});

test("a bytes default is unescaped", () => {
  const root = tagwire.Root.fromDescriptor(
    compiled('syntax = "proto2"; message M { optional bytes b = 1 [default = "a\\1\\xff"]; }'),
  );
  expect([...root.lookupType("M").create().b]).toEqual([97, 1, 255]);
});
