import { keepSparse } from "../codec/map-keys.js";
import { encodeEmbedded } from "../format/embedded.js";
import { checkDepth, Fault, missingRequired, oneofConflict, quote, unknownEnumValue } from "../format/errors.js";
import { appendExtension, splitUnknown } from "../format/extensions.js";
import type { Resolver } from "../format/registry.js";
import { hasField, hasOwn, setOwn } from "../plan/fields.js";
import type { Fields, MapKeyType } from "../plan/plan.js";
import { halves, joinNumber, joinString, splitExact } from "../wire/int64.js";
import { joinHashKey } from "../wire/map-keys.js";
import { addUnknown } from "../wire/unknown.js";
import { bytesFromBase64 } from "./base64.js";
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  LETTER_F,
  LETTER_N,
  LETTER_T,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from "./characters.js";
import { parseFieldMask } from "./field-mask.js";
import type { Input } from "./input.js";
import { type EnumLayout, extensionSlotOf, type Layout, layoutOf, type Slot } from "./layout.js";
import type { FromJsonOptions } from "./options.js";
import { parseInt32, parseInt64, readDouble, readFloat, readInt32, readInt32List, readInt64 } from "./read-numbers.js";
import { Scanner } from "./scanner.js";
import { parseDuration, parseTimestamp, type Time } from "./time.js";

/** Reads JSON text straight into messages. No tree is built in between, so no duplicate key or digit is lost. */
export class JsonReader extends Scanner {
  /** For each open message, a flag for each field and each oneof that it has had, 16 to an element. */
  private readonly flags: number[] = [0, 0, 0, 0];
  private flagsUsed = 0;

  constructor(
    text: string,
    input: Input,
    private readonly options: FromJsonOptions,
    private readonly resolver: Resolver,
  ) {
    super(text, input);
  }

  message(layout: Layout, depth: number): Fields {
    checkDepth(depth);
    const message = layout.create();
    if (layout.wellKnown === undefined) this.fields(layout, message, depth, false);
    else this.wellKnown(layout, message, depth);
    return message;
  }

  private fields(layout: Layout, message: Fields, depth: number, inAny: boolean): void {
    const base = this.flagsUsed;
    for (let size = 0; size < layout.size; size += 16) this.flags[this.flagsUsed++] = 0;
    let otherKeys: Set<string> | undefined;
    for (let more = this.openObject(); more; more = this.more(CLOSE_OBJECT)) {
      const slot = this.name(layout.byKey);
      if (slot === undefined) {
        this.otherMember(layout, message, depth, inAny, (otherKeys ??= new Set()));
        continue;
      }
      if (!this.claim(base, slot.index)) throw this.duplicateField();
      const { mark } = this;
      this.colon();
      const value = this.fieldValue(slot, depth);
      if (value === undefined || slot.omits(value)) continue;
      if (slot.oneofIndex >= 0 && !this.claim(base, slot.oneofIndex)) {
        this.mark = mark;
        throw oneofConflict(
          slot.field.oneof?.fields.find((rival) => hasField(message, rival)) ?? slot.field,
          slot.field,
        );
      }
      message[slot.property] = value;
    }
    this.flagsUsed = base;
    const { required } = layout;
    for (let i = 0; i < required.length; i++) {
      if (!hasOwn(message, required[i].property) && !this.options.partial) throw missingRequired(required[i].field);
    }
  }

  /** Raises a flag; false if it was raised already. */
  private claim(base: number, flag: number): boolean {
    const before = this.flags[base + (flag >> 4)];
    return (this.flags[base + (flag >> 4)] = before | (1 << (flag & 15))) !== before;
  }

  private duplicateField(): Fault {
    return new Fault("duplicate-field", `duplicate field ${this.text.slice(this.mark, this.at)}`);
  }

