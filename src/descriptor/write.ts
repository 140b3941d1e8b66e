import { Writer } from "../wire/writer.js";
import { type Column, FILE_LAYOUT, Layout, SOURCE_INFO_LAYOUT } from "./layouts.js";
import { type FileDescriptor, OPTION_KINDS, type SourceCodeInfo } from "./model.js";
import { isSourceOnly, writeMessage, writeRetained } from "./option-binary.js";
import { OptionMessage, type Options, type OptionValue } from "./option-values.js";
import { writeText } from "./wire-text.js";

export interface WriteOptions {
  /** Keep each file's comments and positions. */
  includeSourceInfo?: boolean;
  /** Keep options that are declared with `retention = RETENTION_SOURCE`. */
  retainOptions?: boolean;
}

type Source = Record<string, unknown> & { unknown?: Uint8Array[] };

/** Writes compiled files as a `FileDescriptorSet`. */
export function writeDescriptorSet(files: Iterable<FileDescriptor>, options: WriteOptions): Uint8Array {
  const set = new SetWriter(options);
  for (const file of files) set.writeFile(file);
  return set.writer.finish();
}

class SetWriter {
  readonly writer = new Writer();
  private sourceInfo: SourceCodeInfo | undefined;

  constructor(private readonly options: WriteOptions) {}

  writeFile(file: FileDescriptor): void {
    const { includeSourceInfo, retainOptions } = this.options;
    this.sourceInfo = !includeSourceInfo ? undefined : retainOptions ? file.sourceCodeInfo : runtimeSourceInfo(file);
    this.writeNested(1, FILE_LAYOUT, file);
  }

  private writeNested(number: number, layout: Layout, object: unknown): void {
    const source = object as Source;
    const { writer } = this;
    writer.uint32(number * 8 + 2).fork();
    const { columns } = layout;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      const value = column.type === SOURCE_INFO_LAYOUT ? this.sourceInfo : source[column.property];
      if (value === undefined) continue;
      const items = value as unknown[];
      if (!column.repeated) this.writeValue(column, value);
      else if (column.type === "packed") this.writePacked(column, value as number[]);
      else for (let item = 0; item < items.length; item++) this.writeValue(column, items[item]);
    }
    if (source.unknown) for (const record of source.unknown) writer.raw(record);
    writer.ldelim();
  }

  private writePacked({ number }: Column, values: number[]): void {
    if (values.length > 0) this.writer.uint32(number * 8 + 2).int32s(values);
  }

  private writeValue({ number, type }: Column, value: unknown): void {
    const { writer } = this;
    if (type === "string") writeText(writer.uint32(number * 8 + 2), value as string);
    else if (type instanceof Layout) this.writeNested(number, type, value);
    else if (type === "options") this.writeOptions(number, value as Options);
    else writer.uint32(number * 8).int32(Array.isArray(type) ? type.indexOf(value as string) : Number(value));
  }

  private writeOptions(number: number, options: Options): void {
    const { writer } = this;
    const { retainOptions } = this.options;
    const message = options.value as OptionMessage;
    if (!retainOptions && isAllSourceOnly(message)) return;
    writer.uint32(number * 8 + 2).fork();
    if (retainOptions) writeRetained(writer, options);
    else writeMessage(writer, message, false);
    writer.ldelim();
  }
}

function isAllSourceOnly(message: OptionMessage): boolean {
  for (const field of message.fields.keys()) if (!isSourceOnly(field)) return false;
  return message.fields.size > 0 && !message.unknown;
}

function holdsSourceOnly(value: OptionValue): boolean {
  if (!(value instanceof OptionMessage)) return false;
  for (const [field, values] of value.fields) if (isSourceOnly(field) || values.some(holdsSourceOnly)) return true;
  return false;
}

/** A file's source info without the locations of the options that are left out. */
function runtimeSourceInfo(file: FileDescriptor): SourceCodeInfo | undefined {
  const dropped = new Set<string>();
  for (const element of file.elements) {
    const message = element.options?.value;
    if (!message || !holdsSourceOnly(message)) continue;
    const path = [...element.path, OPTION_KINDS[element.kind].slot].join();
    if (isAllSourceOnly(message)) dropped.add(path);
    else findSourceOnly(message, path, dropped);
  }
  const info = file.sourceCodeInfo;
  if (!info || dropped.size === 0) return info;
  const isKept = (path: number[]) => {
    let prefix = "";
    return !path.some((step) => dropped.has((prefix += prefix ? `,${step}` : step)));
  };
  return { ...info, location: info.location.filter(({ path }) => isKept(path)) };
}

function findSourceOnly(message: OptionMessage, path: string, found: Set<string>): void {
  for (const [field, values] of message.fields) {
    const fieldPath = `${path},${field.number}`;
    if (isSourceOnly(field)) found.add(fieldPath);
    else {
      for (const [index, value] of values.entries()) {
        if (value instanceof OptionMessage)
          findSourceOnly(value, field.isRepeated ? `${fieldPath},${index}` : fieldPath, found);
      }
    }
  }
}
