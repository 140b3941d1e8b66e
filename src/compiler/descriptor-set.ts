import type { FileDescriptor } from "../descriptor/model.js";
import { type WriteOptions, writeDescriptorSet } from "../descriptor/write.js";
import { compileFiles, type SourceOptions } from "./driver.js";
import { withSourceInfo } from "./source-info.js";

export interface DescriptorSetOptions extends SourceOptions, WriteOptions {
  /** Also write every file that is imported. */
  includeImports?: boolean;
}

/** Compiles files to the encoded `FileDescriptorSet` that protoc would write. Throws as `compile` does. */
export function compileDescriptorSet(
  files: string | readonly string[],
  options: DescriptorSetOptions = {},
): Uint8Array {
  const compilation = compileFiles(files, options);
  const written = options.includeImports ? compilation.files : importsFirst(compilation.requested);
  return writeDescriptorSet(options.includeSourceInfo ? withSourceInfo(written) : written, options);
}

/** Moves each file behind those of `files` that it imports directly. */
function importsFirst(files: FileDescriptor[]): FileDescriptor[] {
  const ordered: FileDescriptor[] = [];
  const waiting = new Set(files);
  const stack: [FileDescriptor | undefined, Iterator<FileDescriptor | undefined>][] = [[undefined, files.values()]];
  while (stack.length > 0) {
    const [file, imports] = stack[stack.length - 1];
    const { done, value } = imports.next();
    if (done) {
      stack.pop();
      if (file) ordered.push(file);
    } else if (value && waiting.delete(value)) stack.push([value, value.imports.values()]);
  }
  return ordered;
}
