import fc from "fast-check";
import { KEYS, SCALARS } from "./schemas.js";

function scalar(type: string): fc.Arbitrary<unknown> {
  const unsigned = /^(uint|fixed)/.test(type);
  if (type.endsWith("32")) return unsigned ? fc.integer({ min: 0, max: 2 ** 32 - 1 }) : fc.integer();
  if (type.endsWith("64")) {
    const cut = unsigned ? BigInt.asUintN : BigInt.asIntN;
    return fc.tuple(fc.bigInt(0n, 2n ** 64n - 1n), fc.nat(63)).map(([bits, shift]) => cut(64, bits) >> BigInt(shift));
  }
  const decimal = fc.tuple(fc.integer(), fc.nat(12)).map(([digits, places]) => digits / 10 ** places);
  return {
    bool: fc.boolean(),
    string: fc.oneof(
      fc.string({ unit: "binary" }),
      fc.string({ unit: "binary-ascii" }),
      fc.string({ maxLength: 150, size: "max" }),
    ),
    bytes: fc.uint8Array({ maxLength: 100, size: "max" }),
    float: fc.oneof(fc.float(), decimal.map(Math.fround)),
    double: fc.oneof(fc.double(), decimal),
  }[type] as fc.Arbitrary<unknown>;
}

const capitalised = (type: string) => type[0].toUpperCase() + type.slice(1);
const color = fc.constantFrom(0, 1, -5, 9);

function all(depth: number): fc.Arbitrary<object> {
  const child = depth > 0 ? all(depth - 1) : fc.constant({});
  const keyOf = (type: string) =>
    scalar(type)
      .map(String)
      .filter((key) => key !== "__proto__");
  const fields = Object.fromEntries([
    ...SCALARS.map((type) => [`one${capitalised(type)}`, scalar(type)]),
    ...SCALARS.map((type) => [`many${capitalised(type)}`, fc.array(scalar(type), { maxLength: 4 })]),
    ...KEYS.map((type) => [`by${capitalised(type)}`, fc.dictionary(keyOf(type), scalar("string"), { maxKeys: 3 })]),
  ]);
  const nested = {
    child,
    children: fc.array(child, { maxLength: 2 }),
    named: fc.dictionary(keyOf("string"), child, { maxKeys: 1 }),
  };
  return fc.record(
    { ...fields, ...nested, color, colors: fc.array(color), maybe: fc.nat(1), number: fc.nat(1) },
    { requiredKeys: [] },
  );
}

/** Plain objects for `t.All`, the same on every run. */
export const samples: any[] = fc.sample(all(1), { seed: 1, numRuns: 60 });
