import { isObject } from "../../plan/fields.js";
import { own } from "../../reflect/tables.js";
import { nested } from "../shared/nesting.js";
import { setField, store } from "./access.js";
import type { BundleFile, DescriptorJson } from "./bundle.js";
import type { Catalog } from "./catalog.js";
import { descriptorName, ORIGINAL_DOC_KEYS } from "./constants.js";
import type { Message } from "./message.js";
import type { Field, Schema } from "./schema.js";

/** One registration of a file. It turns the file's JSON into descriptor messages, each once. */
export class Origin {
  private readonly described = new Map<object, Message>();

  constructor(
    readonly catalog: Catalog,
    readonly file: BundleFile,
  ) {}

  /** `type` is a name in descriptor.proto. */
  describe(type: string, json: DescriptorJson): Message {
    return this.message(this.catalog.schema(`google.protobuf.${type}`, this.file.name), json);
  }

  private message(schema: Schema, json: DescriptorJson): Message {
    const known = this.described.get(json);
    if (known instanceof schema.Class) return known;
    const message = new schema.Class();
    const docKey = own(ORIGINAL_DOC_KEYS, descriptorName(schema.fullName));
    for (const [key, value] of Object.entries(json)) {
      const field = schema.find(key === docKey && typeof value === "string" ? "doc" : key);
      if (!field) setField(message, value, key);
      else if (value === "NaN" && /float|double/.test(field.type)) store(message, field, Number.NaN);
      else {
        const read = (item: unknown) => this.value(field, item);
        setField(message, field.repeated && Array.isArray(value) ? value.map(read) : read(value), field.number);
      }
    }
    this.described.set(json, message);
    return message;
  }

  private value(field: Field, value: unknown): unknown {
    if (!isObject(value)) return value;
    if (field.holdsMessages) return nested(field.name, () => this.message(field.schema, value));
    // protob wrote a bytes option as a ByteBuffer's positions, without the bytes.
    return field.type === "bytes" && Object.getPrototypeOf(value) === Object.prototype ? (value.data ?? "") : value;
  }
}
