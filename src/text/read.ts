import { messageFactory } from "../codec/binary.js";
import { keepSparse } from "../codec/map-keys.js";
import { encodeEmbedded } from "../format/embedded.js";
import { enumNames, enumNumbers } from "../format/enums.js";
import { Fault, missingRequired, oneofConflict, quote, unknownEnumValue } from "../format/errors.js";
import { appendExtension } from "../format/extensions.js";
import type { Resolver } from "../format/registry.js";
import { zeroOf } from "../format/values.js";
import { wellKnownName } from "../format/well-known.js";
import { hasField, isLongType, isUnsigned, isZero, setOwn } from "../plan/fields.js";
import type { EnumPlan, FieldPlan, Fields, MapKeyType, MessagePlan, ScalarType } from "../plan/plan.js";
import { newBuffer } from "../wire/buffer-choice.js";
import { halves, type Join64, join64, joinString, splitExact } from "../wire/int64.js";
import { joinHashKey } from "../wire/map-keys.js";
import { fieldsByName, textNamesOf } from "./names.js";
import type { FromTextOptions } from "./options.js";
import { TextScanner } from "./scanner.js";

/** A message being read. `extensions` holds the values of those that its type does not know. */
interface Draft {
  readonly plan: MessagePlan;
  readonly message: Fields;
  extensions?: Map<FieldPlan, Fields>;
}

const draftOf = (plan: MessagePlan): Draft => ({ plan, message: messageFactory(plan)() });

/** Reads the text format into messages, by protoc's rules. */
export class TextReader extends TextScanner {
  /** The names and indexes that lead to the value being read. A `Fault` leaves them in place. */
  readonly path: (string | number)[] = [];

  constructor(
    source: string,
    private readonly options: FromTextOptions,
    private readonly resolver: Resolver,
  ) {
    super(source);
  }

  document(plan: MessagePlan): Fields {
    const draft = draftOf(plan);
    this.next();
    this.fieldsUntil("", () => this.field(draft, 0));
    return this.finish(draft);
  }

  private message(plan: MessagePlan, depth: number): Fields {
    const draft = draftOf(plan);
    this.block(depth, () => this.field(draft, depth));
    return this.finish(draft);
  }

  private finish({ plan, message, extensions }: Draft): Fields {
    for (const [field, holder] of extensions ?? []) appendExtension(plan, message, field, holder[field.property]);
    const missing =
      !this.options.partial && plan.fields.find((field) => field.presence === "required" && !hasField(message, field));
    if (missing) throw missingRequired(missing);
    return message;
  }

  private field(draft: Draft, depth: number): void {
    const { plan, message } = draft;
    const name = this.fieldName();
    const known = fieldsByName(plan).get(name);
    const field =
      known ?? this.resolver.extensions(plan).find((extension) => textNamesOf(plan, extension).includes(name));
    if (field) {
      if (known) this.checkUnset(message, field);
      this.path.push(name);
      this.fieldValues(plan, known ? message : this.holderFor(draft, field), field, depth);
      this.path.pop();
    } else if (name.includes("/") && wellKnownName(plan) === "Any") this.expandedAny(draft, name.slice(1, -1), depth);
    else if (this.options.ignoreUnknownFields || plan.reservedNames.includes(name)) this.skipField(depth);
    else throw new Fault("unknown-field", `unknown ${name[0] === "[" ? "extension" : "field"} ${quote(name)}`);
  }

  private holderFor(draft: Draft, extension: FieldPlan): Fields {
    draft.extensions ??= new Map();
    const holder = draft.extensions.get(extension) ?? (extension.shape === "list" ? { [extension.property]: [] } : {});
    draft.extensions.set(extension, holder);
    this.checkUnset(holder, extension);
    return holder;
  }

  private checkUnset(message: Fields, field: FieldPlan): void {
    if (field.shape !== "singular") return;
    if (hasField(message, field)) throw new Fault("duplicate-field", `multiple values for field ${quote(field.name)}`);
    const rival = field.oneof?.fields.find((member) => hasField(message, member));
    if (rival) throw oneofConflict(rival, field);
  }

