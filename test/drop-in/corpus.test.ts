import { readdirSync } from "node:fs";
import { join } from "node:path";
import protobufjs from "protobufjs";
import protobufjs7 from "protobufjs7";
import tagwire from "tagwire";
import { afterEach, describe, expect, test } from "vitest";
import { protocInclude, repoPath } from "../support/protoc.js";
import { FIELD_MEMBERS, outcome, pick, show } from "./compare.js";
import { OPTIONS, SCHEMAS } from "./every-kind.js";
import { sampler } from "./samples.js";

const GOOGLE = repoPath("node_modules/google-proto-files");
const FOLDERS = ["type", "rpc", "api", "pubsub/v1", "firestore/v1", "spanner/v1", "bigtable/v2", "logging/v2"];

const filesIn = (folder: string) =>
  readdirSync(join(GOOGLE, "google", folder))
    .filter((name) => name.endsWith(".proto"))
    .map((name) => `google/${folder}/${name}`);

function google(pb, options?: object) {
  const root = new pb.Root();
  root.resolvePath = (_, target) => join(target.startsWith("google/protobuf/") ? protocInclude : GOOGLE, target);
  return root.loadSync(FOLDERS.flatMap(filesIn), options).resolveAll();
}

const typesIn = (scope) =>
  (scope.nestedArray ?? []).flatMap((member) => [
    ...(member.fieldsArray && member.fields ? [member] : []),
    ...typesIn(member),
  ]);

/** Compares what each type of both roots does with seeded values, and returns the number of types. */
function compareValues(theirRoot, ourRoot, rounds: number, step = 1): number {
  const { sample, spoil } = sampler(1);
  const types = typesIn(theirRoot).filter((_, index) => index % step === 0);
  for (const theirs of types) {
    const ours = ourRoot.lookupType(theirs.fullName);
    for (let round = 0; round < rounds; round++) {
      const value = sample(theirs);
      const bytes = theirs.encode(value).finish();
      const spoilt = spoil(theirs, sample(theirs));
      const same = (probe, input = value) => {
        const [expected, actual] = [theirs, ours].map((type) => outcome(() => probe(type)));
        if (actual === expected) return;
        const start = Math.max(0, expected.split("").findIndex((unit, index) => unit !== actual[index]) - 60);
        expect(actual.slice(start), `${theirs} ${probe} on ${show(input)}`).toBe(expected.slice(start));
      };
      same((type) => type.encode(value).finish());
      same((type) => type.create(value));
      same((type) => type.fromObject(value));
      same((type) => type.decode(bytes));
      same((type) => type.encodeDelimited(type.decode(bytes)).finish());
      same((type) => JSON.stringify(type.decode(bytes)));
      same((type) => type.fromObject(type.decode(bytes).toJSON()));
      same((type) => OPTIONS.map((options) => type.toObject(type.decode(bytes), options)));
      same((type) => type.verify(value));
      same((type) => type.verify(spoilt), spoilt);
    }
  }
  return types.length;
}

afterEach(() => tagwire.configure({ eval: true }));

describe.each([true, false])("seeded values, with eval %s", (evaluate) => {
  test.each(Object.entries(SCHEMAS))("every kind of field in %s", (_, source) => {
    tagwire.configure({ eval: evaluate });
    const [theirs, ours] = [protobufjs, tagwire].map((pb) => pb.parse(source).root.resolveAll());
    expect(compareValues(theirs, ours, 10)).toBeGreaterThan(6);
  });

  test("Google's APIs", () => {
    tagwire.configure({ eval: evaluate });
    expect(compareValues(google(protobufjs), google(tagwire), 1, evaluate ? 1 : 5)).toBeGreaterThan(90);
  });
});

test.each([{}, { keepCase: true, alternateCommentMode: true }])(
  "Google's APIs load to the same tree with %o",
  (options) => {
    const [theirs, ours] = [protobufjs, tagwire].map((pb) => google(pb, options));
    const apis = (root) => {
      // Each library has its own copy of google/protobuf.
      const { protobuf: _, ...rest } = root.get("google").toJSON({ keepComments: true }).nested;
      return JSON.stringify(rest, null, 1);
    };
    expect(apis(ours)).toBe(apis(theirs));
    const json = JSON.stringify(theirs.toJSON());
    const copy = tagwire.Root.fromJSON(JSON.parse(json));
    const theirCopy = protobufjs.Root.fromJSON(JSON.parse(json));
    expect(JSON.stringify(copy)).toBe(JSON.stringify(theirCopy));
    const fields = (root) =>
      typesIn(root).flatMap((type) => type.fieldsArray.map((field) => show(pick(field, FIELD_MEMBERS))));
    expect(fields(copy)).toEqual(fields(theirCopy));
  },
);

test("version 7's JSON descriptors and bytes are understood", () => {
  const { sample } = sampler(7);
  for (const source of Object.values(SCHEMAS)) {
    const theirRoot = protobufjs7.parse(source).root.resolveAll();
    const ourRoot = tagwire.Root.fromJSON(JSON.parse(JSON.stringify(theirRoot)));
    // Version 7 writes a bool key "false" as true.
    for (const theirs of typesIn(theirRoot).filter(({ name }) => name !== "Keys")) {
      const ours = ourRoot.lookupType(theirs.fullName);
      for (let round = 0; round < 10; round++) {
        const value = sample(theirs);
        const read = (type, writer) =>
          type.toObject(type.decode(writer.encode(value).finish()), { longs: String, defaults: true });
        expect(read(theirs, ours)).toEqual(read(theirs, theirs));
        expect(read(ours, theirs)).toEqual(read(ours, ours));
      }
    }
  }
});
