import type { ScalarType } from "../../plan/plan.js";

const SMALLS = ["Int32", "Uint32", "Sint32", "Fixed32", "Sfixed32", "Float", "Double", "Enum"] as const;
const LONGS = ["Int64", "Uint64", "Sint64", "Fixed64", "Sfixed64"] as const;

type Small = (typeof SMALLS)[number];
type Long = (typeof LONGS)[number];

/** What `BinaryReader` and `BinaryWriter` call each scalar type, and its value. */
export type Scalars = Record<Small | Long, number> &
  Record<`${Long}String` | "String", string> & { Bool: boolean; Bytes: Uint8Array };

export function scalarTypes(): [name: string, type: ScalarType][] {
  const names = [...SMALLS, "Bool", "String", "Bytes", ...LONGS, ...LONGS.map((name) => `${name}String`)];
  return names.map((name) => [
    name,
    name
      .replace(/(64)String$/, "$1")
      .replace("Enum", "int32")
      .toLowerCase() as ScalarType,
  ]);
}
