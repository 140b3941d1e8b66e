// What a generated file tells `tagwire/jspb` about a field, and the names that both sides derive from it.
import { capitalised, uncapitalised } from "../../plan/names.js";
import type { MapKeyType, ScalarType } from "../../plan/plan.js";

/** `Reference` stands for a message class. */
export interface FieldRow<Reference> {
  readonly number: number;
  /** As in the .proto file. A group has the name of its type. */
  readonly name: string;
  readonly type: ScalarType | "enum" | Reference;
  /** None for a singular field without presence, and for a map. */
  readonly label?: "optional" | "required" | "repeated" | "packed";
  /** Makes the field a map. */
  readonly key?: MapKeyType;
  readonly oneof?: string;
  /** Set for a message between tags: a proto2 group, or a field with delimited encoding. */
  readonly group?: "declared" | "delimited";
  /** `[jstype = JS_STRING]`. */
  readonly asString?: boolean;
  /** The declared default. Bytes are in base64. */
  readonly default?: string | number | boolean;
  /** An enum's first value, where that is not zero. */
  readonly first?: number;
}

type AnyRow = FieldRow<unknown>;

export const isList = ({ label }: AnyRow): boolean => label === "repeated" || label === "packed";

export const hasPresence = ({ label }: AnyRow): boolean => label === "optional" || label === "required";

/** Such a field reads as an empty message when it is unset, and is written as one. */
export const isRequiredMessage = ({ label, type }: AnyRow): boolean => label === "required" && typeof type !== "string";

/** Whether `toObject` gives an unset field's default, rather than `undefined`. */
export const isShownUnset = (row: AnyRow): boolean =>
  !hasPresence(row) || row.default !== undefined || row.type === "bytes" || isRequiredMessage(row);

/** A 64-bit integer is a number where that is exact, and otherwise a decimal string. */
export const numberIfExact = (decimal: string): number | string =>
  Number.isSafeInteger(+decimal) ? +decimal : decimal;

/** `foo_bar` is `FooBar`, and `fooBar` is `Foobar`. */
const upperCamel = (name: string): string => name.toLowerCase().split("_").map(capitalised).join("");

const stemOf = (row: AnyRow): string => (row.group === "declared" ? capitalised(row.name) : upperCamel(row.name));

const suffixOf = (row: AnyRow): string => (row.key ? "Map" : isList(row) ? "List" : "");

/** The base class has getters of these names. */
const unclashed = (name: string): string => (name === "Extension" || name === "JsPbMessageId" ? `${name}$` : name);

/** What follows `get`, `set`, `has` and `clear`. */
export const accessorName = (row: AnyRow): string => unclashed(stemOf(row) + suffixOf(row));

export const adderName = (row: AnyRow): string => `add${unclashed(stemOf(row))}`;

/** What `_asU8` and `_asB64` follow. */
export const bytesGetterName = (row: AnyRow): string => `get${stemOf(row)}${suffixOf(row)}`;

const RESERVED_WORDS = /* @__PURE__ */ new Set(
  /* @__PURE__ */ `abstract boolean break byte case catch char class const continue debugger default delete do double else
  enum export extends false final finally float for function goto if implements import in instanceof int interface long
  native new null package private protected public return short static super switch synchronized this throw throws
  transient try typeof var void volatile while with`.split(/\s+/),
);

/** A field's key in `toObject`, and an extension's name. */
export function objectKey(row: AnyRow): string {
  const name = stemOf(row) + suffixOf(row);
  const key = uncapitalised(name);
  return RESERVED_WORDS.has(key) ? `pb_${key}` : key;
}

export interface OneofRows<Row> {
  /** Such as `KindCase`. */
  readonly enumName: string;
  readonly cases: [name: string, number: number][];
  readonly members: Row[];
}

export function oneofsOf<Row extends AnyRow>(rows: readonly Row[]): OneofRows<Row>[] {
  const oneofs = new Map<string, OneofRows<Row>>();
  for (const row of rows) {
    if (row.oneof === undefined) continue;
    const oneof = oneofs.get(row.oneof) ?? {
      enumName: `${upperCamel(row.oneof)}Case`,
      cases: [[`${row.oneof.toUpperCase()}_NOT_SET`, 0]],
      members: [],
    };
    oneof.cases.push([row.name.toUpperCase(), row.number]);
    oneof.members.push(row);
    oneofs.set(row.oneof, oneof);
  }
  return [...oneofs.values()];
}
