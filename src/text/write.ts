import { fromBinary } from "../codec/binary.js";
import { DecodeError, EncodeError } from "../errors.js";
import { enumNames } from "../format/enums.js";
import { checkDepth, Fault, oneofConflict, pathOf } from "../format/errors.js";
import { sortUnknowns } from "../format/extensions.js";
import { planOf } from "../format/plan-of.js";
import { Resolver } from "../format/registry.js";
import { parseRawFields, parseUnknown, type RawField } from "../format/unknown-fields.js";
import { checkedKey, checkedList, checkedMap, checkedMessage, checkedScalar, zeroOf } from "../format/values.js";
import { typeNameOf, wellKnownName } from "../format/well-known.js";
import { hasField } from "../plan/fields.js";
import type { EnumPlan, FieldPlan, Fields, MapKeyType, MessagePlan } from "../plan/plan.js";
import type { MessageType } from "../plan/types.js";
import { encodeUtf8 } from "../wire/utf8.js";
import { byteText, escapeBytes } from "./escape.js";
import { isTypeUrl, textNameOf } from "./names.js";
import type { ToTextOptions } from "./options.js";
import type { TextStyle } from "./style.js";

/** Each line ends in a newline. */
export function writeText(type: MessageType, message: unknown, options: ToTextOptions, style: TextStyle): string {
  const writer = new TextWriter(options, style, new Resolver(type, options.registry));
  try {
    writer.fields(planOf(type), message, 0);
  } catch (error) {
    throw error instanceof Fault
      ? new EncodeError(error.code, error.message, pathOf(planOf(type), writer.path))
      : error;
  }
  return writer.lines.join("");
}

class TextWriter {
  readonly lines: string[] = [];
  /** The names, keys and indexes that lead to the value being written. A `Fault` leaves them in place. */
  readonly path: (string | number)[] = [];
  private indent = "";

  constructor(
    private readonly options: ToTextOptions,
    private readonly style: TextStyle,
    private readonly resolver: Resolver,
  ) {}

  private line(text: string): void {
    this.lines.push(`${this.indent}${text}\n`);
  }

  private block(name: string, writeFields: () => void): void {
    const { indent } = this;
    this.line(`${name} {`);
    const unit = this.options.indent ?? 2;
    this.indent += typeof unit === "number" ? " ".repeat(unit) : unit;
    writeFields();
    this.indent = indent;
    this.line("}");
  }

  fields(plan: MessagePlan, value: unknown, depth: number): void {
    checkDepth(depth);
    const message = checkedMessage(value);
    if (this.options.expandAny && wellKnownName(plan) === "Any" && this.expandAny(plan, message, depth)) return;
    for (const oneof of plan.strict ? plan.oneofs : []) {
      const [first, second] = oneof.fields.filter((field) => hasField(message, field));
      if (second) throw oneofConflict(first, second);
    }
    const { extensions, rest } = sortUnknowns(plan, message, this.resolver);
    const members = plan.fields
      .filter((field) => this.style.writes(message, field))
      .map((field) => [field, message[field.property]] as const);
    if (extensions.length > 0) {
      members.push(...extensions);
      members.sort(([a], [b]) => a.number - b.number);
    }
    for (const [field, content] of members) this.field(plan, field, content, depth);
    if (this.options.omitUnknownFields) return;
    for (const entry of rest) {
      const field = parseUnknown(plan, entry);
      if (!field) throw new Fault("invalid-value", "an entry of $unknowns is not a whole field");
      this.unknownField(field, this.style.unknownDepth);
    }
  }

  /** False if the type is not known or the bytes are not valid: the `Any` is then written as it is. */
  private expandAny({ fields, strict }: MessagePlan, any: Fields, depth: number): boolean {
    const [url, bytes] = fields.map((field) => checkedScalar(field, any[field.property] ?? zeroOf(field), strict));
    const plan = isTypeUrl(url as string) && this.resolver.message(typeNameOf(url as string));
    if (!plan) return false;
    let message: object;
    try {
      message = fromBinary(plan, bytes as Uint8Array, { partial: true });
    } catch (error) {
      if (error instanceof DecodeError) return false;
      throw error;
    }
    this.block(`[${url}]`, () => this.fields(plan, message, depth + 1));
    return true;
  }

  private field(plan: MessagePlan, field: FieldPlan, content: unknown, depth: number): void {
    const name = textNameOf(plan, field);
    this.path.push(name);
    if (field.shape === "singular") this.value(name, field, content, plan.strict, depth);
    else if (field.shape === "map") this.map(name, field, checkedMap(content), plan.strict, depth);
    else {
      const list = checkedList(content);
      for (let i = 0; i < list.length; i++) {
        this.path.push(i);
        this.value(name, field, list[i], plan.strict, depth);
        this.path.pop();
      }
    }
    this.path.pop();
  }

  private map(name: string, field: FieldPlan, map: Fields, strict: boolean, depth: number): void {
    const type = field.keyType as MapKeyType;
    const entries = Object.keys(map).map((key) => ({
      key,
      text: type === "string" ? utf8Text(key) : checkedKey(field, key, strict),
    }));
    for (const { key, text } of entries.sort((a, b) => this.style.compareKeys(a.text, b.text, type))) {
      this.path.push(type === "string" ? key : text);
      this.block(name, () => {
        this.line(`key: ${type === "string" ? this.quoted(text) : text}`);
        this.value("value", field, map[key], strict, depth);
      });
      this.path.pop();
    }
  }

  private value(name: string, field: FieldPlan, value: unknown, strict: boolean, depth: number): void {
    const { message } = field;
    if (message) this.block(name, () => this.fields(message, value, depth + 1));
    else this.line(`${name}: ${this.scalar(field, checkedScalar(field, value, strict))}`);
  }

  private scalar({ type, enum: enumPlan }: FieldPlan, value: unknown): string {
    if (type === "string") return this.quoted(utf8Text(value as string));
    if (type === "bytes") return this.quoted(byteText(value as Uint8Array));
    if (type === "float" || type === "double") return this.style.number(value as number, type);
    return (type === "enum" && enumNames(enumPlan as EnumPlan).get(value as number)) || `${value}`;
  }

  private quoted(bytes: string): string {
    return `"${escapeBytes(bytes, this.style.escaped)}"`;
  }

  private unknownField({ number, kind, value }: RawField, budget: number): void {
    const looksNested = kind === "bytes" && value.length > 0 && budget > 0;
    const fields = kind === "group" ? value : looksNested ? parseRawFields(value, budget) : undefined;
    if (fields) {
      this.block(`${number}`, () => {
        for (const field of fields) this.unknownField(field, budget - 1);
      });
    } else if (kind === "fixed")
      this.line(`${number}: 0x${value.reduce((hex, byte) => byte.toString(16).padStart(2, "0") + hex, "")}`);
    else this.line(`${number}: ${kind === "bytes" ? this.quoted(byteText(value)) : value}`);
  }
}

function utf8Text(text: string): string {
  return /[\x80-\uffff]/.test(text) ? byteText(encodeUtf8(text)) : text;
}
