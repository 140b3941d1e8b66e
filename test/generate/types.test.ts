import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { repoPath } from "../support/protoc.js";
import { generateInto, project, typeErrors } from "./project.js";
import { AWKWARD, SHOP } from "./schemas.js";

const USAGE = `
import { toJsonString } from "tagwire/json";
import { createClient, type Transport } from "tagwire/rpc";
import { getExtension, Timestamp } from "tagwire/wkt";
import { luckyNumbers, Owner } from "./common/owner_pb.js";
import { Array as Names, Choice, Fields, Nothing, Outer } from "./names_pb.js";
import { Pet, type PetInit, Shop } from "./shop/pet_pb.js";

type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
const is = <Expected>() => <Actual>(_: Actual, ..._proof: Same<Actual, Expected> extends true ? [] : [never]) => {};

const pet = Pet.create({ name: "Rex", kind: Pet.Kind.CAT, chipId: 7, toys: [{ parts: [{ serial: "1" }] }], cage: 1 });
is<bigint>()(pet.chipId);
is<string>()(pet.price);
is<Pet.Toy[]>()(pet.toys);
is<Pet.Kind>()(pet.kind);
is<number | null | undefined>()(pet.age);
is<Timestamp | null | undefined>()(pet.born);
is<Pet.Toy.Part>()(Pet.Toy.Part.create() satisfies Pet.Toy.PartInit);
is<"owner" | "cage" | undefined>()(pet.home);
if (pet.home === "owner") is<Owner>()(pet.owner);
if (pet.home === "cage") is<number>()(pet.cage);
is<1 | 2>()(Owner.create().tier);
is<bigint[]>()(getExtension(Owner, Owner.create(), luckyNumbers));
is<Outer.Array>()(Outer.Array.create());
is<number[]>()(Names.create().n);

pet satisfies PetInit;
Pet.toBinary({ ...pet, mother: { mother: pet, chipId: "5" } });
toJsonString(Pet, pet);
Fields.create({});
Choice.create({ class: 1 });
Nothing.toBinary(Nothing.create({}));

declare const transport: Transport;
const client = createClient(Shop, transport);
client.getPet({ name: "Ada" }).then((found) => is<Pet>()(found));

// @ts-expect-error: no such field
Pet.create({ nmae: "Rex" });
// @ts-expect-error: no such field, nested
Pet.toBinary({ toys: [{ colour: 1 }] });
// @ts-expect-error: no fields at all
Nothing.create({ a: 1 });
// @ts-expect-error: wrong type
Pet.create({ age: "3" });
// @ts-expect-error: wrong key
Pet.create({ toysByShelf: { top: {} } });
// @ts-expect-error: no such value
Pet.Kind.COW;
// @ts-expect-error: no such number
Pet.create({ kind: 9 });
// @ts-expect-error: an open enum may hold other numbers
pet.kind satisfies 0 | 1 | 2;
// @ts-expect-error: two members of a oneof
Pet.create({ cage: 1, owner: {} });
// @ts-expect-error: not narrowed
pet.owner.name;
// @ts-expect-error: no such member
pet.home === "kennel";
// @ts-expect-error: a decoded message is precise
pet.chipId = 1;
// @ts-expect-error: another message's field
client.getPet({ chipId: 1 });
// @ts-expect-error: a stream is no promise
client.watch({}).then;
`;

const times = (count: number, print: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => print(n)).join("\n");

/** Unions that TypeScript refuses to multiply out. */
const HUGE = `syntax = "proto3";
enum E { ${times(600, (n) => `V${n} = ${n};`)} }
message M { ${times(20, (n) => `oneof o${n} { E e${n} = ${n * 2 + 1}; M m${n} = ${n * 2 + 2}; }`)} }`;

const HUGE_USAGE = `import { M } from "./huge_pb.js";
M.toBinary({ m0: M.create(), m1: { e0: 2 } });
M.toBinary({ ...M.create(), m19: {} });`;

describe("generated types", () => {
  const variants = { speed: {}, size: { optimize: "size" }, declarations: { target: "js" } } as const;
  const usages = Object.fromEntries(Object.keys(variants).map((name) => [`${name}/usage.ts`, USAGE]));
  const folder = project({ ...SHOP, ...AWKWARD, ...usages, "huge.proto": HUGE, "huge/usage.ts": HUGE_USAGE });
  for (const [name, options] of Object.entries(variants)) {
    generateInto(join(folder, name), folder, ["shop/pet.proto", "names.proto"], options);
  }
  generateInto(join(folder, "long"), folder, ["shop/pet.proto"], { longs: "long" });

  generateInto(join(folder, "huge"), folder, ["huge.proto"]);

  it("accept right code and reject wrong code", () => {
    expect(typeErrors(folder)).toBe("");
  });

  it("do so in TypeScript 5", () => {
    const older = project({ ...SHOP, ...AWKWARD, "usage.ts": USAGE });
    generateInto(older, older, ["shop/pet.proto", "names.proto"], { target: "js" });
    generateInto(join(older, "ts"), older, ["shop/pet.proto"]);
    expect(typeErrors(older, "typescript5", { skipDefaultLibCheck: true })).toBe("");
  });

  it("carry comments and deprecation over, and have no any", () => {
    const text = readFileSync(join(folder, "speed/shop/pet_pb.ts"), "utf8");
    expect(text).toContain(
      "/**\n * An animal\n * for sale.\n */\nexport type Pet = {\n  /** What it answers to. */\n  name: string;",
    );
    expect(text).toContain("  /** Barks. */\n  DOG: 0,\n  CAT: 1,\n  /** @deprecated */\n  DODO: 2,");
    expect(text).toContain("  /** @deprecated */\n  photo: Uint8Array;");
    expect(text).toContain("/** Where it lives. */\n  home:");
    expect(text).toContain("/** Finds one. */\n  readonly getPet:");
    expect(text).not.toMatch(/\bany\b|@ts-/);
  });

  it("check for a sample of Google's APIs", () => {
    const google = repoPath("node_modules/google-proto-files");
    const names = ["google/pubsub/v1", "google/firestore/v1", "google/type"].flatMap((path) =>
      readdirSync(join(google, path))
        .filter((name) => name.endsWith(".proto"))
        .map((name) => `${path}/${name}`),
    );
    const sample = project();
    expect(generateInto(sample, google, names)).toContain("google/api/annotations_pb.ts");
    expect(typeErrors(sample)).toBe("");
  });
});
