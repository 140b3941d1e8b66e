import { type Descriptor, type FieldDescriptor, type MessageDescriptor, OPTION_KINDS } from "../descriptor/model.js";
import { readMessage } from "../descriptor/option-binary.js";
import { OptionMessage, type Options } from "../descriptor/option-values.js";
import { TagwireError } from "../errors.js";
import type { Option, OptionPart } from "../syntax/ast.js";
import { resolveFeatures } from "./features.js";
import type { Reporter } from "./reporter.js";
import { follow, type Resolver } from "./resolver.js";
import { didYouMean } from "./suggest.js";
import { ValueReader } from "./value-reader.js";

/** Gives the built-in `google.protobuf.NAME`, for a compilation that has no descriptor.proto of its own. */
export type StandardMessages = (name: string) => MessageDescriptor;

/**
 * Gives each element of a file the values of its options, and its features. Standard options come first, since they
 * decide how the custom ones that this same file declares are encoded.
 */
export function interpretOptions(resolver: Resolver, standard: StandardMessages, reporter: Reporter): void {
  const interpreter = new Interpreter(resolver, standard, reporter);
  const withOptions = resolver.file.elements.filter((element) => element.options);
  for (const element of withOptions) interpreter.interpret(element, false);
  resolveFeatures(resolver.file);
  for (const element of withOptions) interpreter.interpret(element, true);
}

/** How far an error looks for the first of two settings, so that many errors take linear time. */
const SEARCHED_FOR_FIRST = 200;

function spell(parts: OptionPart[]): string {
  return parts.map(({ text, isExtension }) => (isExtension ? `(${text})` : text)).join(".");
}

class Interpreter {
  private readonly types = new Map<Descriptor["kind"], MessageDescriptor>();

  constructor(
    private readonly resolver: Resolver,
    private readonly standard: StandardMessages,
    private readonly reporter: Reporter,
  ) {}

  interpret(element: Descriptor, custom: boolean): void {
    const options = element.options as Options;
    // A descriptor set's bytes are read in both rounds: the second knows which fields are delimited.
    if (!custom || !element.node) {
      options.value = new OptionMessage(this.typeFor(element.kind));
      if (options.bytes) this.decode(element, options.bytes, options.value);
    }
    for (const option of options.written)
      if (option.name[0].isExtension === custom) this.assign(element, options, option);
  }

  private typeFor(kind: Descriptor["kind"]): MessageDescriptor {
    let type = this.types.get(kind);
    if (!type) {
      const name = OPTION_KINDS[kind].message;
      const own = follow(this.resolver.root, ["google", "protobuf", name]);
      this.types.set(kind, (type = own?.kind === "message" ? own : this.standard(name)));
    }
    return type;
  }

  private decode(element: Descriptor, bytes: Uint8Array, message: OptionMessage): void {
    try {
      readMessage(bytes, message);
    } catch (error) {
      if (!(error instanceof TagwireError)) throw error;
      this.reporter.error(element, "invalid-descriptor", `its options are damaged: ${error.message}`);
    }
  }

  private assign(element: Descriptor, options: Options, node: Option): void {
    let message = options.value as OptionMessage;
    // Any option counts as a use of descriptor.proto.
    this.resolver.used.add(message.type.file);
    const path = this.resolvePath(element, message.type, node.name);
    if (!path) return;
    const field = path[path.length - 1];
    const value = new ValueReader(element, this.resolver, this.reporter).read(field, node.value);
    if (value === undefined) return;
    for (let depth = 0; depth < path.length - 1; depth++) message = message.child(path[depth]);
    const isTaken = field.sharesNumber && [...message.fields.keys()].some(({ number }) => number === field.number);
    if (!field.isRepeated && (isTaken || message.fields.has(field))) {
      const first = options.assignments
        .slice(0, SEARCHED_FOR_FIRST)
        .find((earlier) => earlier.path.every((step, i) => step === (path[i] ?? step)));
      this.reporter.error(element, "duplicate-option", `the option "${spell(node.name)}" is already set`, {
        at: { start: node.name[0].start, end: node.name[node.name.length - 1].end },
        related: first && { element, at: first.node, message: "first set here" },
      });
      return;
    }
    // Later options may add to the merged message, while this assignment must stay as it was written.
    message.add(field, value instanceof OptionMessage && !field.isRepeated ? value.clone() : value);
    options.assignments.push({ node, path, value });
  }

  private resolvePath(
    element: Descriptor,
    first: MessageDescriptor,
    parts: OptionPart[],
  ): FieldDescriptor[] | undefined {
    const path: FieldDescriptor[] = [];
    let type = first;
    for (const part of parts) {
      const field = part.isExtension ? this.extension(element, type, part) : this.field(element, type, part, parts);
      if (!field?.type) return undefined;
      if (path.push(field) === parts.length) break;
      if (!field.messageType || field.isRepeated) {
        const reason = field.messageType ? "is repeated, so set each element whole, in braces" : "is not a message";
        const name = spell(parts.slice(0, path.length));
        return this.reporter.error(element, "invalid-option-name", `"${name}" ${reason}`, { at: part });
      }
      type = field.messageType;
    }
    return path;
  }

  private field(element: Descriptor, type: MessageDescriptor, part: OptionPart, parts: OptionPart[]) {
    const { text } = part;
    const isFirst = part === parts[0];
    const field = isFirst && text === "uninterpreted_option" ? undefined : type.fieldNamed(text);
    if (field || type.file.incomplete) return field;
    const hint = () => {
      const custom = this.resolver.find(text, element.scope, "option");
      if (custom?.kind === "field" && custom.owner === type) return `a custom option goes in parentheses: (${text})`;
      return didYouMean(
        text,
        type.field.map(({ name }) => name),
      );
    };
    const message = isFirst ? `${type.name} has no option "${text}"` : `"${type.fullName}" has no field "${text}"`;
    return this.reporter.error(element, "unknown-option", message, { at: part, hint });
  }

  private extension(element: Descriptor, type: MessageDescriptor, part: OptionPart): FieldDescriptor | undefined {
    const found = this.resolver.resolve(part.text, element, "option", part);
    if (!found || (found.kind === "field" && !found.owner)) return undefined;
    if (found.kind === "field" && found.owner === type) return found;
    const isExtension = found.kind === "field" && found.isExtension;
    const actual = isExtension ? `extends "${found.owner?.fullName}", not` : "is not an extension of";
    return this.reporter.error(element, "unknown-option", `"${found.fullName}" ${actual} "${type.fullName}"`, {
      at: part,
      related: found.kind === "package" ? undefined : { element: found, message: "defined here" },
    });
  }
}
