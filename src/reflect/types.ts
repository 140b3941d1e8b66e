import type { LongType, MapKeyType, ScalarType } from "../plan/plan.js";

const table = <Entries extends object>(entries: Entries): Entries => Object.assign(Object.create(null), entries);

const int32s = { int32: 0, uint32: 0, sint32: 0, fixed32: 5, sfixed32: 5 };
const int64s = { int64: 0, uint64: 0, sint64: 0, fixed64: 1, sfixed64: 1 };

/** The wire types of the 64-bit integers. */
const long: Record<LongType, number> = table(int64s);

/** The wire types of the types that may key a map. */
const mapKey: Record<MapKeyType, number> = table({ ...int32s, ...int64s, bool: 0, string: 2 });

/** The wire types of the types that may be packed. */
const packed: Record<Exclude<ScalarType, "string" | "bytes">, number> = table({
  double: 1,
  float: 5,
  ...int32s,
  ...int64s,
  bool: 0,
});

/** The wire types of the scalar types. */
const basic: Record<ScalarType, number> = table({ ...packed, string: 2, bytes: 2 });

type Zeros = Record<Exclude<keyof typeof packed, "bool">, number>;

/** What an unset field of each type reads as. */
const defaults: Zeros & { bool: boolean; string: string; bytes: number[]; message: null } = table({
  ...(Object.fromEntries(Object.keys(packed).map((type) => [type, 0])) as Zeros),
  bool: false,
  string: "",
  bytes: Object.freeze([]) as never,
  message: null,
});

/** Tables by the name of a scalar type. */
export const types = { basic, defaults, long, mapKey, packed };
