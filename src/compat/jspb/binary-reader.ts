import { DecodeError } from "../../errors.js";
import { numberIfExact } from "../../generate/jspb/table.js";
import { isLongType, isPackable, isUnsigned, wireTypeOf } from "../../plan/fields.js";
import type { ScalarType } from "../../plan/plan.js";
import { joinString } from "../../wire/int64.js";
import { Reader } from "../../wire/reader.js";
import { WIRE_TYPES } from "../shared/wire-types.js";
import { asBytes, type ByteSource, plainCopy } from "./bytes.js";
import { type Scalars, scalarTypes } from "./scalars.js";
import { deeper } from "./slots.js";

type Packable = Exclude<keyof Scalars, "String" | "Bytes">;
type ReadMessage<T> = (message: T, reader: BinaryReader) => unknown;

type ScalarReaders = { [Name in keyof Scalars as `read${Name}`]: () => Scalars[Name] } & {
  [Name in Packable as `readPacked${Name}`]: () => Scalars[Name][];
} & { [Name in Packable as `readPackable${Name}Into`]: (values: Scalars[Name][]) => void };

export interface BinaryReader extends ScalarReaders {}

/** Reads fields one by one: call `nextField`, and then read or skip the value. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the static block adds what the interface declares
export class BinaryReader {
  private readonly wire: Reader;
  private tag = 0;
  private depth = 0;

  constructor(bytes?: ByteSource, start = 0, length?: number) {
    this.wire = new Reader(asBytes(bytes).subarray(start, length === undefined ? undefined : start + length));
  }

  static {
    const methods = BinaryReader.prototype as unknown as Record<string, unknown>;
    for (const [name, type] of scalarTypes()) {
      const take = (wire: Reader): unknown => readScalar(wire, type, name.endsWith("String"));
      function readInto(this: BinaryReader, values: unknown[]): unknown[] {
        if (!this.isDelimited()) values.push(take(this.expect(wireTypeOf(type))));
        else {
          for (const run = new Reader(this.wire.bytes()); run.pos < run.len; ) values.push(take(run));
        }
        return values;
      }
      methods[`read${name}`] = function (this: BinaryReader) {
        return take(this.expect(wireTypeOf(type)));
      };
      if (!isPackable(type)) continue;
      methods[`readPackable${name}Into`] = readInto;
      methods[`readPacked${name}`] = function (this: BinaryReader) {
        return readInto.call(this, []);
      };
    }
  }

  /** Moves to the next field, and says whether there is one. */
  nextField(): boolean {
    if (this.wire.pos >= this.wire.len) return false;
    this.tag = this.wire.tag();
    return true;
  }

  getFieldNumber(): number {
    return this.tag >>> 3;
  }

  getWireType(): number {
    return this.tag & 7;
  }

  isEndGroup(): boolean {
    return this.getWireType() === WIRE_TYPES.ENDGROUP;
  }

  isDelimited(): boolean {
    return this.getWireType() === WIRE_TYPES.LDELIM;
  }

  getCursor(): number {
    return this.wire.pos;
  }

  getBuffer(): Uint8Array {
    return this.wire.buf;
  }

  skipField(): void {
    this.wire.skipType(this.getWireType(), 0, this.getFieldNumber());
  }

  readMessage<T>(message: T, read: ReadMessage<T>): void {
    const wire = this.expect(WIRE_TYPES.LDELIM);
    const outerEnd = wire.len;
    const size = wire.size();
    wire.len = wire.skip(size).pos;
    wire.pos -= size;
    this.descend(message, read);
    wire.pos = wire.len;
    wire.len = outerEnd;
  }

  readGroup<T>(field: number, message: T, read: ReadMessage<T>): void {
    this.expect(WIRE_TYPES.STARTGROUP);
    this.descend(message, read);
    if (this.isEndGroup() && this.getFieldNumber() === field) return;
    throw new DecodeError("invalid-group", `group ${field} does not end`, "", this.wire.pos);
  }

  private descend<T>(message: T, read: ReadMessage<T>): void {
    this.depth = deeper(this.depth);
    read(message, this);
    this.depth--;
  }

  private expect(wireType: number): Reader {
    if (this.getWireType() === wireType) return this.wire;
    const fault = `field ${this.getFieldNumber()} has wire type ${this.getWireType()}, not ${wireType}`;
    throw new DecodeError("invalid-wire-type", fault, "", this.wire.pos);
  }
}

function readScalar(wire: Reader, type: ScalarType, asString: boolean): unknown {
  if (type === "string") return wire.stringVerify();
  if (type === "bytes") return plainCopy(wire.bytes());
  if (!isLongType(type)) return wire[type]();
  const value = wire[type]();
  // A program may have turned `Long` off, and then gets numbers.
  const decimal = typeof value === "number" ? String(value) : joinString(value.low, value.high, isUnsigned(type));
  return asString ? decimal : numberIfExact(decimal);
}