  /** A member whose key is none of the type's fields. */
  private otherMember(layout: Layout, message: Fields, depth: number, inAny: boolean, seen: Set<string>): void {
    const key = this.key();
    if (key === "$unknowns" && this.options.keepUnknownFields) {
      this.unknownFields(layout, message);
      return;
    }
    const extension = this.resolver.extensions(layout.plan).find((field) => field.jsonName === key);
    if (extension || (inAny && key === "@type")) {
      if (seen.has(key)) throw this.duplicateField();
      seen.add(key);
    } else this.refuseUnknown(key);
    this.colon();
    if (!extension) this.skipValue();
    else {
      const value = this.fieldValue(extensionSlotOf(extension), depth);
      if (value !== undefined) appendExtension(layout.plan, message, extension, value);
    }
  }

  private unknownFields({ plan }: Layout, message: Fields): void {
    this.colon();
    for (let more = this.openArray(); more; more = this.more(CLOSE_ARRAY)) {
      for (const entry of splitUnknown(plan, bytesFromBase64(this.string()))) addUnknown(message, entry);
    }
  }

  private refuseUnknown(key: string): void {
    if (!this.options.ignoreUnknownFields) throw new Fault("unknown-field", `unknown field ${quote(key)}`);
  }

  /** `undefined` leaves the field unset. */
  private fieldValue(slot: Slot, depth: number): unknown {
    if (this.peek() === LETTER_N && !(slot.nullable && slot.shape === "singular") && this.acceptNull())
      return undefined;
    return this.content(slot, depth);
  }

  private content(slot: Slot, depth: number): unknown {
    if (slot.shape === "singular") return this.value(slot, depth);
    return slot.shape === "list" ? this.list(slot, depth) : this.map(slot, depth);
  }

  private list(slot: Slot, depth: number): unknown[] {
    if (!this.openArray()) return [];
    if (slot.kind === "int32") return readInt32List(this, slot.type, slot.unsigned);
    // A list that starts empty gets room for 17 elements at its first push.
    const first = this.value(slot, depth);
    const list = first === undefined ? [] : [first];
    while (this.more(CLOSE_ARRAY)) {
      const value = this.value(slot, depth);
      if (value !== undefined) list.push(value);
    }
    return list;
  }

  private map(slot: Slot, depth: number): Fields {
    const map: Fields = {};
    for (let more = this.openObject(); more; more = this.more(CLOSE_OBJECT)) {
      const written = this.key();
      const key = slot.field.keyType === "string" ? written : this.mapKey(slot, written);
      if (hasOwn(map, key)) throw new Fault("duplicate-key", `duplicate key ${quote(written)}`);
      this.colon();
      const value = this.value(slot, depth);
      if (key.length < 5) keepSparse(map, key);
      if (value !== undefined) setOwn(map, key, value);
    }
    return map;
  }

  private mapKey(slot: Slot, key: string): string {
    const type = slot.field.keyType as MapKeyType;
    if (slot.keyKind === "int32") return `${parseInt32(key, type, slot.keyUnsigned)}`;
    if (slot.keyKind === "int64") {
      parseInt64(key, type, slot.keyUnsigned);
      const join = slot.strict || this.options.likeProtobufjs ? joinString : joinHashKey;
      return join(halves.low, halves.high, slot.keyUnsigned);
    }
    if (key === "true" || key === "false") return key;
    throw new Fault("invalid-value", `invalid bool map key ${quote(key)}`);
  }

  /** `undefined` for an unknown enum value that is to be ignored. */
  private value(slot: Slot, depth: number): unknown {
    switch (slot.kind) {
      case "message":
        return this.message(slot.child, depth + 1);
      case "string":
        return this.ownString();
      case "int32":
        return readInt32(this, slot.type, slot.unsigned);
      case "int64":
        readInt64(this, slot.type, slot.unsigned);
        return slot.join(halves.low, halves.high, slot.unsigned);
      case "enum":
        return this.name((slot.enum as EnumLayout).numbers) ?? this.unnamedEnum(slot);
      case "bool":
        return this.boolean();
      case "double":
        return readDouble(this);
      case "float":
        return this.options.likeProtobufjs ? readFloat(this) : Math.fround(readFloat(this));
      case "bytes":
        return bytesFromBase64(this.string());
    }
  }

