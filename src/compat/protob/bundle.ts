// Reads the files of a bundle into plain declarations. Nothing is registered until all of them have been read.

import { TagwireError } from "../../errors.js";
import { isObject, MAX_FIELD_NUMBER } from "../../plan/fields.js";
import { withoutLeadingDot } from "../../plan/names.js";
import { own } from "../../reflect/tables.js";
import { nested } from "../shared/nesting.js";
import { TYPE_NAMES, type TypeName, typeConstant } from "./constants.js";

/** A descriptor as JSON, keyed by field number or by name. */
export type DescriptorJson = Record<string, unknown>;

export interface FieldDeclaration {
  json: DescriptorJson;
  name: string;
  number: number;
  type: TypeName;
  /** Of a message or an enum, without a leading dot. */
  typeName: string;
  repeated: boolean;
  required: boolean;
  packed: boolean;
  delimited: boolean;
  oneof: number | undefined;
  defaultText: string | undefined;
}

export interface ExtensionDeclaration extends FieldDeclaration {
  extendee: string;
  /** What `getf` calls its package: the file's, or the parent scope of the message that declares it. */
  pkg: string;
  /** The package or the message that declares it. */
  scope: string;
}

interface Named {
  json: DescriptorJson;
  name: string;
  fullName: string;
  parent: string;
}

export interface MessageDeclaration extends Named {
  kind: "message";
  fields: FieldDeclaration[];
  mapEntry: boolean;
}

export interface EnumDeclaration extends Named {
  kind: "enum";
  values: { json: DescriptorJson; name: string; number: number; hasOptions: boolean }[];
}

export interface ServiceDeclaration extends Named {
  kind: "service";
  methods: { json: DescriptorJson; name: string; input: string; output: string }[];
}

export type Declaration = MessageDeclaration | EnumDeclaration | ServiceDeclaration;

export interface BundleFile {
  json: DescriptorJson;
  name: string;
  dependencies: string[];
  types: Declaration[];
  extensions: ExtensionDeclaration[];
}

/** The edition features that change what is written. */
interface Features {
  required: boolean;
  packed: boolean;
  delimited: boolean;
}

export const readBundleFile = (json: unknown): BundleFile => new FileReader(json).file;

function member(json: unknown, number: number, name: string): unknown {
  return isObject(json) ? (own(json, number) ?? own(json, name) ?? undefined) : undefined;
}

/** Whether an enum member, given as a name, a number or an `EnumValue`, is this one. */
const isValue = (value: unknown, number: number, name: string): boolean =>
  isObject(value) ? value.number === number : value === number || value === name;

function featuresOf(options: unknown, number: number, outer: Features): Features {
  const features = member(options, number, "features");
  const choose = (value: unknown, number: number, name: string, inherited: boolean) =>
    value === undefined ? inherited : isValue(value, number, name);
  return {
    required: choose(member(features, 1, "field_presence"), 3, "LEGACY_REQUIRED", outer.required),
    packed: choose(member(features, 3, "repeated_field_encoding"), 1, "PACKED", outer.packed),
    delimited: choose(member(features, 5, "message_encoding"), 2, "DELIMITED", outer.delimited),
  };
}

const withoutDot = (name: unknown): string => withoutLeadingDot(`${name ?? ""}`);

class FileReader {
  readonly file: BundleFile;

  constructor(json: unknown) {
    if (!isObject(json) || Array.isArray(json)) this.refuse("each file must be an object");
    const name = `${member(json, 1, "name") ?? ""}`;
    this.file = { json, name, dependencies: [], types: [], extensions: [] };
    this.file.dependencies = this.list(json, 3, "dependency").map(String);
    const pkg = withoutDot(member(json, 2, "package"));
    const packed = ["proto3", "editions"].includes(member(json, 12, "syntax") as string);
    const features = featuresOf(member(json, 8, "options"), 50, { required: false, packed, delimited: false });
    for (const item of this.list(json, 5, "enum_type")) this.enum(item, pkg);
    for (const item of this.list(json, 4, "message_type")) this.message(item, pkg, features);
    for (const item of this.list(json, 6, "service")) this.service(item, pkg);
    for (const item of this.list(json, 7, "extension")) this.extension(item, pkg, pkg, features);
  }

