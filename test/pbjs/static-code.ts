import { symlinkSync } from "node:fs";
import { join } from "node:path";
import protobufjs from "protobufjs";
import { expect } from "vitest";
import { outcome } from "../drop-in/compare.js";
import { OPTIONS } from "../drop-in/every-kind.js";
import { sampler } from "../drop-in/samples.js";
import { project as bareProject } from "../generate/project.js";
import { repoPath } from "../support/protoc.js";

/** A user's project, with the package and its `long`. */
export function project(files: Record<string, string>): string {
  const folder = bareProject(files);
  symlinkSync(repoPath("node_modules/long"), join(folder, "node_modules/long"), "junction");
  return folder;
}

/** What a command's `main` gives its callback. */
export function outputOf(command, args: string[]): string {
  let result;
  command.main(args, (error, output) => (result = { error, output }));
  if (result.error) throw result.error;
  return result.output;
}

/** Runs a CommonJS module of static code on `library`, with a root of its own. */
export function instantiate(code: string, library) {
  const module = { exports: {} as any };
  new Function("require", "module", code)(() => ({ ...library, roots: {} }), module);
  return module.exports;
}

/** Expects `probe` to give the same for two versions of a class. */
export function expectSame(classes: object[], label: string, probe: (Class: any) => unknown): void {
  const [expected, actual] = classes.map((Class) => outcome(() => probe(Class)));
  if (actual !== expected) expect(actual, `${label}: ${probe}`).toBe(expected);
}

/** Puts seeded values of each top-level message of `schema` through two roots of static code. */
export function expectSameOnSamples(schema: string, roots: object[], rounds = 8): void {
  const types = protobufjs
    .parse(schema)
    .root.resolveAll()
    .nestedArray.filter((member) => member.fields);
  expect(types.length).toBeGreaterThan(5);
  const { sample, spoil } = sampler(2);
  for (const type of types) {
    const same = (probe) =>
      expectSame(
        roots.map((root) => root[type.name]),
        type.name,
        probe,
      );
    for (let round = 0; round < rounds; round++) {
      const value = sample(type);
      const spoilt = spoil(type, sample(type));
      const bytes = type.encode(value).finish();
      const twice = Buffer.concat([bytes, type.encode(sample(type)).finish()]);
      same((Class) => Class.encode(value).finish());
      same((Class) => Class.create(value));
      same((Class) => Class.decode(bytes));
      same((Class) => Class.decode(twice));
      same((Class) => Class.decodeDelimited(Class.encodeDelimited(Class.decode(bytes)).finish()));
      same((Class) => Class.fromObject(value));
      same((Class) => Class.fromObject(JSON.parse(JSON.stringify(Class.decode(bytes)))));
      same((Class) => OPTIONS.map((options) => Class.toObject(Class.decode(bytes), options)));
      same((Class) => [Class.verify(value), Class.verify(spoilt)]);
    }
  }
}
