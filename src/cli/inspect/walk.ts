import { isUtf8 } from "node:buffer";
import { isPackable, wireTypeOf } from "../../plan/fields.js";
import { type FieldPlan, type MessagePlan, perPlan } from "../../plan/plan.js";
import { settings } from "../../wire/settings.js";
import { count } from "../terminal.js";
import { type Fault, isMessage, readRecord, readSpan, type Span, type WireRecord, WireType } from "./records.js";
import { guessNumber, isText, type NumericType, showBytes, showNumber, showText } from "./values.js";

/** One line of the tree. */
export interface FieldRow {
  offset: number;
  depth: number;
  number: number;
  /** Missing for a field that no schema describes. */
  name: string | undefined;
  wireType: number;
  value: string;
  /** Where the field ends. For a group, where its tag does. */
  end: number;
}

export interface FaultRow extends Fault {
  depth: number;
}

export type Row = FieldRow | FaultRow;

type Field = Pick<FieldPlan, "name" | "shape" | "type" | "validateUtf8"> & Partial<FieldPlan>;
type FieldTable = ReadonlyMap<number, Field>;

const fieldsOf = perPlan((plan: MessagePlan): FieldTable => new Map(plan.fields.map((field) => [field.number, field])));

function nestedFields(field: Field): FieldTable | undefined {
  const { keyType, validateUtf8, message } = field;
  if (!keyType) return message && fieldsOf(message);
  return new Map<number, Field>([
    [1, { name: "key", shape: "singular", type: keyType, validateUtf8 }],
    [2, { name: "value", shape: "singular", type: field.type, validateUtf8, message, enum: field.enum }],
  ]);
}

function accepts(field: Field, wireType: number): boolean {
  if (field.shape === "map") return wireType === WireType.len;
  if (field.delimited) return wireType === WireType.group;
  return wireType === wireTypeOf(field.type) || (wireType === WireType.len && field.shape === "list");
}

/** Lists all that can be read of a payload, in order. After damage it goes on at the end of the enclosing message. */
export class Walker {
  /** `width` is about the most characters that a value may take. */
  constructor(
    private readonly bytes: Buffer,
    private readonly width: number,
  ) {}

  rows(plan: MessagePlan | undefined): Iterable<Row> {
    return this.fields({ start: 0, end: this.bytes.length }, plan && fieldsOf(plan), 0);
  }

  /** Returns where a group ends, or `undefined` if it does not. */
  private *fields(
    { start, end }: Span,
    table: FieldTable | undefined,
    depth: number,
    group?: FieldRow,
  ): Generator<Row, number | undefined> {
    const fail = (code: string, reason: string, offset: number): FaultRow => ({ code, reason, offset, depth });
    if (depth > settings.recursionLimit) {
      yield fail("too-deep", `messages nest more than ${settings.recursionLimit} levels deep`, start);
      return;
    }
    for (let offset: number | undefined = start; offset < end; ) {
      const record = readRecord(this.bytes, offset, end);
      if ("code" in record) return void (yield { ...record, depth });
      if (record.wireType === WireType.endGroup) {
        if (record.number === group?.number) return record.end;
        return void (yield fail("invalid-group", `group ${record.number} ends but is not open`, offset));
      }
      offset = yield* this.field(record, offset, end, table?.get(record.number), depth);
      if (offset === undefined) return;
    }
    if (group) yield fail("truncated", `group ${group.number} does not end`, group.offset);
    return;
  }

  /** Returns where the next field starts, or `undefined` if that cannot be known. */
  private *field(
    record: WireRecord,
    offset: number,
    limit: number,
    declared: Field | undefined,
    depth: number,
  ): Generator<Row, number | undefined> {
    const { number, wireType, start, end, fault } = record;
    const field = declared && accepts(declared, wireType) ? declared : undefined;
    const name = field ? field.name : declared && `(${declared.name} has another wire type)`;
    const row = (value: string): FieldRow => ({ offset, depth, number, name, wireType, value, end });
    const typeName = field?.shape === "map" ? "map entry" : (field?.message?.fullName ?? "message");
    if (wireType === WireType.group) {
      const opening = row(typeName);
      yield opening;
      return yield* this.fields({ start, end: limit }, field && nestedFields(field), depth + 1, opening);
    }
    const content = this.bytes.subarray(start, end);
    if (wireType !== WireType.len) {
      if (fault) yield row(showBytes(content, this.width));
      else
        yield row(field ? showNumber(content, field.type as NumericType, field.enum) : guessNumber(content, wireType));
    } else if (field ? field.keyType || field.message : this.looksLikeMessage(record, depth)) {
      yield row(`${typeName} (${count(content.length, "byte")})`);
      yield* this.fields(record, field && nestedFields(field), depth + 1);
    } else {
      const [value, flaw] = this.leaf(record, field);
      yield row(value);
      if (flaw && !fault) yield { ...flaw, depth };
    }
    if (!fault) return end;
    yield { ...fault, depth };
    return;
  }

  private looksLikeMessage(span: Span, depth: number): boolean {
    const content = this.bytes.subarray(span.start, span.end);
    // Much text parses as fields by chance. But a line feed is also the tag of field 1, and text rarely starts with one.
    if (depth >= settings.recursionLimit || (content[0] !== 0x0a && isText(content))) return false;
    return isMessage(this.bytes, span);
  }

  /** A length-delimited value that is not a message. */
  private leaf(span: Span, field: Field | undefined): [string, Fault?] {
    const content = this.bytes.subarray(span.start, span.end);
    if (field && isPackable(field.type)) return this.packed(span, field);
    const isString = field?.type === "string";
    if (isString ? isUtf8(content) : isText(content)) return [showText(content, this.width)];
    const shown = showBytes(content, this.width);
    if (!isString || !field.validateUtf8) return [shown];
    return [shown, { code: "invalid-utf8", reason: "invalid UTF-8", offset: span.start + validUtf8Length(content) }];
  }

  private packed({ start, end }: Span, field: Field): [string, Fault?] {
    const wireType = wireTypeOf(field.type);
    let shown = "";
    let total = 0;
    let isCut = false;
    let fault: Fault | undefined;
    for (let at = start; at < end; total++) {
      const element = readSpan(this.bytes, wireType, at, end);
      if ((fault = element.fault)) break;
      const content = (isCut ||= shown.length > this.width) ? undefined : this.bytes.subarray(at, element.end);
      if (content) shown += `${total ? ", " : ""}${showNumber(content, field.type as NumericType, field.enum)}`;
      at = element.end;
    }
    return [isCut ? `[${shown}, …] (${count(total, "value")})` : `[${shown}]`, fault];
  }
}

function validUtf8Length(bytes: Buffer): number {
  // Decoding replaces the first invalid sequence with U+FFFD, so the copy differs from there on.
  const copy = Buffer.from(bytes.toString());
  let length = copy.findIndex((byte, at) => byte !== bytes[at]);
  while (length > 0 && copy[length] >> 6 === 2) length--;
  return length;
}