  private unnamedEnum(slot: Slot): number | undefined {
    if (slot.nullable && this.acceptNull()) return 0;
    const value = this.peek() === QUOTE ? this.string() : readInt32(this, "enum", false);
    if (typeof value === "number" && (!slot.field.enum?.closed || slot.enum?.tokens.has(value))) return value;
    if (this.options.ignoreUnknownFields) return undefined;
    throw unknownEnumValue(slot.field, value);
  }

  private wellKnown(layout: Layout, message: Fields, depth: number): void {
    const { slots } = layout;
    switch (layout.wellKnown) {
      case "Any":
        this.any(layout, message, depth);
        break;
      case "Timestamp":
        this.setTime(slots, message, parseTimestamp(this.string()));
        break;
      case "Duration":
        this.setTime(slots, message, parseDuration(this.string()));
        break;
      case "FieldMask":
        message[slots[0].property] = parseFieldMask(this.ownString());
        break;
      default: {
        // The rest are written as one of their fields: for all but Value, the only one.
        const slot = layout.wellKnown === "Value" ? slots[valueKindAt(this.peek())] : slots[0];
        const value = this.content(slot, depth);
        if (value !== undefined && !slot.omits(value)) message[slot.property] = value;
      }
    }
  }

  private setTime([secondsSlot, nanosSlot]: readonly Slot[], message: Fields, [seconds, nanos]: Time): void {
    const join = this.options.likeProtobufjs ? joinNumber : secondsSlot.join;
    splitExact(seconds, false);
    if (seconds !== 0) message[secondsSlot.property] = join(halves.low, halves.high, false);
    if (nanos !== 0) message[nanosSlot.property] = nanos;
  }

  private any({ slots: [typeUrl, value] }: Layout, any: Fields, depth: number): void {
    const start = this.at;
    const url = this.findTypeUrl();
    if (url === undefined) return;
    const layout = layoutOf(this.resolver.packed(url));
    this.at = start;
    checkDepth(depth + 1);
    const message = layout.create();
    if (layout.wellKnown === undefined) this.fields(layout, message, depth + 1, true);
    else this.wellKnownInAny(layout, message, depth + 1);
    any[typeUrl.property] = url;
    const bytes = encodeEmbedded(layout.plan, message);
    if (bytes.length > 0) any[value.property] = bytes;
  }

  /** Reads an object as far as its `@type`, which need not come first. An empty object has none. */
  private findTypeUrl(): string | undefined {
    if (!this.openObject()) return undefined;
    do {
      const key = this.key();
      this.colon();
      if (key === "@type") return this.ownString();
      this.skipValue();
    } while (this.more(CLOSE_OBJECT));
    throw new Fault("invalid-value", 'an Any needs the key "@type"');
  }

  private wellKnownInAny(layout: Layout, message: Fields, depth: number): void {
    const seen = new Set<string>();
    for (let more = this.openObject(); more; more = this.more(CLOSE_OBJECT)) {
      const key = this.key();
      if (key !== "@type" && key !== "value") this.refuseUnknown(key);
      else if (seen.has(key)) throw this.duplicateField();
      seen.add(key);
      this.colon();
      if (key === "value") this.wellKnown(layout, message, depth);
      else this.skipValue();
    }
    if (!seen.has("value"))
      throw new Fault("invalid-value", `an Any that holds ${layout.plan.fullName} needs the key "value"`);
  }
}

/** The position, among the fields of `Value`, of the one for JSON that starts with this character. */
function valueKindAt(code: number): number {
  if (code === LETTER_N) return 0;
  if (code === QUOTE) return 2;
  if (code === LETTER_T || code === LETTER_F) return 3;
  if (code === OPEN_OBJECT) return 4;
  return code === OPEN_ARRAY ? 5 : 1;
}
