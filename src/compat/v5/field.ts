import { TagwireError } from "../../errors.js";
import type { Features } from "../../reflect/features.js";
import { ByteBuffer } from "../bytebuffer/byte-buffer.js";
import { MAP_KEY_TYPES, scalarType, TYPES, type TypeInfo } from "./constants.js";
import type { FieldJson, Options } from "./json.js";
import type { MessageType } from "./message-type.js";
import { type Built, EnumType, type Namespace, Reflected } from "./tree.js";
import { verifyField } from "./values.js";

export class OneOf extends Reflected {
  override className = "Message.OneOf";
  readonly fields: Field[] = [];
}

export class Field extends Reflected {
  override className = "Message.Field";
  declare readonly parent: MessageType;
  readonly id: number;
  readonly required: boolean;
  readonly repeated: boolean;
  readonly map: boolean;
  readonly options: Options;
  /** The name in the schema, whatever `convertFieldsToCamelCase` made of it. */
  readonly originalName: string;
  /** Set when the builder resolves its types. */
  declare type: TypeInfo;
  keyType: TypeInfo | null = null;
  resolvedType: MessageType | EnumType | null = null;
  /** The declared default, or null. */
  defaultValue: Built = null;
  oneof: OneOf | null = null;

  constructor(
    parent: MessageType,
    name: string,
    private readonly json: FieldJson,
    /** Where the field was declared: for an extension, not its parent. */
    private readonly scope: Namespace,
    readonly syntax: string,
    /** @internal */
    readonly features: Features,
  ) {
    super(parent.builder, parent, name);
    this.id = Number(json.id);
    this.required = json.rule === "required" || features.field_presence === "LEGACY_REQUIRED";
    this.repeated = json.rule === "repeated";
    this.map = json.rule === "map";
    this.options = json.options ?? {};
    this.originalName = json.name;
  }

  /** @internal Whether the field holds its zero value, rather than null, when it is not set. */
  get implicit(): boolean {
    const canBeUnset = this.oneof || this.options.proto3_optional || this.scope !== this.parent || this.holdsMessages;
    return this.features.field_presence === "IMPLICIT" && !this.required && !this.repeated && !this.map && !canBeUnset;
  }

  /** @internal */
  get holdsMessages(): boolean {
    return this.type === TYPES.message || this.type === TYPES.group;
  }

  /** Checks a value, and returns it in the form that messages hold. */
  verifyValue(value: unknown): Built {
    return verifyField(this, value);
  }

  /** @internal */
  link(): void {
    const { type, keytype } = this.json;
    this.type = scalarType(type) ?? this.linkReference(type);
    if (this.map) {
      this.keyType = MAP_KEY_TYPES.find(({ name }) => name === keytype) ?? null;
      if (!this.keyType) throw new TagwireError("invalid-map-key", `Invalid map key type: ${keytype} (${this})`);
    }
    const declared = this.options.default;
    if (declared != null && !this.implicit && !this.repeated && !this.map) {
      this.defaultValue = this.verifyValue(this.readDefault(declared));
    }
  }

  private linkReference(name: string): TypeInfo {
    const found = this.scope.resolve(name, true) ?? this.parent.resolve(name, true);
    if (!(found instanceof EnumType) && found?.className !== "Message") {
      throw new TagwireError("unresolved-type", `unresolvable type reference in ${this.toString(true)}: ${name}`);
    }
    this.resolvedType = found;
    if (found instanceof EnumType) return TYPES.enum;
    return !this.map && (found.isGroup || this.features.message_encoding === "DELIMITED") ? TYPES.group : TYPES.message;
  }

  private readDefault(declared: Options[string]): unknown {
    if (typeof declared !== "string") return declared;
    if (this.type === TYPES.float || this.type === TYPES.double) return Number(declared);
    // Version 5 reads a bytes default as base64. What cannot be base64 is meant as text.
    const isBase64 = /^[\w+/-]*={0,2}$/.test(declared) && declared.length % 4 !== 1;
    return this.type === TYPES.bytes && !isBase64 ? ByteBuffer.fromUTF8(declared) : declared;
  }
}

/** An extension as a member of the message that it extends, named by its full path. */
export class ExtensionField extends Field {
  declare extension: Extension;
}

/** An extension where it is declared. */
export class Extension extends Reflected {
  override className = "Extension";
  declare field: ExtensionField;
}