  private fieldValues(plan: MessagePlan, message: Fields, field: FieldPlan, depth: number): void {
    this.colon(field.shape === "map" || field.type === "message");
    if (field.shape === "map")
      this.values(() => this.mapEntry(message[field.property] as Fields, field, plan.strict, depth));
    else if (field.shape === "list") {
      const list = message[field.property] as unknown[];
      this.values(() => {
        this.path.push(list.length);
        list.push(this.value(field, depth));
        this.path.pop();
      });
    } else {
      const value = this.value(field, depth);
      if (field.presence !== "implicit" || !isZero(value, field.type)) setOwn(message, field.property, value);
    }
  }

  private colon(isOptional: boolean): void {
    if (isOptional) this.accept(":");
    else this.expect(":");
  }

  /** As in the binary format, either half may be missing, and the last entry for a key wins. */
  private mapEntry(map: Fields, field: FieldPlan, strict: boolean, depth: number): void {
    const keyType = field.keyType as MapKeyType;
    const joinKey = strict || this.options.likeProtobufjs ? joinString : joinHashKey;
    const entry: { key?: unknown; value?: unknown } = { key: undefined, value: undefined };
    this.block(depth, () => {
      const name = this.fieldName();
      if (name !== "key" && name !== "value") {
        if (!this.options.ignoreUnknownFields)
          throw new Fault("unknown-field", `unknown field ${quote(name)} in a map entry`);
        this.skipField(depth);
        return;
      }
      if (entry[name] !== undefined) throw new Fault("duplicate-field", `multiple values for field ${quote(name)}`);
      this.path.push(name === "value" && typeof entry.key === "string" && keyType === "string" ? entry.key : name);
      this.colon(name === "value" && field.type === "message");
      entry[name] = name === "key" ? this.scalar(keyType, joinKey) : this.value(field, depth);
      this.path.pop();
    });
    const zeroKey =
      keyType === "string" ? "" : keyType === "bool" ? false : isLongType(keyType) ? joinKey(0, 0, false) : 0;
    const key = `${entry.key ?? zeroKey}`;
    keepSparse(map, key);
    setOwn(map, key, entry.value ?? (field.message ? this.finish(draftOf(field.message)) : zeroOf(field)));
  }

  private expandedAny({ plan, message }: Draft, url: string, depth: number): void {
    const [typeUrl, value] = plan.fields;
    this.checkUnset(message, typeUrl);
    this.checkUnset(message, value);
    const packed = this.resolver.packed(url);
    this.accept(":");
    const bytes = encodeEmbedded(packed, this.message(packed, depth + 1));
    message[typeUrl.property] = url;
    if (bytes.length > 0) message[value.property] = bytes;
  }

  private value(field: FieldPlan, depth: number): unknown {
    if (field.type === "message") return this.message(field.message as MessagePlan, depth + 1);
    return field.type === "enum" ? this.enum(field) : this.scalar(field.type, join64[field.longs]);
  }

  private enum(field: FieldPlan): number {
    const plan = field.enum as EnumPlan;
    this.mark = this.start;
    const written = this.kind === "name" ? this.take() : Number(this.integer("enum", 32, false));
    const number = typeof written === "string" ? enumNumbers(plan).get(written) : written;
    if (number === undefined || (plan.closed && !enumNames(plan).has(number))) throw unknownEnumValue(field, written);
    return number;
  }

  private scalar(type: ScalarType, join: Join64): unknown {
    this.mark = this.start;
    if (type === "string") return this.string();
    if (type === "bytes") return newBuffer(this.bytes());
    if (type === "bool") return this.boolean();
    if (type === "double") return this.float();
    if (type === "float") return this.options.likeProtobufjs ? this.float() : Math.fround(this.float());
    const unsigned = isUnsigned(type);
    if (!isLongType(type)) return Number(this.integer(type, 32, unsigned));
    splitExact(this.integer(type, 64, unsigned), unsigned);
    return join(halves.low, halves.high, unsigned);
  }
}
