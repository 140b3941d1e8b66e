import type { Descriptor, FieldDescriptor, MessageDescriptor } from "../descriptor/model.js";
import { messageBytes } from "../descriptor/option-binary.js";
import { isImplicitZero, OptionMessage, type OptionValue } from "../descriptor/option-values.js";
import { bytesToText } from "../descriptor/wire-text.js";
import type { Aggregate, Entry, Span, Value } from "../syntax/ast.js";
import { isIdentifier } from "./language.js";
import { describeValuesOf, scalarValue } from "./option-scalars.js";
import type { Details, Reporter } from "./reporter.js";
import type { Resolver } from "./resolver.js";
import { didYouMean } from "./suggest.js";

const ANY_HOSTS = ["type.googleapis.com/", "type.googleprod.com/"];

/** Reads the values of one element's options, aggregates among them, against their fields. */
export class ValueReader {
  private errors = 0;

  constructor(
    private readonly element: Descriptor,
    private readonly resolver: Resolver,
    private readonly reporter: Reporter,
  ) {}

  /** Undefined once an error is reported. */
  read(field: FieldDescriptor, value: Value, inAggregate = false): OptionValue | undefined {
    const { type, messageType, enumType } = field;
    if (!type) return this.fail();
    if (messageType && value.kind === "aggregate") return this.message(messageType, value);
    const scalar = messageType ? undefined : scalarValue(field, value, inAggregate);
    if (scalar !== undefined) return scalar;
    const wanted = enumType ? `a value of "${enumType.fullName}"` : describeValuesOf(type);
    const hint = () => {
      const names = enumType?.value.map(({ name }) => name);
      return names && (("text" in value && didYouMean(value.text, names)) || `use ${names.slice(0, 8).join(", ")}`);
    };
    return this.refuse("invalid-option-value", `"${field.name}" must be ${wanted}`, value, hint);
  }

  private fail(): undefined {
    this.errors++;
  }

  private refuse(code: string, message: string, at: Span, hint?: Details["hint"]): undefined {
    this.reporter.error(this.element, code, message, { at, hint });
    return this.fail();
  }

  private message(type: MessageDescriptor, aggregate: Aggregate): OptionMessage | undefined {
    const message = new OptionMessage(type);
    const { errors } = this;
    for (const entry of aggregate.entries) {
      if (entry.bracketed && type.fullName === "google.protobuf.Any") this.packAny(message, entry);
      else this.entry(message, entry);
    }
    if (this.errors > errors) return undefined;
    const missing = message.missingField();
    if (!missing) return message;
    return this.refuse("missing-required", `the required field "${missing.name}" is not set`, aggregate);
  }

  private entry(message: OptionMessage, entry: Entry): void {
    const { name, value } = entry;
    const field = entry.bracketed ? this.extension(message.type, entry) : this.field(message.type, entry);
    if (!field) return;
    const rival = field.oneof && message.chosenIn(field.oneof);
    if (!field.isRepeated && message.fields.has(field)) {
      this.refuse("duplicate-option", `"${field.name}" is already set`, name);
    } else if (rival) {
      this.refuse(
        "duplicate-option",
        `"${rival.name}", of the same oneof "${field.oneof?.name}", is already set`,
        name,
      );
    } else if (!entry.hasColon && field.type && !field.messageType) {
      this.refuse("unexpected-token", `expected ":" after "${name.text}"`, name);
    } else if (value.kind === "list" && !field.isRepeated) {
      this.refuse("invalid-option-value", `"${field.name}" is not repeated, so it takes no list`, value);
    } else {
      for (const item of value.kind === "list" ? value.items : [value]) {
        const read = this.read(field, item, true);
        if (read !== undefined && !isImplicitZero(field, read)) message.add(field, read);
      }
    }
  }

  private field(type: MessageDescriptor, entry: Entry): FieldDescriptor | undefined {
    const { text } = entry.name;
    const field = type.fieldNamed(text);
    if (field) return field;
    const group = type.fieldNamed(text.toLowerCase());
    if (group?.isGroupLike && group.messageType?.name === text) return group;
    if (type.reservedName.includes(text)) return this.skip(entry);
    if (type.file.incomplete) return this.fail();
    const hint = () =>
      didYouMean(
        text,
        type.field.map(({ name }) => name),
      );
    return this.refuse("unknown-option", `"${type.fullName}" has no field "${text}"`, entry.name, hint);
  }

  /** The value of a reserved name is dropped, but must be well formed. */
  private skip({ name, bracketed, hasColon, value }: Entry): undefined {
    const typeName = name.text.slice(name.text.lastIndexOf("/") + 1);
    if (bracketed && !typeName.split(".").every(isIdentifier))
      this.refuse("unexpected-token", "expected a full name", name);
    if (!hasColon && value.kind !== "aggregate")
      this.refuse("unexpected-token", `expected ":" after "${name.text}"`, name);
    for (const item of value.kind === "list" ? value.items : [value]) {
      if (item.kind === "aggregate") for (const entry of item.entries) this.skip(entry);
      else if (item.kind === "name" && item.negative && !/^(?:inf|infinity|nan)$/i.test(item.text)) {
        this.refuse("invalid-option-value", 'only a number, "inf" or "nan" may follow "-"', item);
      }
    }
  }

  private extension(type: MessageDescriptor, { name }: Entry): FieldDescriptor | undefined {
    if (name.text[0] === ".")
      return this.refuse("unexpected-token", "a name in brackets may not start with a dot", name);
    const found = this.resolver.resolve(name.text, this.element, "option", name, type.scope);
    if (!found || (found.kind === "field" && !found.owner)) return this.fail();
    // A message set's item may go by the name of its type.
    const field =
      found.kind === "message" && type.isMessageSet
        ? found.extension.find((item) => item.owner === type && item.messageType === found)
        : found;
    if (field?.kind === "field" && field.owner === type) return field;
    return this.refuse("unknown-option", `"${name.text}" is not an extension of "${type.fullName}"`, name);
  }

  private packAny(any: OptionMessage, { name, value }: Entry): undefined {
    const [url, bytes] = [any.type.byNumber.get(1), any.type.byNumber.get(2)];
    const host = ANY_HOSTS.find((prefix) => name.text.startsWith(prefix));
    if (!host || url?.type !== "string" || bytes?.type !== "bytes") {
      return this.refuse("invalid-option-value", `a type URL must start with "${ANY_HOSTS[0]}"`, name);
    }
    const typeName = name.text.slice(host.length);
    const type = this.resolver.find(`.${typeName}`, this.resolver.root, "option");
    if (type?.kind !== "message") {
      return this.element.file.incomplete
        ? this.fail()
        : this.refuse("unknown-type", `unknown message "${typeName}"`, name);
    }
    if (value.kind !== "aggregate") return this.refuse("invalid-option-value", "expected a message in braces", value);
    if (any.fields.size > 0) return this.refuse("duplicate-option", "this Any is already set", name);
    const message = this.message(type, value);
    if (!message) return;
    any.add(url, name.text);
    const packed = messageBytes(message);
    if (packed.length > 0) any.add(bytes, bytesToText(packed));
  }
}
