import { accessorName, type FieldRow, isList, type OneofRows, objectKey, oneofsOf } from "../../generate/jspb/table.js";

/** What this folder needs of a message. Those of google-protobuf itself qualify. */
export interface AnyMessage {
  toArray(): unknown[];
}

export interface MessageClass<T extends AnyMessage = AnyMessage> {
  new (array?: unknown[]): T;
  readonly $schema: Schema;
  toObject(includeInstance: boolean | undefined, message: AnyMessage): object;
}

/** Classes are behind functions, because a field may refer to one that is defined later. */
export type Row = FieldRow<() => MessageClass>;

export interface Field extends Row {
  readonly getter: string;
  readonly tester: string;
  readonly objectKey: string;
  /** Its key on what the codec reads and writes. */
  readonly property: string;
}

/** Gives every field one shape, which keeps the loops over fields fast. */
const BLANK_ROW = {
  label: undefined,
  key: undefined,
  oneof: undefined,
  group: undefined,
  asString: undefined,
  default: undefined,
  first: undefined,
};

export function fieldOf(row: Row): Field {
  const name = accessorName(row);
  return {
    ...BLANK_ROW,
    ...row,
    getter: `get${name}`,
    tester: `has${name}`,
    objectKey: objectKey(row),
    property: `f${row.number}`,
  };
}

/** The class of a field's messages, if it holds messages. */
export const classOf = ({ type }: Row): MessageClass | undefined => (typeof type === "function" ? type() : undefined);

/** The zero value of a scalar, as a message stores it. */
export function zeroOf({ type, asString }: Row): string | number | boolean {
  if (type === "string" || type === "bytes") return "";
  return type === "bool" ? false : asString ? "0" : 0;
}

/** Identifies an extension to `getExtension` and `setExtension`. `_T` is the type of its value. */
export class ExtensionFieldInfo<_T = unknown> {
  readonly fieldIndex: number;
  readonly fieldName: Record<string, number>;
  readonly isRepeated: number;

  constructor(readonly $field: Field) {
    this.fieldIndex = $field.number;
    this.fieldName = { [$field.objectKey]: 0 };
    this.isRepeated = Number(isList($field));
  }

  get ctor(): MessageClass | null {
    return classOf(this.$field) ?? null;
  }

  isMessageType(): boolean {
    return typeof this.$field.type === "function";
  }
}

/** A field number past which google-protobuf never stores a value in the array itself. */
const HIGHEST_PIVOT = 500;

export class Schema {
  /** In declaration order. */
  readonly fields: readonly Field[];
  readonly lists: readonly Field[];
  readonly oneofs: readonly OneofRows<Field>[];
  /** By number. Grows as the files that declare them are loaded. */
  readonly extensions: Record<number, ExtensionFieldInfo> = Object.create(null);
  /** The first field number whose value goes in the object at the end of a message's array. */
  readonly pivot: number;
  private byNumber: Map<number, Field> | undefined;

  constructor(
    readonly fullName: string,
    rows: readonly Row[],
    readonly messageSet: boolean,
  ) {
    this.fields = rows.map(fieldOf);
    this.lists = this.fields.filter(isList);
    this.oneofs = oneofsOf(this.fields);
    this.pivot = Math.min(rows.reduce((highest, { number }) => Math.max(highest, number), 0) + 1, HIGHEST_PIVOT);
  }

  /** The declared fields and then the extensions, by number. */
  get allFields(): ReadonlyMap<number, Field> {
    this.byNumber ??= new Map(
      [...this.fields, ...Object.values(this.extensions).map(({ $field }) => $field)].map((field) => [
        field.number,
        field,
      ]),
    );
    return this.byNumber;
  }

  extend(extension: ExtensionFieldInfo): void {
    this.extensions[extension.fieldIndex] = extension;
    this.byNumber = undefined;
  }
}
