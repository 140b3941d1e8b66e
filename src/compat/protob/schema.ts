import { TagwireError } from "../../errors.js";
import { own } from "../../reflect/tables.js";
import type { ExtensionDeclaration, FieldDeclaration, MessageDeclaration } from "./bundle.js";
import { descriptorName, ORIGINAL_FIELDS, typeConstant } from "./constants.js";
import type { Enum } from "./enum.js";
import { type FieldKey, type MessageClass, messageClass, type ProtoField } from "./message.js";
import type { Origin } from "./origin.js";
import { defineFacts } from "./type-facts.js";

export interface Field extends FieldDeclaration, Partial<Pick<ExtensionDeclaration, "pkg" | "scope">> {}

/** A field or an extension. Its type is looked up on use, so that files may be registered in any order. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the constructor copies the members
export class Field {
  readonly holdsMessages: boolean;
  readonly fullName: string;
  /** See `ORIGINAL_FIELDS`. */
  readonly newer: boolean;

  constructor(
    declaration: FieldDeclaration,
    owner: Schema,
    private readonly origin: Origin,
  ) {
    Object.assign(this, declaration);
    this.holdsMessages = this.type === "message" || this.type === "group";
    this.fullName = `${owner.fullName}.${this.name}`;
    const original = own(ORIGINAL_FIELDS, descriptorName(owner.fullName));
    this.newer = this.pkg === undefined && !!original && !original.includes(this.number);
  }

  get schema(): Schema {
    return this.origin.catalog.schema(this.typeName, this.fullName);
  }

  get enum(): Enum {
    return this.origin.catalog.enum(this.typeName, this.fullName);
  }

  get proto(): ProtoField {
    const proto = this.origin.describe("FieldDescriptorProto", this.json);
    if (this.typeName) proto.setf(this.typeName, "type_name");
    const { repeated, required, pkg, typeName } = this;
    Object.assign(proto, { repeated, required, fieldType: typeConstant(this.type) });
    if (typeName) Object.assign(proto, { concrete: this.origin.catalog.types.get(typeName) });
    if (pkg !== undefined) Object.assign(proto, { pkg });
    return proto as ProtoField;
  }
}

interface Index {
  /** The message's own, as declared, then extensions. */
  fields: Field[];
  defaulted: Field[];
  byNumber: Map<number, Field>;
  /** The message's own are under `undefined`. */
  byPackage: Map<string | undefined, Map<string, Field>>;
}

/** What is known of a message type. It and its class outlive registering the file again. */
export class Schema {
  readonly Class: MessageClass;
  mapEntry = false;
  private ownFields: Field[] = [];
  private readonly extensions = new Map<number, Field>();
  private cached: Index | undefined;

  constructor(
    readonly fullName: string,
    readonly catalog: Origin["catalog"],
  ) {
    this.Class = messageClass(this);
  }

  declare(declaration: MessageDeclaration, origin: Origin): void {
    this.ownFields = [];
    this.mapEntry = declaration.mapEntry;
    this.addFields(declaration.fields, origin);
    defineFacts(this.Class, declaration, origin, () => {
      const fields = this.fields.map(({ proto }) => proto);
      return origin.describe("DescriptorProto", declaration.json).setf(fields, "field");
    });
  }

  /** Adds those whose name and number are both free. */
  addFields(fields: readonly FieldDeclaration[], origin: Origin): void {
    const taken = new Set(this.ownFields.flatMap(({ name, number }) => [name, number]));
    for (const field of fields) {
      if (!taken.has(field.name) && !taken.has(field.number)) this.ownFields.push(new Field(field, this, origin));
    }
    this.cached = undefined;
  }

  /** Replaces an earlier extension of the same number. */
  extend(extension: ExtensionDeclaration, origin: Origin): void {
    this.extensions.set(extension.number, new Field(extension, this, origin));
    this.cached = undefined;
  }

  get index(): Index {
    return (this.cached ??= indexFields(this.ownFields, [...this.extensions.values()]));
  }

  get fields(): Field[] {
    return this.index.fields;
  }

  get orderedFields(): Field[] {
    return [...this.fields].sort((a, b) => a.number - b.number);
  }

  find(key: FieldKey, pkg?: string): Field | undefined {
    const { byNumber, byPackage } = this.index;
    if (/^\d+$/.test(`${key}`)) return byNumber.get(Number(key));
    // The extensions of a file without a package have none to name.
    if (!pkg) return byPackage.get(undefined)?.get(key as string) ?? byPackage.get("")?.get(key as string);
    const fields = byPackage.get(pkg);
    if (!fields) throw new TagwireError("unknown-package", `Package ${pkg} not found for ${this.fullName}`);
    return fields.get(key as string);
  }
}

function indexFields(ownFields: Field[], extensions: Field[]): Index {
  const byNumber = new Map(ownFields.map((field) => [field.number, field]));
  for (const field of extensions) if (!byNumber.has(field.number)) byNumber.set(field.number, field);
  const fields = [...byNumber.values()];
  const byPackage: Index["byPackage"] = new Map();
  // Two messages of one package may each declare an extension `x`. The second is found under its message's name.
  for (const place of ["pkg", "scope"] as const) {
    for (const field of fields) {
      const named = byPackage.get(field[place]) ?? new Map<string, Field>();
      if (!named.has(field.name)) byPackage.set(field[place], named.set(field.name, field));
    }
  }
  const defaulted = fields.filter(
    (field) => field.defaultText !== undefined && field.oneof === undefined && !field.repeated && !field.newer,
  );
  return { fields, defaulted, byNumber, byPackage };
}
