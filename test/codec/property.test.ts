import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { createFileRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import { reflect } from "@bufbuild/protobuf/reflect";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { toHex } from "../support/hex.js";
import { protoc } from "../support/protoc.js";
import { describeEngines, plainValue } from "./engines.js";
import { randomSchemas, randomValue } from "./random-schemas.js";

const SEED = 20261221;
const schemas = randomSchemas(SEED, 30);
const files = Object.keys(schemas);
const names = files.map((file) => file.replace(".proto", ".A"));
const folder = scratch(schemas);

const compiled = protoc(["-I.", "-oset.binpb", ...files], { cwd: folder });
if (!compiled.ok) throw new Error(compiled.stderr);
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(`${folder}/set.binpb`)));

/** What protobuf-es has read, in the form of the table of cases. */
function peerValue(message) {
  const convert = (value) => (value?.desc ? peerValue(value) : value);
  const entries = message.fields
    .filter((field) => message.isSet(field))
    .map((field) => {
      const value = message.get(field);
      if (field.fieldKind === "list") return [field.name, [...value].map(convert)];
      if (field.fieldKind !== "map") return [field.name, convert(value)];
      return [field.name, Object.fromEntries([...value].map(([key, element]) => [key, convert(element)]))];
    });
  return Object.fromEntries(entries);
}

const edits = fc.array(fc.record({ at: fc.nat(), byte: fc.nat(255), cut: fc.nat(2) }), { minLength: 1, maxLength: 3 });

/** What the first engine with each set of defaults made of the damaged inputs. */
const outcomes = new Map();

describeEngines((_typeOf, engine) => {
  let typeOf;
  beforeAll(async () => {
    typeOf = await engine.build(folder, files);
  });

  test("agrees with protobuf-es on random schemas and values", () => {
    for (const name of names) {
      const type = typeOf(name);
      const schema = registry.getMessage(name);
      const agrees = (value) => {
        const read = fromBinary(schema, new Uint8Array(type.toBinary(value)));
        deepStrictEqual(peerValue(reflect(schema, read)), value);
        deepStrictEqual(plainValue(type.$plan, type.fromBinary(toBinary(schema, read))), value);
      };
      fc.assert(fc.property(randomValue(type.$plan), agrees), { seed: SEED, numRuns: 12 });
    }
  });

  test("gives the same results and errors as the other engines for damaged input", () => {
    const results = names.flatMap((name) => {
      const type = typeOf(name);
      const samples = fc.sample(fc.tuple(randomValue(type.$plan, 1), fc.array(edits, { minLength: 20 })), {
        seed: SEED,
        numRuns: 3,
      });
      return samples.flatMap(([value, damages]) =>
        damages.map((damage) => {
          const bytes = [...type.toBinary(value)];
          for (const { at, byte, cut } of damage) bytes.splice(at % (bytes.length + 1), cut, byte);
          try {
            return toHex(type.toBinary(type.fromBinary(Uint8Array.from(bytes))));
          } catch (error) {
            expect(error.name).toBe("DecodeError");
            return error.message;
          }
        }),
      );
    });
    const refused = results.filter((result) => result.includes("offset")).length / results.length;
    expect(refused > 0.2 && refused < 0.95).toBe(true);
    if (outcomes.has(engine.strict)) expect(results).toEqual(outcomes.get(engine.strict));
    else outcomes.set(engine.strict, results);
  });
});
