import { TagwireError } from "../../errors.js";
import type { Fields } from "../../plan/plan.js";
import { ID_MAX, ID_MIN } from "./constants.js";
import { ExtensionField, Field, OneOf } from "./field.js";
import { setFields } from "./members.js";
import { type MessageClass, messageClass } from "./message.js";
import { Namespace, type Reflected } from "./tree.js";

/** `Reflect.Message`. */
export class MessageType extends Namespace {
  static readonly Field = Field;
  static readonly ExtensionField = ExtensionField;
  static readonly OneOf = OneOf;
  override className = "Message";
  /** Inclusive ranges of extension numbers. */
  extensions: number[][] | undefined;
  isGroup = false;
  /** What `build` made. */
  clazz: MessageClass | null = null;
  /** @internal In order of declaration, extensions last. */
  readonly fields: Field[] = [];
  /** @internal */
  readonly oneofs: OneOf[] = [];
  private readonly ids = new Set<number>();

  /** @internal */
  get ownFields(): Field[] {
    return this.fields.filter((field) => !(field instanceof ExtensionField));
  }

  /** @internal */
  fieldNamed(name: string): Field | undefined {
    const child = this.getChild(`${name}`);
    return child instanceof Field ? child : undefined;
  }

  override addChild(child: Reflected): void {
    // Names that clash only in camel case stay as they were declared.
    const rival = this.getChild(child.name);
    if (rival instanceof Field && !this.getChild(rival.originalName)) this.renameChild(rival, rival.originalName);
    if (rival && child instanceof Field && !(child instanceof ExtensionField)) child.name = child.originalName;
    if (child instanceof Field) this.checkId(child.id);
    super.addChild(child);
    if (child instanceof OneOf) this.oneofs.push(child);
    if (child instanceof Field) {
      this.fields.push(child);
      this.ids.add(child.id);
    }
  }

  private checkId(id: number): void {
    if (this.ids.has(id) || !Number.isInteger(id) || id < ID_MIN || id > ID_MAX) {
      throw new TagwireError("invalid-number", `duplicate or invalid field id in ${this.name}: ${id}`);
    }
  }

  /** @internal Only the last field can be removed. */
  override removeChild(child: Reflected): void {
    super.removeChild(child);
    if (child instanceof Field) this.ids.delete((this.fields.pop() as Field).id);
  }

  override build(rebuild = false): MessageClass {
    if (this.clazz && !rebuild) return this.clazz;
    this.builder.resolveAll();
    return (this.clazz = this.buildInto(messageClass(this)));
  }

  /** @internal `fields` itself if it is an instance, and otherwise a checked copy. */
  instanceFrom(fields: object): object {
    const Built = this.build();
    if (fields instanceof Built) return fields;
    const message = new Built();
    setFields(this, message, fields as Fields);
    return message;
  }
}
