import { tagwire } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { protoc } from "../support/protoc.js";

const PET_SCHEMA = `syntax = "proto3";
package shop;
import "google/protobuf/timestamp.proto";
message Pet {
  enum Kind { DOG = 0; CAT = 1; }
  message Toy { string name = 1; }
  string pet_name = 1;
  Kind kind = 2;
  repeated Toy toys = 3;
  int64 chip = 4;
  google.protobuf.Timestamp born = 5;
  repeated sint32 scores = 6;
  map<string, float> prices = 7;
}`;

export const PET_TEXT = `pet_name: "Zoë" kind: CAT toys { name: "ball" } chip: 9007199254740993 born { seconds: 86400 }
  scores: [1, -2] prices { key: "a" value: 0.1 }`;

export const PET_JSON = {
  petName: "Zoë",
  kind: "CAT",
  toys: [{ name: "ball" }],
  chip: "9007199254740993",
  born: "1970-01-02T00:00:00Z",
  scores: [1, -2],
  prices: { a: 0.1 },
};

export const cwd = scratch({ "pet.proto": PET_SCHEMA });
export const PET_BYTES = protoc(["-I.", "--encode=shop.Pet", "pet.proto"], { cwd, input: PET_TEXT }).stdout;
export const PET_FLAGS = ["--proto", "pet.proto", "--type", "shop.Pet"];

/** Runs a command on the pet schema. */
export const onPets = (command: string, input: Uint8Array | string, ...flags: string[]) =>
  tagwire([command, ...PET_FLAGS, ...flags], { cwd, input });
