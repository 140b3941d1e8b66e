import { parse } from "tagwire";
import { mock } from "tagwire/mock";
import { expect, test } from "vitest";

test.each(["string", "Struct"])("a Struct that a schema redefines to hold %s is left empty", (type) => {
  const { root } = parse(`syntax = "proto3"; package google.protobuf;
    message Struct { map<string, ${type}> fields = 1; }
    message Holder { Struct extra = 1; }`);
  expect(mock(root.lookupType("Holder"), { seed: 1 }).extra.fields).toEqual({});
});
