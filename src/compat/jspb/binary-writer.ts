import { isPackable, wireTypeOf } from "../../plan/fields.js";
import { Writer } from "../../wire/writer.js";
import { WIRE_TYPES } from "../shared/wire-types.js";
import { asBase64, asBytes, plainCopy } from "./bytes.js";
import { type Scalars, scalarTypes } from "./scalars.js";

type Optional<T> = T | null | undefined;
type WriteMessage<T> = (message: T, writer: BinaryWriter) => void;

type ScalarWriters = {
  [Name in keyof Scalars as `write${Name}`]: (field: number, value: Optional<Scalars[Name]>) => void;
} & {
  [Name in keyof Scalars as `writeRepeated${Name}` | `writePacked${Exclude<Name, "String" | "Bytes">}`]: (
    field: number,
    values: Optional<readonly Scalars[Name][]>,
  ) => void;
};

export interface BinaryWriter extends ScalarWriters {}

/** Writes fields one by one. A value that is `null` or `undefined` is left out. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the static block adds what the interface declares
export class BinaryWriter {
  private wire = new Writer();

  static {
    const methods = BinaryWriter.prototype as unknown as Record<string, unknown>;
    for (const [name, type] of scalarTypes()) {
      const put = (wire: Writer, value: unknown) => wire[type]((type === "bytes" ? asBytes(value) : value) as never);
      function write(this: BinaryWriter, field: number, value: unknown): void {
        if (value != null) put(this.tag(field, wireTypeOf(type)), value);
      }
      methods[`write${name}`] = write;
      methods[`writeRepeated${name}`] = function (this: BinaryWriter, field: number, values: Optional<unknown[]>) {
        for (const value of values ?? []) write.call(this, field, value);
      };
      if (!isPackable(type)) continue;
      methods[`writePacked${name}`] = function (this: BinaryWriter, field: number, values: Optional<unknown[]>) {
        if (!values?.length) return;
        const wire = this.tag(field, WIRE_TYPES.LDELIM).fork();
        for (const value of values) put(wire, value);
        wire.ldelim();
      };
    }
  }

  writeMessage<T>(field: number, message: Optional<T>, write: WriteMessage<T>): void {
    if (message == null) return;
    this.tag(field, WIRE_TYPES.LDELIM).fork();
    write(message, this);
    this.wire.ldelim();
  }

  writeRepeatedMessage<T>(field: number, messages: Optional<readonly T[]>, write: WriteMessage<T>): void {
    for (const message of messages ?? []) this.writeMessage(field, message, write);
  }

  writeGroup<T>(field: number, message: Optional<T>, write: WriteMessage<T>): void {
    if (message == null) return;
    this.tag(field, WIRE_TYPES.STARTGROUP);
    write(message, this);
    this.tag(field, WIRE_TYPES.ENDGROUP);
  }

  /** Adds fields that are already encoded. */
  writeSerializedMessage(bytes: Uint8Array, start: number, end: number): void {
    this.wire.raw(bytes.subarray(start, end));
  }

  getResultBuffer(): Uint8Array {
    const result = plainCopy(this.wire.finish());
    this.wire = new Writer().raw(result);
    return result;
  }

  getResultBase64String(): string {
    return asBase64(this.getResultBuffer());
  }

  reset(): void {
    this.wire = new Writer();
  }

  private tag(field: number, wireType: number): Writer {
    return this.wire.uint32(field * 8 + wireType);
  }
}