  private refuse(reason: string): never {
    throw new TagwireError(
      "invalid-bundle",
      `invalid bundle${this.file?.name ? ` (${this.file.name})` : ""}: ${reason}`,
    );
  }

  private list(json: DescriptorJson, number: number, name: string): DescriptorJson[] {
    const list = member(json, number, name) ?? [];
    return Array.isArray(list) ? list : this.refuse(`${name} must be an array`);
  }

  private named(json: DescriptorJson, parent: string): Named {
    const name = member(json, 1, "name");
    if (typeof name !== "string" || !name) this.refuse(`a definition in ${parent || "the file"} has no name`);
    return { json, name, parent, fullName: parent ? `${parent}.${name}` : name };
  }

  private message(json: DescriptorJson, parent: string, outer: Features): void {
    const named = this.named(json, parent);
    const { fullName } = named;
    const options = member(json, 7, "options");
    const features = featuresOf(options, 12, outer);
    for (const item of this.list(json, 4, "enum_type")) this.enum(item, fullName);
    for (const item of this.list(json, 3, "nested_type"))
      nested(named.name, () => this.message(item, fullName, features));
    for (const item of this.list(json, 6, "extension")) this.extension(item, parent, fullName, features);
    // A descriptor that has been through a registry lists its extensions among its fields.
    const ownFields = this.list(json, 2, "field").filter((item) => !member(item, 2, "extendee"));
    const fields = ownFields.map((item) => this.field(item, fullName, features));
    if (new Set(fields.map(({ number }) => number)).size < fields.length)
      this.refuse(`${fullName} uses a number twice`);
    this.file.types.push({ ...named, kind: "message", fields, mapEntry: member(options, 7, "map_entry") === true });
  }

  private field(json: DescriptorJson, scope: string, outer: Features): FieldDeclaration {
    const { name, fullName } = this.named(json, scope);
    const number = Number(member(json, 3, "number"));
    if (!Number.isInteger(number) || number < 1 || number > MAX_FIELD_NUMBER)
      this.refuse(`${fullName} has no valid number`);
    const declaredType = member(json, 5, "type");
    const type = TYPE_NAMES.find((candidate, index) => isValue(declaredType, index + 1, typeConstant(candidate)));
    const label = member(json, 4, "label");
    const options = member(json, 8, "options");
    const features = featuresOf(options, 21, outer);
    const repeated = isValue(label, 3, "LABEL_REPEATED");
    const oneof = member(json, 9, "oneof_index");
    return {
      json,
      name,
      number,
      type: type ?? this.refuse(`${fullName} has no valid type`),
      typeName: withoutDot(member(json, 6, "type_name")),
      repeated,
      required: isValue(label, 2, "LABEL_REQUIRED") || (features.required && !repeated),
      packed: !!(member(options, 2, "packed") ?? features.packed),
      delimited: type === "group" || (type === "message" && features.delimited),
      // Old bundles may hold documentation here.
      oneof: typeof oneof === "number" && !repeated ? oneof : undefined,
      defaultText: member(json, 7, "default_value")?.toString(),
    };
  }

  private extension(json: DescriptorJson, pkg: string, scope: string, features: Features): void {
    const extendee = withoutDot(member(json, 2, "extendee"));
    this.file.extensions.push({ ...this.field(json, scope, features), oneof: undefined, extendee, pkg, scope });
  }

  private enum(json: DescriptorJson, parent: string): void {
    const named = this.named(json, parent);
    const values = this.list(json, 2, "value").map((item) => {
      const { name, fullName } = this.named(item, named.fullName);
      const number = Number(member(item, 2, "number") ?? 0);
      if (number !== (number | 0)) this.refuse(`${fullName} has no valid number`);
      return { json: item, name, number, hasOptions: !!member(item, 3, "options") };
    });
    this.file.types.push({ ...named, kind: "enum", values });
  }

  private service(json: DescriptorJson, parent: string): void {
    const named = this.named(json, parent);
    const methods = this.list(json, 2, "method").map((item) => ({
      json: item,
      name: this.named(item, named.fullName).name,
      input: withoutDot(member(item, 2, "input_type")),
      output: withoutDot(member(item, 3, "output_type")),
    }));
    this.file.types.push({ ...named, kind: "service", methods });
  }
}
