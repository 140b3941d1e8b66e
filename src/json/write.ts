import { fitsFloat } from "../codec/write.js";
import { decodeEmbedded } from "../format/embedded.js";
import { checkDepth, Fault, missingRequired } from "../format/errors.js";
import { sortUnknowns } from "../format/extensions.js";
import type { Resolver } from "../format/registry.js";
import { unknownsOf } from "../format/unknown-fields.js";
import {
  checkedKey,
  checkedList,
  checkedMap,
  checkedMessage,
  checkedScalar,
  isMap,
  splitLong,
} from "../format/values.js";
import type { Fields } from "../plan/plan.js";
import { halves, joinNumber } from "../wire/int64.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, COMMA, OPEN_ARRAY, OPEN_OBJECT } from "./characters.js";
import { formatFieldMask } from "./field-mask.js";
import { type EnumLayout, extensionSlotOf, type Layout, layoutOf, type Slot } from "./layout.js";
import type { ToJsonOptions } from "./options.js";
import type { Output } from "./output.js";
import { formatDuration, formatTimestamp } from "./time.js";

/** Writes messages straight to JSON text. A value in its usual form passes one inline test; any other is checked in full. */
export class JsonWriter {
  private readonly printDefaults: boolean;
  private readonly protoNames: boolean;
  private readonly enumsAsNumbers: boolean;

  constructor(
    private readonly out: Output,
    private readonly options: ToJsonOptions,
    private readonly resolver: Resolver,
  ) {
    this.printDefaults = !!options.printDefaults;
    this.protoNames = !!options.protoNames;
    this.enumsAsNumbers = !!options.enumsAsNumbers;
  }

  message(layout: Layout, message: unknown, depth: number): void {
    checkDepth(depth);
    if (layout.wellKnown !== undefined) this.wellKnown(layout, checkedMessage(message), depth);
    else this.close(this.fields(layout, checkedMessage(message), depth, OPEN_OBJECT));
  }

  /** `separator` is what the next member would have started with: the opening brace, until there has been one. */
  private close(separator: number): void {
    if (separator === OPEN_OBJECT) this.out.punctuation(OPEN_OBJECT);
    this.out.punctuation(CLOSE_OBJECT);
  }

  private fields(layout: Layout, message: Fields, depth: number, separator: number): number {
    const { slots, required } = layout;
    const { printDefaults } = this;
    const values = layout.valuesOf(message);
    for (let i = 0; i < required.length; i++) {
      if (values[required[i].index] === undefined && !this.options.partial) throw missingRequired(required[i].field);
    }
    for (let i = 0; i < slots.length; i++) {
      const value = values[i];
      if (value === undefined && !printDefaults) continue;
      const slot = slots[i];
      if (printDefaults && slot.implicit && !slot.field.extension)
        this.member(separator, slot, value ?? slot.zero, depth);
      else if (value === undefined || slot.omits(value)) continue;
      else if (slot.shape === "map") {
        const keys = Object.keys(value as object);
        if (keys.length === 0 && isMap(value)) continue;
        this.key(separator, slot);
        this.map(slot, value, keys, depth);
      } else this.member(separator, slot, value, depth);
      separator = COMMA;
    }
    if (this.options.keepUnknownFields) return this.unknownFields(unknownsOf(message), separator);
    if (this.resolver.registry === undefined || unknownsOf(message).length === 0) return separator;
    for (const [field, value] of sortUnknowns(layout.plan, message, this.resolver).extensions) {
      this.member(separator, extensionSlotOf(field), value, depth);
      separator = COMMA;
    }
    return separator;
  }

  private unknownFields(entries: readonly Uint8Array[], separator: number): number {
    if (entries.length === 0) return separator;
    const { out } = this;
    out.punctuation(separator);
    out.string("$unknowns");
    out.punctuation(COLON);
    entries.forEach((entry, i) => {
      out.punctuation(i === 0 ? OPEN_ARRAY : COMMA);
      out.base64(entry);
    });
    out.punctuation(CLOSE_ARRAY);
    return COMMA;
  }

  private key(separator: number, slot: Slot): void {
    this.out.punctuation(separator);
    this.out.token(this.protoNames ? slot.protoKey : slot.jsonKey);
  }

  private member(separator: number, slot: Slot, value: unknown, depth: number): void {
    this.key(separator, slot);
    this.content(slot, value, depth);
  }

  private content(slot: Slot, value: unknown, depth: number): void {
    if (slot.shape === "singular") this.value(slot, value, depth);
    else if (slot.shape === "list") this.list(slot, checkedList(value), depth);
    else this.map(slot, value, Object.keys(value as object), depth);
  }

  private list(slot: Slot, list: ArrayLike<unknown>, depth: number): void {
    const { out } = this;
    out.punctuation(OPEN_ARRAY);
    for (let i = slot.kind === "int32" ? out.naturals(list) : 0; i < list.length; i++) {
      if (i > 0) out.punctuation(COMMA);
      this.value(slot, list[i], depth);
    }
    out.punctuation(CLOSE_ARRAY);
  }

  private map(slot: Slot, value: unknown, keys: string[], depth: number): void {
    const { out } = this;
    const map = checkedMap(value);
    let separator = OPEN_OBJECT;
    for (const key of keys) {
      out.punctuation(separator);
      out.string(slot.keyKind === "string" || isNatural(slot, key) ? key : checkedKey(slot.field, key, slot.strict));
      out.punctuation(COLON);
      this.value(slot, map[key], depth);
      separator = COMMA;
    }
    this.close(separator);
  }

  private value(slot: Slot, value: unknown, depth: number): void {
    const { out } = this;
    switch (slot.kind) {
      case "message":
        this.message(slot.child, value, depth + 1);
        break;
      case "string":
        out.string(typeof value === "string" ? value : checked(slot, value));
        break;
      case "int32":
        out.int32(
          typeof value === "number" && value === (slot.unsigned ? value >>> 0 : value | 0)
            ? value
            : checked(slot, value),
        );
        break;
      case "int64":
        splitLong(slot.type, value, slot.unsigned, slot.strict);
        out.int64(halves.low, halves.high, slot.unsigned);
        break;
      case "enum":
        this.enum(slot, value);
        break;
      case "bool":
        out.ascii((typeof value === "boolean" ? value : checked(slot, value)) ? "true" : "false");
        break;
      case "double":
        out.double(typeof value === "number" ? value : checked(slot, value));
        break;
      case "float":
        if (this.options.likeProtobufjs) out.double(checked(slot, value));
        else out.float(fitsFloat(value) ? value : checked(slot, value));
        break;
      case "bytes":
        out.base64(value instanceof Uint8Array ? value : checked(slot, value));
    }
  }

  private enum(slot: Slot, value: unknown): void {
    const { tokens } = slot.enum as EnumLayout;
    let number = value as number;
    const name = tokens.get(number) ?? tokens.get((number = checked(slot, value)));
    if (slot.nullable) this.out.ascii("null");
    else if (name === undefined || this.enumsAsNumbers) this.out.int32(number);
    else this.out.token(name);
  }

  private wellKnown(layout: Layout, message: Fields, depth: number): void {
    const { slots, wellKnown } = layout;
    const values = layout.valuesOf(message);
    if (wellKnown === "Value") {
      this.dynamicValue(slots, values, depth);
      return;
    }
    const [first, second] = slots;
    const value = values[0] ?? first.zero;
    if (wellKnown === "Any") this.any(checked(first, value), checked(second, values[1] ?? second.zero), depth);
    else if (wellKnown === "Timestamp" || wellKnown === "Duration") {
      const nanos: number = checked(second, values[1] ?? 0);
      splitLong(first.type, value, false, first.strict);
      const seconds = joinNumber(halves.low, halves.high, false);
      this.out.string((wellKnown === "Timestamp" ? formatTimestamp : formatDuration)(seconds, nanos));
    } else if (wellKnown === "FieldMask") {
      this.out.string(formatFieldMask(Array.from(checkedList(value), (path) => checked(first, path))));
    } else this.content(first, value, depth);
  }

  private dynamicValue(slots: readonly Slot[], values: unknown[], depth: number): void {
    const slot = slots.find(({ index }) => values[index] !== undefined);
    if (slot === undefined) {
      if (!this.options.likeProtobufjs) throw new Fault("invalid-value", "a google.protobuf.Value must have a kind");
      this.out.ascii("null");
      return;
    }
    const value = values[slot.index];
    // In quotes, as a double is written, it would read back as a string.
    if (slot.kind === "double" && !Number.isFinite(checked(slot, value))) {
      throw new Fault("invalid-value", `a google.protobuf.Value cannot be ${value} in JSON`);
    }
    this.value(slot, value, depth);
  }

  private any(typeUrl: string, bytes: Uint8Array, depth: number): void {
    const { out } = this;
    if (typeUrl === "" && bytes.length === 0) {
      this.close(OPEN_OBJECT);
      return;
    }
    checkDepth(depth + 1);
    const layout = layoutOf(this.resolver.packed(typeUrl));
    const message = decodeEmbedded(layout.plan, bytes);
    out.punctuation(OPEN_OBJECT);
    out.ascii('"@type":');
    out.string(typeUrl);
    if (layout.wellKnown === undefined) this.fields(layout, message, depth + 1, COMMA);
    else {
      out.punctuation(COMMA);
      out.ascii('"value":');
      this.wellKnown(layout, message, depth + 1);
    }
    out.punctuation(CLOSE_OBJECT);
  }
}

/** Whether a key is the plain spelling of a number that every integer type holds. */
function isNatural(slot: Slot, key: string): boolean {
  return slot.keyKind !== "bool" && `${+key & 0x7fffffff}` === key;
}

function checked<Value>(slot: Slot, value: unknown): Value {
  return checkedScalar(slot.field, value, slot.strict) as Value;
}
